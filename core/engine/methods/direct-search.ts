import { findViolation, objectiveOf } from '../../model/check-solution';
import type { Model } from '../../model/model';
import { tidyValues } from '../../model/tidy-values';
import { TOLERANCES } from '../../model/tolerances';
import { withScaledCosts } from '../../prepare/cost-scale';
import { withoutHugeIntegers } from '../../prepare/huge-integers';
import { ORDINARY_ACCURACY, STRICT_ACCURACY } from '../lp/checked-lp';
import { FixedIntegers } from '../lp/fixed-integers';
import { type Highs, Solver, type SolverOptions } from '../lp/highs';
import { meansInfeasible, searchIntegers } from '../lp/integer-search';
import { optionsToKeepEntries } from '../lp/solver-options';
import type { Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';

/** An answer that came this quickly is asked for again, for at most as long, without presolve. */
const SECONDS_FOR_SECOND_OPINION = 0.5;

const WITHOUT_PRESOLVE: SolverOptions = { presolve: 'off' };
const STRICT: SolverOptions = {
  ...WITHOUT_PRESOLVE,
  mip_feasibility_tolerance: TOLERANCES.strictSolver,
  primal_feasibility_tolerance: TOLERANCES.strictSolver,
};

/** HiGHS's integer search on the whole model. Each line of its progress is reported as an iteration. */
export class HighsSearch {
  private readonly scale: number;
  private readonly program: Model & { readonly offset: number };
  private readonly isRelaxed: boolean;
  private readonly started: number;
  private fixedIntegers: FixedIntegers | undefined;

  constructor(
    private readonly problem: Model,
    private readonly highs: Highs,
    private readonly progress: Progress,
  ) {
    const { program, scale } = withScaledCosts(problem);
    this.scale = scale;
    const relaxed = withoutHugeIntegers(program);
    this.isRelaxed = relaxed !== program;
    this.program = { ...relaxed, offset: problem.objectiveConstant * scale };
    this.started = progress.seconds;
  }

  run(): Verdict | 'stuck' {
    const { progress } = this;
    const { highsWord } = progress;
    const bound = this.ask({});
    // HiGHS's presolve cuts off feasible points of about one small model in a thousand, even on
    // tame numbers. A run without it can only find a solution that refutes the first.
    if (this.isQuick && !highsWord.isInDoubt && progress.interruption() === undefined)
      this.ask(WITHOUT_PRESOLVE, progress.seconds + SECONDS_FOR_SECOND_OPINION);
    progress.hearFromHighs(bound);

    // Where HiGHS's solution has not passed our check, our own tree is quicker on a small model.
    if (this.verdict === 'stuck' && !this.isQuick && !highsWord.isRefuted) {
      progress.throwIfInterrupted();
      highsWord.doubt();
      progress.hearFromHighs(this.ask(STRICT));
    }
    progress.endIteration('direct');
    if (this.verdict === 'stuck') progress.throwIfInterrupted();
    return this.verdict;
  }

  private get isQuick(): boolean {
    return this.progress.seconds - this.started < SECONDS_FOR_SECOND_OPINION;
  }

  private get verdict(): Verdict | 'stuck' {
    const { progress } = this;
    if (progress.isClosed) return 'optimal';
    return progress.best === Infinity && progress.highsWord.bound === Infinity
      ? 'infeasible'
      : 'stuck';
  }

  /** Gives the bound that HiGHS ends with: infinite if it finds the model infeasible. */
  private ask(options: SolverOptions, deadline = Infinity): number {
    const { program, progress, scale } = this;
    const solver = new Solver(this.highs, program, {
      mip_rel_gap: progress.gap,
      random_seed: progress.randomSeed,
      mip_abs_gap: progress.options.absoluteGap * scale,
      ...optionsToKeepEntries(program.matrix),
      ...options,
    });
    let [shared, hasShared]: [Float64Array | undefined, boolean] = [undefined, false];
    const takeShared = (): void => {
      shared = progress.takeSharedSolution() ?? shared;
      hasShared ||= shared !== undefined;
    };
    try {
      const status = searchIntegers(solver, program, {
        takeSolution: () => {
          takeShared();
          const values = shared;
          shared = undefined;
          return values;
        },
        onImprovement: (values) => {
          if (this.offer(values)) progress.endIteration('direct');
        },
        onProgress: (bound) => {
          takeShared();
          if (deadline === Infinity && !this.isQuick && bound < Infinity)
            progress.hearFromHighs(Math.min(progress.best, bound / scale));
          if (progress.isLineDue) progress.endIteration('direct');
          // HiGHS may not have heard yet of the solution that closes its gap.
          if (hasShared && progress.isClosed) return true;
          return progress.seconds >= deadline || progress.interruption() !== undefined;
        },
      });
      if (meansInfeasible(status, !this.isRelaxed)) return Infinity;
      if (status !== 'optimal') return -Infinity;
      this.offer(solver.solution().columnValues);
      return solver.integerBound() / scale;
    } finally {
      solver.dispose();
      this.fixedIntegers?.dispose();
      this.fixedIntegers = undefined;
    }
  }

  /**
   * HiGHS's solutions lean on its tolerances, which can fail our check or flatter the objective. Such
   * a one is repaired by solving again with its integers fixed. Returns true if a solution is kept.
   */
  private offer(found: Float64Array): boolean {
    const { problem, progress } = this;
    const values = tidyValues(found, problem);
    if (objectiveOf(problem, values) >= progress.best) return false;
    const isClean = findViolation(problem, values, TOLERANCES.strictSolver) === undefined;
    let outcome = isClean ? progress.offerSolution(values) : 'broken';
    for (const accuracy of [ORDINARY_ACCURACY, STRICT_ACCURACY]) {
      if (outcome !== 'broken') break;
      this.fixedIntegers ??= new FixedIntegers(this.highs, problem);
      const repaired = this.fixedIntegers.solve(values, accuracy);
      if (repaired === undefined) break;
      outcome = progress.offerSolution(repaired);
    }
    return (outcome === 'broken' ? progress.offerSolution(values) : outcome) === 'kept';
  }
}
