import type { Verdict } from '../progress/ending';
import { resolveMaster, ROUGH } from '../search/master-loop';
import type { Search } from '../search/search';
import type { TreeSearch } from '../search/tree-search';

/** One branch-and-Benders-cut search over the master's LP. */
export async function solveByTree(search: Search, tree: TreeSearch): Promise<Verdict> {
  const verdict = await tree.run(() => false);
  if (verdict !== undefined) return verdict;
  search.progress.notice(
    'The tree may have no end, because some integers have no bounds. HiGHS takes over the master.',
  );
  return resolveMaster(search, ROUGH);
}
