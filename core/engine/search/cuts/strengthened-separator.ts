import type { Columns } from '../../../model/model';
import { findImpliedBounds } from '../../../prepare/implied-bounds';
import type { RelaxedSolution } from '../../master/relaxed-master';
import type { Search } from '../search';
import type { Separator } from './separator';

/** They cost a small tree for each block, so they end with the first round that closes less than this share of the gap. */
const WORTHWHILE_SHARE_OF_GAP = 0.05;
/** They are not tried where the blocks' integers account for less than this share of the gap. */
const LEAST_EXCESS_SHARE = 0.3;

/** Strengthened cuts from blocks with integers, at the root. They hold for links of any kind. */
export class StrengthenedSeparator implements Separator {
  private isPaying = true;
  private readonly limits: Columns;

  constructor(private readonly search: Search) {
    const { rows, columnLower, columnUpper, isInteger } = search.master;
    this.limits = {
      ...findImpliedBounds({ ...rows, columnLower, columnUpper, isInteger }),
      isInteger,
    };
  }

  async cutOff({ point, objective }: RelaxedSolution, depth: number): Promise<boolean> {
    const { search } = this;
    const { progress, pool, master } = search;
    // A later root is that of a side tree.
    if (depth > 0) this.isPaying = false;
    if (!this.isPaying || !this.doIntegersMatter(objective)) return false;
    progress.beginIteration();
    await search.strengthenCuts(point, this.limits);
    progress.endIteration('tree');
    const { estimates } = pool.readAt(point);
    const gain = estimates.reduce((sum, cost) => sum + cost, master.ownCost(point)) - objective;
    const gap = Math.min(progress.cutoff - objective, Math.abs(objective));
    return (this.isPaying = gain > WORTHWHILE_SHARE_OF_GAP * gap && gain > progress.tolerance);
  }

  private doIntegersMatter(bound: number): boolean {
    const { integerBlocks, progress } = this.search;
    const excess = integerBlocks?.latestExcess ?? 0;
    return excess === Infinity || excess > LEAST_EXCESS_SHARE * (progress.best - bound);
  }
}
