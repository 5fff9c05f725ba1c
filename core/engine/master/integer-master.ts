import { hasUnboundedIntegers } from '../../model/model';
import { dot, rangeOfSizes } from '../../model/sparse-matrix';
import { tidyValues } from '../../model/tidy-values';
import { TOLERANCES } from '../../model/tolerances';
import type { Highs, SolverOptions } from '../lp/highs';
import { meansInfeasible, searchIntegers } from '../lp/integer-search';
import type { Progress } from '../progress/progress';
import type { CutPool } from './cut-pool';
import type { MasterFormulation } from './formulation';
import { LoadedMaster } from './loaded-master';

export interface IntegerRequest {
  /** How near to its optimum the master must get, as a share of its objective and as an amount. */
  readonly gap: number;
  readonly absoluteGap: number;
  /** Only solutions with an objective of at most this count. */
  readonly cutoff?: number;
  readonly stopsAtFirstSolution?: boolean;
  /** Values of x that are known to be feasible. */
  readonly start?: Float64Array;
}

export interface MasterSolution {
  readonly point: Float64Array;
  readonly objective: number;
}

export interface IntegerOutcome {
  /** The solutions that HiGHS met, the best first. */
  readonly solutions: MasterSolution[];
  /** Only `proven` with no solution means that there is none within the cutoff. */
  readonly ending: 'proven' | 'paused' | 'endless' | 'failed';
}

/** The outcome of one run of HiGHS. */
interface Opinion extends IntegerOutcome {
  /** Absent unless proven; infinite if there is no solution. */
  readonly bound: number | undefined;
}

/** These searches cost more than they save on a master that is solved again and again. */
const QUICK: SolverOptions = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_restart: false,
  mip_detect_symmetry: false,
};
const STRICT: SolverOptions = {
  mip_feasibility_tolerance: TOLERANCES.strictSolver,
  primal_feasibility_tolerance: TOLERANCES.strictSolver,
};
/** HiGHS has been seen to err from about ten times this. */
const STEEP_CUT_RATIO = 1e3;
const NO_SOLUTION_LIMIT = 2 ** 31 - 1;

/**
 * The master with its integers, solved by HiGHS. It holds every cut of the pool. Presolve is off
 * where possible: it cuts off feasible points of about one small integer model in a thousand.
 */
export class IntegerMaster {
  private loaded: LoadedMaster | undefined;
  private isStrict = false;
  private readonly largestCost: number;

  constructor(
    private readonly highs: Highs,
    private readonly master: MasterFormulation,
    private readonly pool: CutPool,
    private readonly progress: Progress,
  ) {
    this.largestCost = rangeOfSizes(master.cost).largest;
  }

  /** Passes HiGHS's bound on to the run on the way, and never a solution's objective. */
  solve(request: IntegerRequest, shouldPause: () => boolean): IntegerOutcome {
    const { master } = this;
    const loaded = this.load();
    const cutoff = request.cutoff ?? Infinity;
    loaded.setCutoff(cutoff);
    loaded.solver.setOptions({
      mip_rel_gap: request.gap,
      mip_abs_gap: request.absoluteGap / master.objectiveScale,
      mip_max_improving_sols: request.stopsAtFirstSolution ? 1 : NO_SOLUTION_LIMIT,
    });

    let opinion = this.ask(loaded, request, 'off', shouldPause);
    if (this.wantsSecondOpinion(opinion)) {
      opinion = reconcile(opinion, this.ask(loaded, request, 'on', shouldPause));
    }
    this.passOn(Math.min(cutoff, opinion.bound ?? -Infinity));
    return opinion;
  }

  /** Tightens the tolerances, for when a point has slipped through them. False if already done. */
  becomeStrict(): boolean {
    if (this.isStrict) return false;
    this.isStrict = true;
    this.progress.highsWord.doubt();
    this.dispose();
    return true;
  }

  dispose(): void {
    this.loaded?.solver.dispose();
    this.loaded = undefined;
  }

  /** With unbounded integers HiGHS can be wrong with or without presolve. Once its word is in doubt, our own tree gives the second opinion. */
  private wantsSecondOpinion({ ending }: Pick<Opinion, 'ending'>): boolean {
    if (ending === 'paused' || this.progress.highsWord.isInDoubt) return false;
    return ending !== 'proven' || hasUnboundedIntegers(this.master);
  }

  private ask(
    { solver, program, isRelaxed }: LoadedMaster,
    { cutoff = Infinity, start }: IntegerRequest,
    presolve: 'on' | 'off',
    shouldPause: () => boolean,
  ): Opinion {
    const { master, progress } = this;
    const isBelievedAlone = !this.wantsSecondOpinion({ ending: 'proven' });
    solver.setOptions({ presolve });
    // Otherwise HiGHS would start from its last solution, and count that as its first.
    solver.forgetBasis();
    if (start !== undefined) {
      const estimates = this.pool
        .readAt(start)
        .estimates.map((estimate) => estimate / master.objectiveScale);
      solver.suggestSolution(Float64Array.from([...start, ...estimates]));
    }
    const found: Float64Array[] = [];
    const status = searchIntegers(solver, program, {
      onImprovement: (values) => found.push(values),
      onProgress: (bound) => {
        // HiGHS reports an infinite bound just before it reports an infeasible master.
        if (isBelievedAlone && bound < Infinity)
          this.passOn(Math.min(cutoff, progress.best, bound * master.objectiveScale));
        progress.reportBoundsNowAndThen();
        return progress.interruption() !== undefined || shouldPause();
      },
    });
    if (status === 'interrupted') progress.throwIfInterrupted();

    let bound: number | undefined;
    if (status === 'optimal' || status === 'solution-limit') {
      found.push(solver.solution().columnValues);
      bound = solver.integerBound() * master.objectiveScale;
    } else if (meansInfeasible(status, !isRelaxed)) {
      bound = Infinity;
    }
    const unproven = status === 'interrupted' ? 'paused' : status === 'endless' ? status : 'failed';
    const solutions = found.reverse().map((values) => this.interpret(values));
    return { bound, solutions, ending: bound === undefined ? unproven : 'proven' };
  }

  /** A penalty makes cuts whose numbers dwarf the objective, and HiGHS's tolerances go by those. */
  private passOn(bound: number): void {
    const { master, progress } = this;
    const size = Math.min(
      Math.abs(bound - master.objectiveConstant),
      Math.abs(progress.best - master.objectiveConstant),
    );
    if ((this.loaded?.largestInCuts ?? 0) > STEEP_CUT_RATIO * Math.max(size, this.largestCost))
      progress.highsWord.doubt();
    progress.hearFromHighs(bound);
  }

  private interpret(values: Float64Array): MasterSolution {
    const { master } = this;
    const estimates = values.subarray(master.size).reduce((sum, value) => sum + value, 0);
    const objective =
      dot(master.cost, values) + master.objectiveConstant + estimates * master.objectiveScale;
    return { point: tidyValues(values, master), objective };
  }

  private load(): LoadedMaster {
    if (this.loaded?.objectiveScale !== this.master.objectiveScale) {
      this.dispose();
      this.loaded = new LoadedMaster(this.highs, this.master, {
        ...QUICK,
        ...(this.isStrict && STRICT),
      });
    }
    this.loaded.catchUpWith(this.pool.cuts);
    return this.loaded;
  }
}

/** Believes the weaker bound and the better solution. A proof that could not be reviewed is set aside. */
function reconcile(first: Opinion, second: Opinion): Opinion {
  const solutions = [...first.solutions, ...second.solutions].sort(
    (left, right) => left.objective - right.objective,
  );
  const bounds = [first.bound, second.bound].filter((bound) => bound !== undefined);
  if (bounds.length > 0 && second.ending !== 'paused')
    return { bound: Math.min(...bounds), solutions, ending: 'proven' };
  return {
    bound: undefined,
    solutions,
    ending: second.ending === 'failed' ? first.ending : second.ending,
  };
}
