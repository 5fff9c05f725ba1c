import type { RelaxedMaster } from '../master/relaxed-master';
import type { Verdict } from '../progress/ending';
import { concludeStall } from '../progress/stall';
import { resolveMaster, ROUGH } from '../search/master-loop';
import { runRootPhase } from '../search/root-phase';
import type { Search } from '../search/search';
import type { OpenPartner } from '../search/tree/sharing';
import { TreeSearch } from '../search/tree-search';
import type { OwnSearch } from './confirm';

/** Each of these is a step of branching on the links, which at worst goes through all their values. */
const MOST_OPEN_INTEGER_POINTS = 300;

/** The root phase and one branch-and-Benders-cut search, which is built when it is first run. */
export class OwnTree {
  private tree: TreeSearch | undefined;

  constructor(
    private readonly search: Search,
    private readonly relaxed: RelaxedMaster,
    private readonly needsRootPhase: boolean,
    private readonly openPartner: OpenPartner | undefined,
  ) {}

  /** Gives a verdict if the root phase alone reaches one. */
  async start(): Promise<Verdict | TreeSearch> {
    const { search, relaxed } = this;
    if (this.tree !== undefined) return this.tree;
    const { progress } = search;
    if (
      this.needsRootPhase &&
      search.allBlocks.length > 0 &&
      !(await runRootPhase(search, relaxed))
    )
      return progress.best === Infinity ? 'infeasible' : concludeStall(progress);
    if (progress.isClosed) return 'optimal';
    return (this.tree = new TreeSearch(search, relaxed, this.openPartner));
  }

  readonly run: OwnSearch = async (shouldPause) => {
    const started = await this.start();
    return typeof started === 'string' ? started : started.run(shouldPause);
  };
}

/** The method `tree`. */
export async function solveByTree(search: Search, tree: TreeSearch): Promise<Verdict | 'stuck'> {
  const verdict = await tree.run(() => false);
  if (verdict !== undefined) return verdict;
  search.progress.notice(
    'The tree may have no end, because some integers have no bounds. HiGHS takes over the master.',
  );
  return resolveMaster(search, ROUGH);
}

/** For blocks with integers whose links are not binary. Scenarios that are not written out have no other way, so go on to the end. */
export async function branchWhileItPays(search: Search, tree: TreeSearch): Promise<Verdict> {
  const most = search.integerBlocks?.linking === 'integer' ? MOST_OPEN_INTEGER_POINTS : 1;
  const verdict = await tree.run(() => !search.plan.groups && tree.pointsLeftOpen >= most);
  return verdict ?? concludeStall(search.progress);
}
