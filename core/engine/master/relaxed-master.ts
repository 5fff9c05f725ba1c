import { type Rows, withMoreRows } from '../../model/model';
import { tidyValues } from '../../model/tidy-values';
import { TOLERANCES } from '../../model/tolerances';
import { CheckedLp } from '../lp/checked-lp';
import type { Highs, SolverOptions } from '../lp/highs';
import type { LpOptimum } from '../lp/lp-answer';
import { numericalFailure } from '../progress/ending';
import type { CutPool } from './cut-pool';
import { asGroupCut, EstimateGroups, type GroupCut } from './estimate-groups';
import { asRows, type MasterFormulation } from './formulation';
import { MasterUnits } from './master-units';

export interface RelaxedSolution {
  /** Proven, within the present limits on x. */
  readonly bound: number;
  /** The LP's objective at `point`. It steers, but proves nothing. */
  readonly objective: number;
  readonly point: Float64Array;
  /** Those that prove `bound`: for x, in the objective's own units. */
  readonly reducedCosts: Float64Array;
  /** How far the pool's cuts at `point` are above `objective`. Infinite if one excludes it. */
  readonly shortfall: number;
}

export interface RelaxedRequest {
  /** Cuts are brought in from the pool until the shortfall is at most this, */
  readonly precision: (objective: number) => number;
  /** or the bound is at least this. */
  readonly cutoff: number;
  /** Asks for the last digit, after an ordinary solution has not been good enough. */
  readonly isStrict?: boolean;
  /** Only the point is wanted, so no work goes into a bound that fails its check. */
  readonly isSteering?: boolean;
}

/** Devex pricing: exact steepest edges would be recomputed after every change of rows. */
const WARM: SolverOptions = { simplex_dual_edge_weight_strategy: 1 };
/** In units of our own. Such a master takes hundreds of steps a solve, and fewer with steepest edges. */
const SCALED: SolverOptions = { simplex_scale_strategy: 0, simplex_dual_edge_weight_strategy: 2 };
/** A cut leaves the LP after this many solves in which it was slack. It stays in the pool. */
const OLDEST_AGE = 10;
const MOST_FAILURES_IN_A_ROW = 50;

/** The master without integrality, holding only the cuts that have mattered lately. */
export class RelaxedMaster {
  private readonly groups: EstimateGroups;
  private lp: CheckedLp | undefined;
  private loadedScale = NaN;
  private units!: MasterUnits;
  /** The cuts in the LP, in the order of its rows. A permanent one does not age. */
  private active: (GroupCut & { age: number })[];
  private readonly activeKeys = new Set<string>();
  private failuresInARow = 0;
  private solvesSinceCleaning = 0;
  private limits: readonly [lower: Float64Array, upper: Float64Array];

  constructor(
    private readonly highs: Highs,
    private readonly master: MasterFormulation,
    pool: CutPool,
    /** For a master of only some blocks: the share of c that they bear. Its bounds say nothing of the model. */
    private readonly costShare = 1,
  ) {
    this.groups = new EstimateGroups(master, pool);
    this.active = pool.cuts
      .filter(({ isPermanent }) => isPermanent)
      .map((cut) => ({ ...asGroupCut(cut), age: -Infinity }));
    for (const { key } of this.active) this.activeKeys.add(key);
    this.limits = [master.columnLower, master.columnUpper];
  }

  /** Limits x, within its own bounds. */
  restrict(lower: Float64Array, upper: Float64Array): void {
    this.limits = [lower, upper];
    this.lp?.setColumnBounds(this.units.divided(lower), this.units.divided(upper));
  }

  /** Gives nothing if the master is proven infeasible. It must be known to be bounded. */
  solve({
    precision,
    cutoff,
    isStrict = false,
    isSteering,
  }: RelaxedRequest): RelaxedSolution | undefined {
    const { size, objectiveScale, objectiveConstant } = this.master;
    const unscaled = (value: number): number => value * objectiveScale + objectiveConstant;
    const gap = ({ objective }: LpOptimum): number =>
      isSteering ? Infinity : precision(unscaled(objective)) / objectiveScale;
    const lp = this.load();
    if (this.solvesSinceCleaning >= OLDEST_AGE) this.dropOldCuts(lp);
    for (;;) {
      const answer = lp.solve({ gap, isStrict });
      if (answer === undefined) return this.withoutSolving();
      this.failuresInARow = 0;
      if (answer.status === 'infeasible') return undefined;
      const { values, proof } = answer;
      const objective = unscaled(answer.objective);
      const bound = unscaled(proof?.bound ?? -Infinity);
      const point = this.units.ownValues(values.subarray(0, size));
      this.age(answer.multipliers);

      const tolerance = isStrict ? 0 : TOLERANCES.linearSolver;
      const { rows, shortfall } =
        bound < cutoff
          ? this.groups.separate(point, values.subarray(size), tolerance)
          : { rows: [], shortfall: 0 };
      const fresh = rows.filter(({ key }) => !this.activeKeys.has(key));
      if (shortfall <= precision(objective) || (fresh.length === 0 && isStrict)) {
        const reducedCosts = new Float64Array(size);
        for (let column = 0; proof !== undefined && column < size; column++)
          reducedCosts[column] = proof.reducedCosts[column] * objectiveScale;
        return {
          bound,
          objective,
          point,
          shortfall,
          reducedCosts: this.units.divided(reducedCosts),
        };
      }
      // With no fresh cut, the LP has the cuts that it breaks, and HiGHS's tolerance hides that.
      isStrict ||= fresh.length === 0;
      lp.addRows(this.rowsOf(fresh));
      for (const row of fresh) {
        this.active.push({ ...row, age: 0 });
        this.activeKeys.add(row.key);
      }
    }
  }

  dispose(): void {
    this.lp?.dispose();
    this.lp = undefined;
  }

  /** Any point within the limits, with no bound. A tree can still split the node, and smaller nodes are easier. */
  private withoutSolving(): RelaxedSolution {
    if (++this.failuresInARow > MOST_FAILURES_IN_A_ROW)
      throw numericalFailure('HiGHS could not solve the relaxed master.');
    const zeros = new Float64Array(this.master.size);
    const point = tidyValues(zeros, { columnLower: this.limits[0], columnUpper: this.limits[1] });
    return {
      bound: -Infinity,
      objective: this.master.ownCost(point),
      point,
      reducedCosts: zeros,
      shortfall: 0,
    };
  }

  private rowsOf(cuts: readonly GroupCut[]): Rows {
    return asRows(cuts.map(({ cut }) => this.units.cutRow(this.master.cutRow(cut))));
  }

  private age(multipliers: Float64Array): void {
    const firstCutRow = this.master.rows.rowLower.length;
    this.solvesSinceCleaning++;
    this.active.forEach((row, index) => {
      const isSlack = multipliers[firstCutRow + index] === 0;
      row.age = isSlack ? row.age + 1 : Math.min(row.age, 0);
    });
  }

  private dropOldCuts(lp: CheckedLp): void {
    const firstCutRow = this.master.rows.rowLower.length;
    const old: number[] = [];
    this.active = this.active.filter(({ key, age }, index) => {
      if (age < OLDEST_AGE) return true;
      old.push(firstCutRow + index);
      this.activeKeys.delete(key);
      return false;
    });
    lp.deleteRows(old);
    this.solvesSinceCleaning = 0;
  }

  private load(): CheckedLp {
    const { master } = this;
    if (this.lp !== undefined && this.loadedScale === master.objectiveScale) return this.lp;
    this.dispose();
    const program = master.program(this.groups.lower);
    for (let column = 0; column < master.size; column++) program.cost[column] *= this.costShare;
    this.units = new MasterUnits(master, program);
    this.lp = new CheckedLp(
      this.highs,
      withMoreRows(this.units.program(program), this.rowsOf(this.active)),
      this.units.isScaled ? SCALED : WARM,
    );
    this.restrict(...this.limits);
    this.loadedScale = master.objectiveScale;
    return this.lp;
  }
}
