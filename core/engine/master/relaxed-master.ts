import { type Rows, withMoreRows } from '../../model/model';
import { shortLived } from '../../model/short-lived';
import { tidyValues } from '../../model/tidy-values';
import { TOLERANCES } from '../../model/tolerances';
import type { Highs, SolverOptions } from '../lp/highs';
import type { LpOptimum } from '../lp/lp-answer';
import { AT_UPPER, BASIC, type Places } from '../lp/simplex/basis';
import { WarmLp } from '../lp/warm-lp';
import { numericalFailure } from '../progress/ending';
import { ActiveCuts } from './active-cuts';
import type { CutPool, PooledCut } from './cut-pool';
import { EstimateGroups, type GroupCut } from './estimate-groups';
import { asRows, type MasterFormulation } from './formulation';
import { MasterUnits } from './master-units';

export interface RelaxedSolution {
  /** Proven, within the present limits on x. */
  readonly bound: number;
  /** The LP's objective at `point`. It steers, but proves nothing. */
  readonly objective: number;
  /** It means nothing if `bound` has reached the cutoff. */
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
  /** A feasibility cut may stay broken by this much, as a row with coefficients of about 1. */
  readonly allowedViolation?: number;
  /** Asks for the last digit, after an ordinary solution has not been good enough. */
  readonly isStrict?: boolean;
  /** Only the point is wanted, so no work goes into a bound that fails its check. */
  readonly isSteering?: boolean;
}

/** In the objective's own units. */
export interface MasterMultipliers {
  readonly rows: Float64Array;
  readonly cuts: Map<PooledCut, number>;
}

/** Some of the blocks, with the share of c that they bear. The bounds of their master say nothing of the model. */
export interface Sample {
  readonly blocks: readonly number[];
  readonly costShare: number;
}

/** A basis that still makes sense when other cuts have come and gone. */
export interface MasterBasis {
  /** For the columns and the master's own rows. */
  readonly places: Places;
  readonly tightCuts: readonly GroupCut[];
}

/** Devex pricing: exact steepest edges would be recomputed after every change of rows. */
const WARM: SolverOptions = { simplex_dual_edge_weight_strategy: 1 };
/** In units of our own. Such a master takes hundreds of steps a solve, and fewer with steepest edges. */
const SCALED: SolverOptions = { simplex_scale_strategy: 0, simplex_dual_edge_weight_strategy: 2 };
const MOST_FAILURES_IN_A_ROW = 50;
const MOST_PIVOTS_OF_A_PROBE = 20;

/** The master without integrality, holding only the cuts that have mattered lately. */
export class RelaxedMaster {
  private groups: EstimateGroups;
  private active: ActiveCuts;
  private lp: WarmLp | undefined;
  private loadedScale = NaN;
  private units!: MasterUnits;
  private failuresInARow = 0;
  private latest: LpOptimum | undefined;
  private limits: readonly [lower: Float64Array, upper: Float64Array];

  constructor(
    private readonly highs: Highs,
    private readonly master: MasterFormulation,
    private readonly pool: CutPool,
    private readonly sample?: Sample,
  ) {
    this.groups = new EstimateGroups(master, pool, sample?.blocks);
    this.active = new ActiveCuts(master.rows.rowLower.length, this.groups.permanentCuts);
    this.limits = [master.columnLower, master.columnUpper];
  }

  /** Groups the blocks anew by what their cuts are now like. No basis may have been remembered yet. */
  regroup(): void {
    const groups = new EstimateGroups(this.master, this.pool, this.sample?.blocks);
    if (groups.lower.length === this.groups.lower.length) return;
    this.groups = groups;
    this.active = new ActiveCuts(this.master.rows.rowLower.length, groups.permanentCuts);
    this.dispose();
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
    allowedViolation = 0,
    isStrict = false,
    isSteering,
  }: RelaxedRequest): RelaxedSolution | undefined {
    const { size, objectiveScale } = this.master;
    const gap = ({ objective }: LpOptimum): number =>
      isSteering ? Infinity : precision(this.unscaled(objective)) / objectiveScale;
    const lp = this.load();
    this.latest = undefined;
    if (this.active.isCleaningDue) lp.keepRows(this.active.clean());
    for (;;) {
      const beyond = cutoff < Infinity ? lp.boundBeyond(this.scaled(cutoff)) : undefined;
      if (beyond !== undefined && this.unscaled(beyond) >= cutoff)
        return this.withoutPoint(this.unscaled(beyond));
      const answer = lp.solve({ gap, isStrict });
      if (answer === undefined) return this.withoutSolving();
      this.failuresInARow = 0;
      if (answer.status === 'infeasible') return undefined;
      const { values, proof } = answer;
      const objective = this.unscaled(answer.objective);
      const bound = this.unscaled(proof?.bound ?? -Infinity);
      const point = this.units.ownValues(values.subarray(0, size));
      this.active.age((row) => answer.multipliers[row] !== 0);

      const tolerance = isStrict ? 0 : TOLERANCES.linearSolver;
      const { rows, shortfall, violation } =
        bound < cutoff
          ? this.groups.separate(point, values.subarray(size), tolerance)
          : { rows: () => [], shortfall: 0, violation: 0 };
      const isNearEnough = shortfall <= precision(objective) && violation <= allowedViolation;
      const fresh = isNearEnough ? undefined : this.active.add(rows());
      if (fresh === undefined || (fresh.length === 0 && isStrict)) {
        this.latest = answer;
        const reducedCosts = shortLived(size);
        for (let column = 0; proof !== undefined && column < size; column++)
          reducedCosts[column] = proof.reducedCosts[column] * objectiveScale;
        return {
          bound,
          objective,
          point,
          shortfall: violation > 0 ? Infinity : shortfall,
          reducedCosts: this.units.divided(reducedCosts),
        };
      }
      // With no fresh cut, the LP has the cuts that it breaks, and its tolerance hides that.
      isStrict ||= fresh.length === 0;
      lp.addRows(this.rowsOf(fresh));
    }
  }

  /** Right after a solve that gave a point. */
  multipliers(): MasterMultipliers | undefined {
    const { master, units, active, loadedScale } = this;
    const scaled = this.latest?.proof?.multipliers ?? this.latest?.multipliers;
    if (scaled === undefined) return undefined;
    const first = master.rows.rowLower.length;
    const cuts = new Map<PooledCut, number>();
    active.cuts.forEach(({ cut, parts }, index) => {
      const { factor } = units.cutRow(master.cutRow(cut));
      const weight =
        scaled[first + index] * factor * (cut.kind === 'optimality' ? 1 : cut.weight * loadedScale);
      if (weight > 0) for (const part of parts) cuts.set(part, (cuts.get(part) ?? 0) + weight);
    });
    const rows = scaled
      .slice(0, first)
      .map((value, row) => value * units.factorOfRow(row) * loadedScale);
    return { rows, cuts };
  }

  get canProbe(): boolean {
    const tableau = this.lp?.unchecked?.tableau;
    return tableau !== undefined && tableau.hasFactors && !tableau.isCostless;
  }

  /** Right after a solve: about what the objective would at least be with other limits on one x. Nothing if that cannot be had cheaply. */
  probe(column: number, lower: number, upper: number, cutoff: number): number | undefined {
    const simplex = this.lp?.unchecked;
    if (simplex === undefined || !this.canProbe) return undefined;
    return this.unscaled(
      simplex.probe(column, lower, upper, this.scaled(cutoff), MOST_PIVOTS_OF_A_PROBE),
    );
  }

  /** Nothing where HiGHS solves the LP, which takes too long over a new basis. */
  remember(): MasterBasis | undefined {
    const tableau = this.lp?.unchecked?.tableau;
    if (tableau === undefined) return undefined;
    const { places } = tableau;
    const first = places.length - this.active.cuts.length;
    return {
      places: places.slice(0, first),
      tightCuts: this.active.cuts.filter((_, index) => places[first + index] !== BASIC),
    };
  }

  recall({ places, tightCuts }: MasterBasis): void {
    const { active } = this;
    const lp = this.load();
    // Nodes that are cut off end with no multipliers, so without this their cuts would pile up.
    const tightRows = new Set(tightCuts.map((cut) => active.rowOf(cut)));
    active.age((row) => tightRows.has(row));
    if (active.isCleaningDue) lp.keepRows(active.clean());
    lp.addRows(this.rowsOf(active.add(tightCuts)));
    const all = new Int8Array(places.length + active.cuts.length);
    all.set(places);
    const columns = places.length - this.master.rows.rowLower.length;
    for (const cut of tightCuts) all[columns + (active.rowOf(cut) as number)] = AT_UPPER;
    lp.startFrom(all);
  }

  dispose(): void {
    this.lp?.dispose();
    this.lp = undefined;
  }

  private scaled(objective: number): number {
    return (objective - this.master.objectiveConstant) / this.loadedScale;
  }

  private unscaled(value: number): number {
    return value * this.loadedScale + this.master.objectiveConstant;
  }

  private withoutPoint(bound: number): RelaxedSolution {
    const zeros = new Float64Array(this.master.size);
    return { bound, objective: bound, point: zeros, reducedCosts: zeros, shortfall: 0 };
  }

  /** Any point within the limits, with no bound. A tree can still split the node, and smaller nodes are easier. */
  private withoutSolving(): RelaxedSolution {
    if (++this.failuresInARow > MOST_FAILURES_IN_A_ROW)
      throw numericalFailure('HiGHS could not solve the relaxed master.');
    const blank = this.withoutPoint(-Infinity);
    const [columnLower, columnUpper] = this.limits;
    const point = tidyValues(blank.point, { columnLower, columnUpper });
    return { ...blank, objective: this.master.ownCost(point), point };
  }

  private rowsOf(cuts: readonly GroupCut[]): Rows {
    return asRows(cuts.map(({ cut }) => this.units.cutRow(this.master.cutRow(cut))));
  }

  private load(): WarmLp {
    const { master } = this;
    if (this.lp !== undefined && this.loadedScale === master.objectiveScale) return this.lp;
    this.dispose();
    const program = master.program(this.groups.lower, this.sample?.costShare);
    this.units = new MasterUnits(master, program);
    this.lp = new WarmLp(
      this.highs,
      withMoreRows(this.units.program(program), this.rowsOf(this.active.cuts)),
      this.units.isScaled ? SCALED : WARM,
      this.units.isScaled ? 'highs' : 'own',
    );
    this.restrict(...this.limits);
    this.loadedScale = master.objectiveScale;
    return this.lp;
  }
}
