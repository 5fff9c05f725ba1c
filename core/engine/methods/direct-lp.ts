import type { LinearProgram, Model } from '../../model/model';
import { withScaledCosts } from '../../prepare/cost-scale';
import { CheckedLp, type WatchedSolve } from '../lp/checked-lp';
import { findDescentDirection, UNKNOWN_DESCENT } from '../lp/descent-direction';
import type { Highs } from '../lp/highs';
import type { LpAnswer, LpOptimum } from '../lp/lp-answer';
import { numericalFailure, type Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import { concludeStall } from '../progress/stall';
import { endOnHighsWord } from './confirm';

/** The LP's duality gap is at most this share of the run's tolerance. */
const SHARE_OF_TOLERANCE = 0.01;

/** A whole model with no integers. */
export function solveWholeLp(problem: Model, highs: Highs, progress: Progress): Verdict {
  const { program, scale } = withScaledCosts(problem);
  const unscaled = (value: number): number => value / scale + problem.objectiveConstant;
  const gap = ({ objective }: LpOptimum): number =>
    SHARE_OF_TOLERANCE * scale * progress.toleranceAt(unscaled(objective));
  const watched: WatchedSolve = {
    algorithm: progress.lpAlgorithm,
    onStep: (algorithm, steps) => {
      // The interior point method ends with a few steps of the simplex method.
      if (progress.isLineDue && algorithm === progress.lpAlgorithm && steps > 0)
        progress.endIteration('direct', { steps: { [algorithm]: steps } });
      return progress.interruption() !== undefined;
    },
    onOptimum: (values) => {
      progress.offerSolution(values);
      progress.announce('proving');
    },
  };
  progress.takeSharedSolution();
  const lp = new CheckedLp(highs, program);
  try {
    let answer: LpAnswer | undefined;
    for (const isStrict of [false, true]) {
      answer = lp.solve({ gap, isStrict, mayBeUnbounded: !isStrict }, watched);
      if (answer === undefined) progress.throwIfInterrupted();
      if (answer?.status === 'infeasible' && progress.best === Infinity) return 'infeasible';
      if (answer?.status === 'optimal') {
        progress.offerSolution(answer.values);
        progress.raiseBound(unscaled(answer.proof?.bound ?? -Infinity));
      }
      const multipliers =
        answer?.status === 'optimal' ? (answer.proof ?? answer).multipliers : undefined;
      const lacksDuals = (): boolean =>
        progress.wantsDuals &&
        !(multipliers && progress.offerDuals({ rows: multipliers.map((value) => value / scale) }));
      const isOptimal = progress.isClosed || progress.isFinishing;
      if (isOptimal) {
        const hasWorkLeft = [progress.beginFinishing(), lacksDuals()].includes(true);
        if (isStrict || !hasWorkLeft) return 'optimal';
      }
      if (!isOptimal && answer?.proof === undefined && findDescent(problem, highs))
        return 'unbounded-if-feasible';
      progress.throwIfInterrupted();
    }
    if (answer?.status === 'optimal' && answer.proof === undefined && progress.best < Infinity) {
      progress.hearFromHighs(unscaled(answer.objective));
      if (progress.isClosed) return endOnHighsWord('optimal', progress);
    }
    return concludeStall(progress);
  } finally {
    progress.endIteration('direct');
    lp.dispose();
  }
}

/** A direction in which the objective falls without end, with the integers relaxed. */
export function findDescent(program: LinearProgram, highs: Highs): Float64Array | undefined {
  const descent = findDescentDirection(
    highs,
    withScaledCosts(program).program,
    program.cost.length,
  );
  if (descent === 'unknown') throw numericalFailure(UNKNOWN_DESCENT);
  return descent === 'none' ? undefined : descent;
}
