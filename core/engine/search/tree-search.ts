import { hasUnboundedIntegers } from '../../model/model';
import type { RelaxedMaster } from '../master/relaxed-master';
import type { Verdict } from '../progress/ending';
import { concludeStall } from '../progress/stall';
import { Cutting } from './cuts/cutting';
import { Heuristics } from './heuristics/heuristic';
import { NeighbourhoodSearch } from './heuristics/neighbourhood-search';
import { TabuWalk } from './heuristics/tabu-walk';
import type { Search } from './search';
import { Branching } from './tree/branching';
import { Tree } from './tree/tree';

/** After this many nodes in which the bound stood still, a tree over unbounded integers is given up. */
const FRUITLESS_NODES = 5000;

/** One tree over the whole master, with heuristics beside it. It can be paused. */
export class TreeSearch {
  private readonly tree: Tree;
  private readonly heuristics: Heuristics;
  private lastRise = { nodes: 0, bound: -Infinity };

  constructor(
    private readonly search: Search,
    relaxed: RelaxedMaster,
  ) {
    const { master } = search;
    const tools = {
      search,
      relaxed,
      branching: new Branching(relaxed, master),
      cutting: new Cutting(search),
    };
    this.tree = new Tree(tools, { lower: master.columnLower, upper: master.columnUpper });
    this.heuristics = new Heuristics(search.progress, [
      new NeighbourhoodSearch(tools),
      new TabuWalk(search, tools.cutting),
    ]);
  }

  /** Branching alone cannot show that unbounded integers have no solution, as in 2 x - 2 y = 1. */
  get seemsEndless(): boolean {
    return (
      this.tree.nodes > this.lastRise.nodes + FRUITLESS_NODES &&
      hasUnboundedIntegers(this.search.master)
    );
  }

  /** Gives nothing if it was paused, or seems endless. */
  async run(shouldPause: () => boolean): Promise<Verdict | undefined> {
    const { tree } = this;
    const { progress } = this.search;
    while (tree.openNodes > 0 && !progress.isClosed) {
      if (shouldPause() || this.seemsEndless) return undefined;
      await tree.step();
      const bound = Math.min(tree.bound, progress.best);
      if (bound < Infinity) progress.raiseBound(bound);
      if (bound - this.lastRise.bound > progress.toleranceAt(bound))
        this.lastRise = { nodes: tree.nodes, bound };
      await this.heuristics.runThoseDue({
        steps: tree.nodes,
        point: tree.latestPoint,
        rootReducedCosts: tree.rootReducedCosts,
      });
    }
    if (!progress.isAtIterationLimit) progress.endIteration('tree');
    if (progress.isClosed) return 'optimal';
    return tree.bound === Infinity ? 'infeasible' : concludeStall(progress);
  }
}
