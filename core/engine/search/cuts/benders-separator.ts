import type { RelaxedSolution } from '../../master/relaxed-master';
import type { Search } from '../search';
import { BlockTimeShare } from '../time-shares';
import type { Separator } from './separator';

/** Down to this depth the blocks are always asked, because a cut there serves most of the tree. */
const SHALLOW_DEPTH = 1;
/** Cuts were worth asking for if they can close this share of the node's gap. */
const WORTHWHILE_SHARE_OF_GAP = 0.1;

/** Benders cuts at fractional points. Only those at integer points are needed, so these get a share of the time. */
export class BendersSeparator implements Separator {
  private readonly timeShare: BlockTimeShare;

  constructor(private readonly search: Search) {
    this.timeShare = new BlockTimeShare(search.progress);
  }

  async cutOff({ point, objective }: RelaxedSolution, depth: number): Promise<boolean> {
    const { search, timeShare } = this;
    const { progress } = search;
    if (depth > SHALLOW_DEPTH && !timeShare.claimTurn(search.cutsets.standsInForBlocks))
      return false;

    const before = progress.work.blockSeconds;
    progress.beginIteration();
    const evaluation = await search.evaluate(point);
    progress.endIteration('tree');
    timeShare.endTurn(progress.work.blockSeconds - before, evaluation.newCuts > 0);
    const gain = (evaluation.objective ?? objective) - objective;
    return (
      evaluation.newCuts > 0 &&
      gain >= WORTHWHILE_SHARE_OF_GAP * Math.min(progress.cutoff - objective, Math.abs(objective))
    );
  }
}
