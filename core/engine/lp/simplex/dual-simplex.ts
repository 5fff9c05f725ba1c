import type { LinearProgram } from '../../../model/model';
import { shortLived, shortLivedCopy } from '../../../model/short-lived';
import { TOLERANCES } from '../../../model/tolerances';
import { AT_ZERO, BASIC, scatter } from './basis';
import { Pivoting } from './pivoting';
import { Tableau } from './tableau';

/** `cut-off` means that the objective is known to be at least the cutoff. */
export type SimplexStatus = 'optimal' | 'infeasible' | 'cut-off' | 'failed';

/** After this many pivots in a row that gain nothing, ties are broken by moving the costs by about this share. */
const STALLS_BEFORE_PERTURBING = 12;
const PERTURBATION = 1e-6;
const MOST_PASSES = 4;
/** Far more pivots than a sound solve takes. */
const SPARE_PIVOTS = 1000;
const MOST_PIVOTS_A_ROW = 20;

/**
 * The dual simplex method for LPs that are solved again and again with small changes. A call into
 * HiGHS costs as much as dozens of pivots on those. It has no scaling and no presolve, gives up where
 * it meets trouble, and proves nothing: its answers are checked as HiGHS's are.
 */
export class DualSimplex {
  readonly tableau: Tableau;
  /** Of all solves. */
  pivots = 0;
  private readonly pivoting: Pivoting;
  private lastPivot = 0;

  constructor(program: LinearProgram) {
    this.tableau = new Tableau(program);
    this.pivoting = new Pivoting(this.tableau);
  }

  solve(cutoff = Infinity, primalTolerance: number = TOLERANCES.strictSolver): SimplexStatus {
    const { tableau } = this;
    tableau.primalTolerance = primalTolerance;
    this.lastPivot = this.pivots + SPARE_PIVOTS + MOST_PIVOTS_A_ROW * tableau.rows;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      if (!tableau.hasFactors) tableau.factorize();
      if (!tableau.hasDuals) tableau.computeDuals();
      if (!tableau.placeAtBounds(false) && !this.makeDualFeasible()) return 'failed';
      const status = this.iterate(tableau.isCostless ? Infinity : cutoff);
      if (!tableau.isPerturbed) return status;
      tableau.restoreCosts();
      if (status === 'infeasible' || status === 'failed') return status;
    }
    return 'failed';
  }

  /** For the rows, after a solve that has ended `optimal` or `cut-off`. */
  multipliers(): Float64Array {
    const { tableau } = this;
    if (tableau.isCostless) return shortLived(tableau.rows);
    const multipliers = shortLivedCopy(
      tableau.computeMultipliers().values.subarray(0, tableau.rows),
    );
    for (let row = 0; row < multipliers.length; row++)
      if (tableau.places[tableau.columns + row] === BASIC) multipliers[row] = 0;
    return multipliers;
  }

  /** Multipliers that prove the LP infeasible, after a solve that has said so. */
  ray(): Float64Array {
    const { inverseRow, way } = this.pivoting;
    return inverseRow.values.slice(0, this.tableau.rows).map((entry) => way * entry);
  }

  /**
   * For strong branching, after an optimal solve: about what the objective would at least be if a basic
   * column had these bounds. It takes a few pivots, and then takes them back.
   */
  probe(column: number, lower: number, upper: number, cutoff: number, mostPivots: number): number {
    const { tableau } = this;
    const arrays = [
      tableau.places,
      tableau.values,
      tableau.reducedCosts,
      tableau.weights,
      tableau.basic,
      tableau.basicValues,
    ];
    const copies = arrays.map((array) => array.slice());
    const { updates } = tableau.inverse;
    const [ownLower, ownUpper] = [tableau.lower[column], tableau.upper[column]];
    tableau.lower[column] = Math.max(lower, ownLower);
    tableau.upper[column] = Math.min(upper, ownUpper);
    const { pivoting } = this;
    const start = tableau.objective();
    let objective = start;
    pivoting.begin();
    for (let pivots = 0; pivots < mostPivots && objective < cutoff; pivots++) {
      const step = pivoting.step();
      if (step === 'optimal' || step === 'inaccurate') break;
      objective = step === 'infeasible' ? Infinity : start + pivoting.gain;
      this.pivots++;
    }
    [tableau.lower[column], tableau.upper[column]] = [ownLower, ownUpper];
    tableau.inverse.keepUpdates(updates);
    arrays.forEach((array, index) => array.set(copies[index]));
    return objective;
  }

  private iterate(cutoff: number): SimplexStatus {
    const { tableau, pivoting } = this;
    const { inverse } = tableau;
    let stalls = 0;
    let room = this.refresh(cutoff);
    // Updated values gather error, so the end is only believed from values that are computed afresh.
    for (let areValuesFresh = true; this.pivots < this.lastPivot;) {
      const step = pivoting.step();
      if (step === 'optimal') {
        if (areValuesFresh) return step;
        room = this.refresh(cutoff);
        areValuesFresh = true;
        continue;
      }
      if (step === 'infeasible' || step === 'inaccurate') {
        if (inverse.updates === 0) return step === 'infeasible' ? step : 'failed';
      } else {
        this.pivots++;
        areValuesFresh = false;
        if (pivoting.gain > room && !tableau.isPerturbed) return 'cut-off';
        stalls = step === 'stalled' ? stalls + 1 : 0;
        if (stalls % STALLS_BEFORE_PERTURBING === STALLS_BEFORE_PERTURBING - 1) this.perturb();
        if (!inverse.isStale) continue;
      }
      tableau.factorize();
      tableau.computeDuals();
      tableau.placeAtBounds(true);
      room = this.refresh(cutoff);
      areValuesFresh = true;
    }
    return 'failed';
  }

  /** Computes the basic values afresh, and gives how far the objective is below the cutoff. */
  private refresh(cutoff: number): number {
    this.tableau.computeBasicValues();
    this.pivoting.begin();
    return cutoff < Infinity ? cutoff - this.tableau.objective() : Infinity;
  }

  /** Moves the reduced costs that are 0 away from it, each by another amount. */
  private perturb(): void {
    const { tableau } = this;
    const { places, reducedCosts, cost, lower, upper, dualTolerance } = tableau;
    for (let variable = 0; variable < places.length; variable++) {
      const place = places[variable];
      const canMove = place !== BASIC && place !== AT_ZERO && lower[variable] < upper[variable];
      if (!canMove || Math.abs(reducedCosts[variable]) > dualTolerance) continue;
      const size = Math.max(PERTURBATION * (1 + Math.abs(cost[variable])), 100 * dualTolerance);
      tableau.shiftCost(variable, place * size * (1 + scatter(variable)));
    }
  }

  /**
   * Phase 1 by the subproblem approach (Koberstein and Suhl 2007). With every finite bound at 0 and
   * every infinite one at ±1, any basis is dual feasible, and the optimum has the least sum of wrong
   * reduced costs. If some are left, the LP is unbounded or infeasible.
   */
  private makeDualFeasible(): boolean {
    const { tableau } = this;
    const { lower, upper } = tableau;
    tableau.lower = lower.map((bound) => (bound === -Infinity ? -1 : 0));
    tableau.upper = upper.map((bound) => (bound === Infinity ? 1 : 0));
    tableau.placeAtBounds(false);
    const status = this.iterate(Infinity);
    tableau.lower = lower;
    tableau.upper = upper;
    tableau.takeBackFixedColumns();
    if (!tableau.hasDuals) tableau.computeDuals();
    return status === 'optimal' && tableau.placeAtBounds(tableau.isPerturbed);
  }
}
