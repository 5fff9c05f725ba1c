import { type Columns, hasUnboundedIntegers, type LinearProgram } from '../../model/model';
import { dot, rangeOfSizes } from '../../model/sparse-matrix';
import { tidyValues } from '../../model/tidy-values';
import { TOLERANCES } from '../../model/tolerances';
import { withoutHugeIntegers } from '../../prepare/huge-integers';
import { type Highs, Solver, type SolverOptions } from '../lp/highs';
import { meansInfeasible, searchIntegers } from '../lp/integer-search';
import { optionsToKeepEntries } from '../lp/solver-options';
import type { Progress } from '../progress/progress';
import type { CutPool } from './cut-pool';
import { asRows, type MasterFormulation, type ScaledRow } from './formulation';
import { withoutTinyTerms } from './without-tiny-terms';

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
  private solver: Solver | undefined;
  private loadedScale = NaN;
  private loadedCuts = 0;
  private objectiveRow: { readonly row: ScaledRow; readonly index: number } | undefined;
  private rowCount = 0;
  private isStrict = false;
  /** The largest constant or slope of an optimality cut. */
  private largestInCuts = 0;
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
    const { master, progress } = this;
    const solver = this.load();
    const cutoff = request.cutoff ?? Infinity;
    this.setCutoff(solver, cutoff);
    solver.setOptions({
      mip_rel_gap: request.gap,
      mip_abs_gap: request.absoluteGap / master.objectiveScale,
      mip_max_improving_sols: request.stopsAtFirstSolution ? 1 : NO_SOLUTION_LIMIT,
    });

    let opinion = this.ask(solver, request, 'off', shouldPause);
    // In doubt, our own tree gives the second opinion.
    if (
      opinion.ending !== 'paused' &&
      !progress.highsWord.isInDoubt &&
      (opinion.ending !== 'proven' || this.isDoubtful)
    ) {
      opinion = reconcile(opinion, this.ask(solver, request, 'on', shouldPause));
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
    this.solver?.dispose();
    this.solver = undefined;
  }

  /** With unbounded integers HiGHS can be wrong with or without presolve, so both are asked. */
  private get isDoubtful(): boolean {
    return hasUnboundedIntegers(this.master) && !this.progress.highsWord.isInDoubt;
  }

  private ask(
    solver: Solver,
    { cutoff = Infinity, start }: IntegerRequest,
    presolve: 'on' | 'off',
    shouldPause: () => boolean,
  ): Opinion {
    const { master, progress, isDoubtful } = this;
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
    const program = this.program();
    const relaxed = withoutHugeIntegers(program);
    const status = searchIntegers(solver, relaxed, {
      onImprovement: (values) => found.push(values),
      onProgress: (bound) => {
        // HiGHS reports an infinite bound just before it reports an infeasible master.
        if (!isDoubtful && bound < Infinity)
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
    } else if (meansInfeasible(status, relaxed === program)) {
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
    if (this.largestInCuts > STEEP_CUT_RATIO * Math.max(size, this.largestCost))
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

  /** The row c x + Σ α <= cutoff. It is added once, and then only its right-hand side changes. */
  private setCutoff(solver: Solver, cutoff: number): void {
    const { master } = this;
    if (this.objectiveRow === undefined) {
      if (cutoff === Infinity) return;
      this.objectiveRow = {
        row: withoutTinyTerms(master.objectiveRow(), master),
        index: this.rowCount++,
      };
      solver.addRows(asRows([this.objectiveRow.row]));
    }
    const { row, index } = this.objectiveRow;
    const lower =
      row.lower - (row.factor * (cutoff - master.objectiveConstant)) / master.objectiveScale;
    solver.setRowBounds(Float64Array.of(lower), Float64Array.of(Infinity), index);
  }

  private program(): LinearProgram & Columns & { offset: number } {
    const program = this.master.program();
    const isInteger = new Uint8Array(program.cost.length);
    isInteger.set(this.master.isInteger);
    const offset = this.master.objectiveConstant / this.master.objectiveScale;
    return { ...program, isInteger, offset };
  }

  private load(): Solver {
    const { master, pool } = this;
    if (this.solver === undefined || this.loadedScale !== master.objectiveScale) {
      this.dispose();
      const program = withoutHugeIntegers(this.program());
      const options = {
        ...QUICK,
        ...optionsToKeepEntries(program.matrix),
        ...(this.isStrict && STRICT),
      };
      this.solver = new Solver(this.highs, program, options);
      this.loadedScale = master.objectiveScale;
      this.loadedCuts = 0;
      this.rowCount = program.rowLower.length;
      this.objectiveRow = undefined;
    }
    this.solver.addRows(
      asRows(
        pool.cuts.slice(this.loadedCuts).map((cut) => withoutTinyTerms(master.cutRow(cut), master)),
      ),
    );
    for (const { kind, constant, slope } of pool.cuts.slice(this.loadedCuts))
      if (kind === 'optimality')
        this.largestInCuts = Math.max(
          this.largestInCuts,
          Math.abs(constant),
          rangeOfSizes(slope.values).largest,
        );
    this.rowCount += pool.cuts.length - this.loadedCuts;
    this.loadedCuts = pool.cuts.length;
    return this.solver;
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
