import {
  type LinearProgram,
  plainProgram,
  type Rows,
  withMoreRows,
  withRowsOnly,
} from '../../model/model';
import { shortLived } from '../../model/short-lived';
import { joined } from '../../model/sparse-matrix';
import { numbersBelow } from '../../model/submodel';
import { TOLERANCES } from '../../model/tolerances';
import { type Accuracy, CheckedLp, isAccurate } from './checked-lp';
import { proveBound } from './dual-proof';
import type { Highs, SolverOptions } from './highs';
import { LazyRows } from './lazy-rows';
import { checkOptimum, checkRay, type LpAnswer } from './lp-answer';
import { asHighsBasis, asPlaces, type Places } from './simplex/basis';
import { DualSimplex, type SimplexStatus } from './simplex/dual-simplex';

/** On a larger LP a call into HiGHS costs little beside its pivots, and its presolve and scaling pay. */
export const MOST_ROWS = 3000;
const MOST_LAZY_ROWS = 15_000;
/** HiGHS takes the LP over for good after this many failures, if they are also this share of the solves. */
const MOST_FAILURES = 5;
const MOST_FAILURE_SHARE = 0.2;

/**
 * An LP that is solved again and again with small changes. Our own simplex method goes first. Where its
 * answer fails the check, or the last digit is wanted, HiGHS goes on from its basis.
 */
export class WarmLp {
  private simplex: DualSimplex | undefined;
  /** Present once there is no `simplex`, and the LP has been solved. */
  private loaded: CheckedLp | undefined;
  private readonly lazy: LazyRows | undefined;
  private solves = 0;
  private failures = 0;

  constructor(
    private readonly highs: Highs,
    private program: LinearProgram,
    /** For HiGHS. */
    private readonly options: SolverOptions = {},
    /** `own` and `lazy` hold only for an LP of modest size. `lazy` is for one whose rows never come or go. */
    solver: 'own' | 'lazy' | 'highs' = 'own',
  ) {
    this.program = plainProgram(program);
    const lazy = solver === 'lazy' && LazyRows.paysFor(program) ? new LazyRows(program) : undefined;
    const rows = program.rowLower.length;
    const isModest = (lazy?.awakeCount ?? rows) <= MOST_ROWS && rows <= MOST_LAZY_ROWS;
    if (solver === 'highs' || !isModest) return;
    this.lazy = lazy;
    this.simplex = new DualSimplex(this.shownProgram);
  }

  /** Absent where HiGHS does all the work. What it says is not checked. */
  get unchecked(): DualSimplex | undefined {
    return this.simplex;
  }

  /** It changes with the next solve. */
  get places(): Places | undefined {
    if (this.simplex) return this.simplex.tableau.places;
    const basis = this.loaded?.basis();
    return basis && asPlaces(basis);
  }

  startFrom(places: Places): void {
    if (this.lazy?.wakeTight(places)) this.simplex?.tableau.moveTo(this.shownProgram);
    if (this.simplex) this.simplex.tableau.setPlaces(places);
    else this.load().startFrom(asHighsBasis(places, this.program.cost.length));
  }

  /** Takes an LP with as many rows and columns. New costs or entries must come in new objects. */
  moveTo(program: LinearProgram): void {
    const places = program.matrix === this.program.matrix ? undefined : this.unload();
    this.program = program;
    this.simplex?.tableau.moveTo(this.shownProgram);
    this.loaded?.moveTo(program);
    if (places) this.startFrom(places);
  }

  /** For the first columns. */
  setColumnBounds(lower: Float64Array, upper: Float64Array): void {
    const { columnLower, columnUpper } = this.program;
    this.program = plainProgram({
      ...this.program,
      columnLower: joined(lower, columnLower.subarray(lower.length)),
      columnUpper: joined(upper, columnUpper.subarray(upper.length)),
    });
    this.simplex?.tableau.moveTo(this.shownProgram);
    this.loaded?.setColumnBounds(lower, upper);
  }

  addRows(rows: Rows): void {
    if (rows.rowLower.length === 0) return;
    const kept = numbersBelow(this.program.rowLower.length);
    this.program = plainProgram(withMoreRows(this.program, rows));
    this.simplex?.tableau.setRows(this.program, kept);
    this.loaded?.addRows(rows);
  }

  /** `kept` must rise. */
  keepRows(kept: Int32Array): void {
    if (kept.length === this.program.rowLower.length) return;
    this.program = plainProgram(withRowsOnly(this.program, kept));
    this.simplex?.tableau.setRows(this.program, kept);
    this.loaded?.keepRows(kept);
  }

  /** A proven bound of at least `cutoff`, if one turns up on the way to the optimum. The next solve goes on from there. */
  boundBeyond(cutoff: number): number | undefined {
    const { simplex } = this;
    if (simplex?.solve(cutoff) !== 'cut-off') return undefined;
    const bound = proveBound(this.program, simplex.multipliers())?.bound ?? -Infinity;
    return bound >= cutoff ? bound : undefined;
  }

  /** By our own simplex method alone, with no check. An optimum is written into `values`. */
  solveUnchecked(values: Float64Array, primalTolerance?: number): SimplexStatus {
    const { simplex, lazy, program } = this;
    if (simplex === undefined) return 'failed';
    for (;;) {
      const status = simplex.solve(Infinity, primalTolerance);
      if (status === 'optimal') simplex.tableau.writeColumnValues(values);
      // Without its sleeping rows, the LP may be unbounded.
      const hasWoken =
        status === 'optimal'
          ? lazy?.wakeBroken(program, values)
          : status === 'failed' && lazy?.wakeTight();
      if (!hasWoken) return status;
      simplex.tableau.moveTo(this.shownProgram);
    }
  }

  /** The most accurate answer that could be had, or nothing. */
  solve(accuracy: Accuracy): LpAnswer | undefined {
    const { simplex, program } = this;
    if (simplex === undefined) return this.load().solve(accuracy);
    this.solves++;
    const answer = this.solveByOwn(simplex, accuracy);
    if (isAccurate(answer, accuracy) && !accuracy.isStrict) return answer;

    const loaded = this.load();
    if (answer !== undefined)
      loaded.startFrom(asHighsBasis(simplex.tableau.places, program.cost.length));
    const second = loaded.solve(accuracy);
    if (!accuracy.isStrict) this.failures++;
    if (this.failures > Math.max(MOST_FAILURES, MOST_FAILURE_SHARE * this.solves))
      this.simplex = undefined;
    else {
      const places = this.unload();
      if (places) this.startFrom(places);
    }
    return second ?? (isAccurate(answer, accuracy) ? answer : undefined);
  }

  dispose(): void {
    this.loaded?.dispose();
    this.loaded = undefined;
  }

  private get shownProgram(): LinearProgram {
    return this.lazy?.awakePartOf(this.program) ?? this.program;
  }

  private solveByOwn(simplex: DualSimplex, accuracy: Accuracy): LpAnswer | undefined {
    const { program } = this;
    const values = shortLived(program.cost.length);
    let status = this.solveUnchecked(values);
    if (status === 'infeasible') {
      const proven = checkRay(program, simplex.ray());
      if (isAccurate(proven, accuracy) || accuracy.isStrict) return proven;
      // Rows that conflict by next to nothing are meant to hold.
      status = this.solveUnchecked(values, TOLERANCES.linearSolver);
    }
    if (status === 'infeasible') return checkRay(program, simplex.ray());
    if (status !== 'optimal') return undefined;
    return checkOptimum(program, { values, multipliers: simplex.multipliers() });
  }

  private load(): CheckedLp {
    return (this.loaded ??= new CheckedLp(this.highs, this.program, this.options));
  }

  /** Gives HiGHS's basis. */
  private unload(): Places | undefined {
    const basis = this.loaded?.basis();
    this.dispose();
    return basis && asPlaces(basis);
  }
}
