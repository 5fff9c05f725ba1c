import type { SolveOptions } from '../../run/options';
import { RelaxedMaster } from '../master/relaxed-master';
import type { PreparedPlan } from '../plan/prepare-plan';
import { Progress } from '../progress/progress';
import type { RunHost } from '../progress/run-host';
import { boundMaster } from '../search/bound-master';
import { Search } from '../search/search';
import { TreeSharing, type TreeLink } from '../search/tree/sharing';
import { Tree } from '../search/tree/tree';
import { toolsFor } from '../search/tree-search';
import type { Engine } from './engine';

/** Searches the nodes that another thread's tree gives away, until that thread or a limit ends it. */
export async function helpWithTree(
  plan: PreparedPlan,
  options: SolveOptions,
  { highs, openBlocks }: Engine,
  host: RunHost,
  link: TreeLink,
  isResting: () => boolean,
): Promise<never> {
  const search = new Search(plan, highs, openBlocks, new Progress(plan, options, host));
  const { master, pool, progress } = search;
  await boundMaster(search);
  const tools = toolsFor(search, new RelaxedMaster(highs, master, pool));
  const tree = new Tree(tools, { lower: master.columnLower, upper: master.columnUpper }, 'second');
  const sharing = new TreeSharing(search, tree, link);
  for (;;) {
    progress.throwIfInterrupted();
    await sharing.exchange(isResting());
    if (tree.nodes === 0 && tree.openNodes > 0) tools.relaxed.regroup();
    if (!isResting()) await tree.step();
  }
}
