import { AccurateSum } from '../../model/accurate-sum';
import { Float64List, Int32List } from '../../model/growing-arrays';
import { shortLivedCopy } from '../../model/short-lived';
import { rangeOfSizes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import { nearestPowerOfTwo } from '../../prepare/cost-scale';
import { type Cut, cutMagnitude, cutValue, lasting, safeConstant } from '../blocks/cut';
import type { MasterFormulation } from './formulation';
import { tightenCut } from './tighten-cut';

/** A feasibility cut's row misses its point by this much, far more than HiGHS lets pass. */
const WANTED_VIOLATION = 1e-3;
const LARGEST_MAGNIFICATION = 1e5;
const NO_BLOCK = -1;

export interface PooledCut extends Cut {
  /** Its position in the pool. */
  readonly id: number;
  /** For a feasibility cut, which has no natural size: the factor that normalises its row. */
  readonly weight: number;
  /** How far the pool was from it at its own point. Infinite if it has no point, or the pool gave no bound there. */
  readonly violation: number;
  /** It keeps the master bounded, so must stay in it. */
  readonly isPermanent: boolean;
}

/** A cut as it goes to the pool of another thread. */
export type SharedCut = Cut & Pick<PooledCut, 'violation'>;

/** What the pool says about one point. */
export interface PoolReading {
  /** For each block, the least α that the pool allows. */
  readonly estimates: Float64Array;
  /** For each block, the cut that says so; none where it is the bound on α. */
  readonly strongest: readonly (PooledCut | undefined)[];
  /** The feasibility cuts that the point breaks, with f(x). */
  readonly broken: readonly { readonly cut: PooledCut; readonly value: number }[];
}

/** A feasibility cut that the point breaks by more than a solution may. */
export function findExcludingCut({ broken }: PoolReading): PooledCut | undefined {
  return broken.find(({ cut, value }) => value * cut.weight > TOLERANCES.feasibility)?.cut;
}

/** Every cut of a run. The masters load from here the ones that they need. */
export class CutPool {
  readonly cuts: PooledCut[] = [];
  /** Those that infeasible blocks gave. */
  readonly feasibilityCuts: PooledCut[] = [];
  /** The slopes again, by variable: most of a point is usually 0, and is then skipped. */
  private readonly byColumn: { readonly ids: Int32List; readonly values: Float64List }[];
  private readonly constants = new Float64List();
  /** The cut's block, or -1 for a feasibility cut. */
  private readonly estimatedBlocks = new Int32List();
  private readonly values = new Float64List();
  private readonly impliedKeys = new Set<number>();

  /** With `isForDuals`, no bound on an α may rest on those of x, since it would hide what they cost. */
  constructor(
    private readonly master: MasterFormulation,
    private readonly isForDuals = false,
  ) {
    this.byColumn = Array.from(master.cost, () => ({
      ids: new Int32List(),
      values: new Float64List(),
    }));
  }

  /**
   * Adds those of the cuts that say more about `point` than the pool did. This is judged from the
   * cuts themselves rather than by the master's α, so a point that comes back adds nothing, and a
   * method can tell that it has stalled.
   */
  addNew(cuts: readonly Cut[], point: Float64Array): PooledCut[] {
    const { estimates, broken } = this.readAt(point);
    const knownViolations = new Float64Array(estimates.length);
    for (const { cut, value } of broken) {
      if (cut.block !== NO_BLOCK)
        knownViolations[cut.block] = Math.max(knownViolations[cut.block], value);
    }

    return cuts.flatMap((plain) => {
      const cut = tightenCut(plain, this.master);
      const value = cutValue(cut, point);
      const known =
        cut.kind === 'optimality'
          ? estimates[cut.block] + TOLERANCES.rounding * cutMagnitude(cut, point)
          : 2 * knownViolations[cut.block];
      return value - (cut.uncertainty ?? 0) > known
        ? [this.add(cut, value - (cut.kind === 'optimality' ? estimates[cut.block] : 0), false)]
        : [];
    });
  }

  /** Where x is bounded, such a cut only has to give its α a bound. Otherwise it must stay itself. */
  addLimiting(cuts: readonly Cut[]): PooledCut[] {
    const { columnLower, columnUpper, estimateLower } = this.master;
    const isBoxed =
      !this.isForDuals && columnLower.every(Number.isFinite) && columnUpper.every(Number.isFinite);
    for (const cut of isBoxed ? cuts.filter(({ kind }) => kind === 'optimality') : []) {
      const least = new AccurateSum().add(safeConstant(cut));
      cut.slope.values.forEach((value, entry) =>
        least.add(value, (value > 0 ? columnLower : columnUpper)[cut.slope.indices[entry]]),
      );
      estimateLower[cut.block] = Math.max(
        estimateLower[cut.block],
        least.value - TOLERANCES.rounding * least.magnitude,
      );
    }
    return cuts.map((cut) => this.add(cut, Infinity, !isBoxed));
  }

  /**
   * For cuts that integrality implies, which belong to no block. A node may leave one slightly broken, and find it
   * again. Returns false if none is new.
   */
  addImplied(cuts: readonly Omit<Cut, 'block'>[]): boolean {
    const before = this.cuts.length;
    for (const cut of cuts) {
      const key = fingerprintOf(cut);
      if (this.impliedKeys.has(key)) continue;
      this.impliedKeys.add(key);
      this.add({ ...cut, block: NO_BLOCK }, Infinity, false);
    }
    return this.cuts.length > before;
  }

  /** Those from this id on. Another pool has its own that keep the master bounded. */
  sharedCuts(first: number): SharedCut[] {
    return this.cuts
      .slice(first)
      .filter(({ isPermanent }) => !isPermanent)
      .map(({ kind, block, constant, slope, uncertainty, violation }) => ({
        kind,
        block,
        constant,
        slope,
        uncertainty,
        violation,
      }));
  }

  addShared(cuts: readonly SharedCut[]): void {
    for (const cut of cuts) this.add(cut, cut.violation, false);
  }

  readAt(point: Float64Array): PoolReading {
    const values = this.valuesAt(point);
    const blocks = this.estimatedBlocks.items;
    const estimates = shortLivedCopy(this.master.estimateLower);
    const strongest = new Array<PooledCut | undefined>(estimates.length).fill(undefined);
    const broken = [];
    for (let id = 0; id < this.cuts.length; id++) {
      const block = blocks[id];
      if (block < 0) {
        if (values[id] > 0) broken.push({ cut: this.cuts[id], value: values[id] });
      } else if (values[id] > estimates[block]) {
        estimates[block] = values[id];
        strongest[block] = this.cuts[id];
      }
    }
    return { estimates, strongest, broken };
  }

  /** f(x) of every cut, by id. The array is reused. */
  valuesAt(point: Float64Array): Float64Array {
    const sums = this.values.items;
    sums.set(this.constants.items);
    for (let column = 0; column < this.byColumn.length; column++) {
      const coordinate = point[column];
      if (coordinate === 0) continue;
      const { items: ids, length } = this.byColumn[column].ids;
      const values = this.byColumn[column].values.items;
      for (let entry = 0; entry < length; entry++) sums[ids[entry]] += values[entry] * coordinate;
    }
    return sums;
  }

  private add(cut: Cut, violation: number, isPermanent: boolean): PooledCut {
    // A cut that closes off a direction does so through its unbounded variables, however large the others' terms.
    const { columnLower, columnUpper } = this.master;
    const isUnbounded = (_: number, entry: number): boolean =>
      columnUpper[cut.slope.indices[entry]] - columnLower[cut.slope.indices[entry]] === Infinity;
    const size =
      (isPermanent && rangeOfSizes(cut.slope.values.filter(isUnbounded)).largest) ||
      rangeOfSizes(cut.slope.values).largest ||
      Math.abs(cut.constant) ||
      1;
    const magnification = Math.min(
      LARGEST_MAGNIFICATION,
      Math.max(1, (WANTED_VIOLATION * size) / violation),
    );
    const id = this.cuts.length;
    const pooled = {
      ...cut,
      slope: lasting(cut.slope),
      id,
      violation,
      weight: nearestPowerOfTwo(magnification / size),
      isPermanent,
    };
    this.cuts.push(pooled);
    if (cut.kind === 'feasibility' && cut.block !== NO_BLOCK) this.feasibilityCuts.push(pooled);
    this.constants.push(safeConstant(cut));
    this.values.push(0);
    this.estimatedBlocks.push(cut.kind === 'optimality' ? cut.block : -1);
    cut.slope.indices.forEach((column, entry) => {
      this.byColumn[column].ids.push(id);
      this.byColumn[column].values.push(cut.slope.values[entry]);
    });
    return pooled;
  }
}

/** f(x) at a point with no pattern. If two cuts should share it, one is lost that no proof needs. */
function fingerprintOf({ constant, slope }: Omit<Cut, 'block'>): number {
  return slope.values.reduce(
    (sum, value, entry) => sum + value * Math.sin(1 + slope.indices[entry]),
    constant,
  );
}
