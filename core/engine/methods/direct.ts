import type { Model } from '../../model/model';
import { tidyValues } from '../../model/tidy-values';
import { TOLERANCES } from '../../model/tolerances';
import { costScaleFor } from '../../prepare/cost-scale';
import { findDescentDirection, UNKNOWN_DESCENT } from '../lp/descent-direction';
import { type Highs, Solver, type SolverOptions, type SolverStatus } from '../lp/highs';
import { ENDLESS_SEARCH, searchIntegers } from '../lp/integer-search';
import { optionsToKeepEntries } from '../lp/solver-options';
import { Ending, numericalFailure, type Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import { concludeStall } from '../progress/stall';

/** An answer that came this quickly is asked for again, for at most as long, without presolve. */
const SECONDS_FOR_SECOND_OPINION = 0.5;

const WITHOUT_PRESOLVE: SolverOptions = { presolve: 'off' };
const STRICT: SolverOptions = {
  ...WITHOUT_PRESOLVE,
  mip_feasibility_tolerance: TOLERANCES.strictSolver,
  primal_feasibility_tolerance: TOLERANCES.strictSolver,
};

interface Opinion {
  readonly status: SolverStatus | 'endless';
  /** What HiGHS says that it has proven: infinite for an infeasible model. */
  readonly bound: number;
}

/** HiGHS on the whole minimisation. Each line of its progress is reported as an iteration. */
export function solveDirectly(problem: Model, highs: Highs, progress: Progress): Verdict {
  progress.throwIfInterrupted();
  if (problem.cost.length > 0) return new DirectSolve(problem, highs, progress).run();
  progress.offerSolution(problem.cost);
  progress.raiseBound(progress.best);
  return 'optimal';
}

class DirectSolve {
  private readonly scale: number;
  private readonly program: Model & { readonly offset: number };
  private readonly hasIntegers: boolean;
  private readonly started: number;

  constructor(
    problem: Model,
    private readonly highs: Highs,
    private readonly progress: Progress,
  ) {
    const scale = (this.scale = costScaleFor(problem.cost));
    this.program = {
      ...problem,
      cost: problem.cost.map((cost) => cost * scale),
      offset: problem.objectiveConstant * scale,
    };
    this.hasIntegers = problem.isInteger.includes(1);
    this.started = progress.seconds;
  }

  run(): Verdict {
    const { program, progress } = this;
    // With integers, HiGHS can call an unbounded model optimal.
    const descent = this.hasIntegers
      ? findDescentDirection(this.highs, program, program.cost.length)
      : 'none';
    if (descent === 'unknown') throw numericalFailure(UNKNOWN_DESCENT);
    if (descent !== 'none') return 'unbounded-if-feasible';

    let opinion = this.withSecondOpinion(this.ask({}));
    const isSettled = (): boolean =>
      progress.best === Infinity
        ? opinion.bound === Infinity
        : progress.best - opinion.bound <= progress.tolerance;
    if (opinion.status !== 'unbounded' && !isSettled()) {
      progress.throwIfInterrupted();
      opinion = this.ask(STRICT);
    }
    if (opinion.bound < Infinity) progress.raiseBound(opinion.bound);
    progress.endIteration('direct');

    if (opinion.status === 'unbounded') return 'unbounded-if-feasible';
    if (progress.isClosed) return 'optimal';
    if (opinion.bound === Infinity && progress.best === Infinity) return 'infeasible';
    progress.throwIfInterrupted();
    if (opinion.status === 'endless') throw new Ending('failed', ENDLESS_SEARCH);
    if (opinion.status === 'optimal') return concludeStall(progress);
    throw numericalFailure('HiGHS could not solve the model.');
  }

  /**
   * HiGHS's presolve cuts off feasible points of about one small integer model in a thousand. A
   * run without it that finds a better solution refutes the first answer, and replaces it.
   */
  private withSecondOpinion(first: Opinion): Opinion {
    const { progress } = this;
    const isQuick = progress.seconds - this.started < SECONDS_FOR_SECOND_OPINION;
    if (!this.hasIntegers || !isQuick || progress.interruption() !== undefined) return first;
    const second = this.ask(WITHOUT_PRESOLVE, progress.seconds + SECONDS_FOR_SECOND_OPINION);
    const isRefuted =
      first.bound > progress.best + TOLERANCES.roundingGap * Math.max(1, Math.abs(progress.best));
    return isRefuted ? second : first;
  }

  private ask(options: SolverOptions, deadline = Infinity): Opinion {
    const { program, progress, scale } = this;
    const solver = new Solver(this.highs, program, {
      mip_rel_gap: progress.options.gap,
      mip_abs_gap: progress.options.absoluteGap * scale,
      ...optionsToKeepEntries(program.matrix),
      ...options,
    });
    try {
      const status = searchIntegers(solver, program, {
        onImprovement: (values) => {
          if (progress.offerSolution(tidyValues(values, program))) progress.endIteration('direct');
        },
        onProgress: (bound) => {
          const isBeyondReview =
            deadline === Infinity && progress.seconds - this.started >= SECONDS_FOR_SECOND_OPINION;
          if (isBeyondReview && bound < Infinity)
            progress.raiseBound(Math.min(progress.best, bound / scale));
          if (progress.isLineDue) progress.endIteration('direct');
          return progress.seconds >= deadline || progress.interruption() !== undefined;
        },
      });
      return this.interpret(status, solver);
    } finally {
      solver.dispose();
    }
  }

  private interpret(status: Opinion['status'], solver: Solver): Opinion {
    const { program, progress } = this;
    if (status === 'infeasible-or-unbounded') {
      const isBounded = this.hasIntegers || program.cost.every((cost) => cost === 0);
      status = isBounded ? 'infeasible' : 'unbounded';
    } else if (status === 'unbounded' && this.hasIntegers) {
      status = 'failed';
    }
    if (status !== 'optimal')
      return { status, bound: status === 'infeasible' ? Infinity : -Infinity };

    const { columnValues } = solver.solution();
    progress.offerSolution(tidyValues(columnValues, program));
    // Moving a value onto its bound can break a row with a large coefficient.
    if (progress.best === Infinity) progress.offerSolution(columnValues);
    return {
      status,
      bound: (this.hasIntegers ? solver.integerBound() : solver.objective()) / this.scale,
    };
  }
}
