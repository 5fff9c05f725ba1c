import { type Decomposition, decompose } from '../decomposition/decompose';
import { sizeOfPart } from '../decomposition/group-blocks';
import type { Model } from '../model/model';
import { rangeOfSizes } from '../model/sparse-matrix';
import { TOLERANCES } from '../model/tolerances';
import type { DecompositionEvent, Status } from '../run/events';
import type { Method, SolveOptions } from '../run/options';
import type { OpenBlocks } from './blocks/block-evaluator';
import { Ending, type Verdict } from './ending';
import type { Highs } from './highs';
import { withImpliedIntegerBounds } from './implied-bounds';
import { solveByBenders } from './methods/benders';
import { solveDirectly } from './methods/direct';
import { asMinimization, throwIfPlainlyInfeasible, withoutObjective } from './problem';
import { Progress, type RunHost } from './progress';
import { withTightenedRows } from './tightening';

export interface Engine {
  readonly highs: Highs;
  readonly openBlocks: OpenBlocks;
}

export interface Outcome {
  readonly status: Status;
  readonly reason: string | null;
}

/** Solves on the calling thread. Bounds and solutions go to the host as they are found. */
export async function solveModel(
  model: Model,
  options: SolveOptions,
  engine: Engine,
  host: RunHost,
): Promise<Outcome> {
  const progress = new Progress(model, options, host);
  try {
    return {
      status: await findStatus(asMinimization(model), engine, progress, host),
      reason: null,
    };
  } catch (error) {
    if (error instanceof Ending) return { status: error.status, reason: error.reason };
    return { status: 'failed', reason: `The solver stopped with an error: ${String(error)}` };
  } finally {
    progress.reportBounds();
  }
}

async function findStatus(
  problem: Model,
  engine: Engine,
  progress: Progress,
  host: RunHost,
): Promise<Status> {
  const { method } = progress.options;
  const decomposition = method === 'direct' ? undefined : splitAtIntegers(problem, progress);
  host.emit(describe(decomposition, method));
  if (rangeOfSizes(problem.matrix.values).smallest <= TOLERANCES.smallestCoefficientAtBest) {
    progress.notice(
      `HiGHS takes coefficients of ${TOLERANCES.smallestCoefficientAtBest} or less for zero, and this ` +
        'model has some. Solutions are checked with them, but rescale the model if they matter.',
    );
  }
  throwIfPlainlyInfeasible(problem);

  const solve = async (target: Model): Promise<Verdict> =>
    decomposition
      ? solveByBenders(target, decomposition, engine, progress)
      : solveDirectly(target, engine.highs, progress);
  // `direct` is the baseline, so it gets the model as it is.
  if (decomposition) {
    problem = withTightenedRows(withImpliedIntegerBounds(problem));
    throwIfPlainlyInfeasible(problem);
  }
  const verdict = await solve(problem);
  if (verdict !== 'unbounded-if-feasible') return verdict;

  progress.notice(
    'The objective has no limit unless the model is infeasible. Looking for any solution, to tell which.',
  );
  progress.seekFeasibilityOnly();
  if (progress.isClosed) return 'unbounded';
  return (await solve(withoutObjective(problem))) === 'optimal' ? 'unbounded' : 'infeasible';
}

function splitAtIntegers(problem: Model, progress: Progress): Decomposition | undefined {
  if (problem.isInteger.includes(1) && problem.isInteger.includes(0))
    return decompose(problem, problem.isInteger);
  const lack = problem.isInteger.includes(1)
    ? 'no continuous variable to make a subproblem of'
    : 'no integer variable to put in the master';
  progress.notice(`There is nothing to split: the model has ${lack}. It is solved directly.`);
  return undefined;
}

function describe(decomposition: Decomposition | undefined, method: Method): DecompositionEvent {
  const largest = decomposition?.blocks.reduce((left, right) =>
    sizeOfPart(right) > sizeOfPart(left) ? right : left,
  );
  return {
    type: 'decomposition',
    method: decomposition ? method : 'direct',
    masterColumns: decomposition?.master.columns.length ?? 0,
    masterRows: decomposition?.master.rows.length ?? 0,
    blocks: decomposition?.blocks.length ?? 0,
    largestBlockColumns: largest?.columns.length ?? 0,
    largestBlockRows: largest?.rows.length ?? 0,
  };
}
