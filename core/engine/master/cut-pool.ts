import { TOLERANCES } from '../../model/tolerances';
import { type Cut, cutMagnitude, cutValue } from '../cut';
import { nearestPowerOfTwo, rangeOfSizes } from '../scaling';
import type { MasterFormulation } from './formulation';
import { tightenCut } from './tighten-cut';

/** A feasibility cut's row misses its point by this much, far more than HiGHS lets pass. */
const WANTED_VIOLATION = 1e-3;
const LARGEST_MAGNIFICATION = 1e5;

export interface PooledCut extends Cut {
  /** For a feasibility cut, which has no natural size: the factor that normalises its row. */
  readonly weight: number;
  /** It keeps the master bounded, so must stay in it. */
  readonly isPermanent: boolean;
}

/** Every cut of a run. The masters load from here the ones that they need. */
export class CutPool {
  readonly cuts: PooledCut[] = [];
  private readonly cutsOfBlock: PooledCut[][];

  constructor(private readonly master: MasterFormulation) {
    this.cutsOfBlock = Array.from(master.estimateLower, () => []);
  }

  /**
   * Adds those of the cuts that say more about `point` than the pool did. This is judged in exact
   * arithmetic rather than by the master's α, so a point that comes back adds nothing, and a
   * method can tell that it has stalled.
   */
  addNew(cuts: readonly Cut[], point: Float64Array): PooledCut[] {
    const news = cuts
      .map((cut) => tightenCut(cut, this.master))
      .filter((cut) => this.isNew(cut, point));
    return news.map((cut) => this.add(cut, cutValue(cut, point), false));
  }

  addPermanent(cuts: readonly Cut[]): PooledCut[] {
    return cuts.map((cut) => this.add(cut, Infinity, true));
  }

  /** The least α of a block that the pool allows at `point`. */
  estimate(block: number, point: Float64Array): number {
    let estimate = this.master.estimateLower[block];
    for (const cut of this.cutsOfBlock[block]) {
      if (cut.kind === 'optimality') estimate = Math.max(estimate, cutValue(cut, point));
    }
    return estimate;
  }

  private isNew(cut: Cut, point: Float64Array): boolean {
    const value = cutValue(cut, point);
    const noise = TOLERANCES.cancellation * cutMagnitude(cut, point);
    if (cut.kind === 'optimality') return value > this.estimate(cut.block, point) + noise;
    const isAsStrong = (known: Cut): boolean =>
      known.kind === 'feasibility' && cutValue(known, point) >= value / 2;
    return !this.cutsOfBlock[cut.block].some(isAsStrong);
  }

  private add(cut: Cut, violation: number, isPermanent: boolean): PooledCut {
    const size = rangeOfSizes(cut.slope.values).largest || Math.abs(cut.constant) || 1;
    const magnification = Math.min(
      LARGEST_MAGNIFICATION,
      Math.max(1, (WANTED_VIOLATION * size) / violation),
    );
    const pooled = { ...cut, weight: nearestPowerOfTwo(magnification / size), isPermanent };
    this.cuts.push(pooled);
    this.cutsOfBlock[cut.block].push(pooled);
    return pooled;
  }
}
