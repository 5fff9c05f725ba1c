import { hasUnboundedIntegers } from '../../model/model';
import { TOLERANCES } from '../../model/tolerances';
import type { RelaxedMaster } from '../master/relaxed-master';
import type { Verdict } from '../progress/ending';
import { concludeStall } from '../progress/stall';
import { Cutting } from './cuts/cutting';
import { TabuWalk } from './heuristics/tabu-walk';
import type { Search } from './search';
import { Branching } from './tree/branching';
import { Tree, type TreeTools } from './tree/tree';

const MOST_SIDE_NODES = 100;
const SIDE_NODES_A_FREE_INTEGER = 2;
/** How many times its own size the main tree grows before the next side search. */
const WAIT_AFTER_SUCCESS = 2;
const WAIT_AFTER_FAILURE = 10;
const LEAST_COUNTED_SIZE = 10;
const SECONDS_BEFORE_WALKING = 1;
const WALK_SECONDS = 0.2;
const FIRST_WALK_SHARE = 0.2;
const LARGEST_WALK_SHARE = 0.7;
const SMALLEST_WALK_SHARE = 0.04;
const WALK_DECAY = 0.9;
/** After this many nodes in which the bound stood still, a tree over unbounded integers is given up. */
const FRUITLESS_NODES = 5000;

/** One tree over the whole master, with small side searches for good solutions. It can be paused. */
export class TreeSearch {
  private readonly tools: TreeTools;
  private readonly tree: Tree;
  private hasSearchedAside = false;
  private nextSideSearch = 1;
  private walk: TabuWalk | undefined;
  private readonly walkTime: { next: number; share: number };
  private lastRise = { nodes: 0, bound: -Infinity };

  constructor(
    private readonly search: Search,
    relaxed: RelaxedMaster,
  ) {
    const { master } = search;
    this.tools = {
      search,
      relaxed,
      branching: new Branching(relaxed, master.isInteger),
      cutting: new Cutting(search),
    };
    this.tree = new Tree(this.tools, { lower: master.columnLower, upper: master.columnUpper });
    this.walkTime = {
      next: search.progress.seconds + SECONDS_BEFORE_WALKING,
      share: FIRST_WALK_SHARE,
    };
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
      await this.step(tree);
      const bound = Math.min(tree.bound, progress.best);
      if (bound < Infinity) progress.raiseBound(bound);
      if (bound - this.lastRise.bound > progress.toleranceAt(bound))
        this.lastRise = { nodes: tree.nodes, bound };
      if (tree.nodes >= this.nextSideSearch && tree.latestPoint)
        await this.searchNear(tree.latestPoint);
      await this.walkIfDue();
    }
    if (progress.iterations < (progress.options.iterationLimit ?? Infinity))
      progress.endIteration('tree');
    if (progress.isClosed) return 'optimal';
    return tree.bound === Infinity ? 'infeasible' : concludeStall(progress);
  }

  /** The walk gets a share of the time, which grows while it finds better solutions and shrinks when it does not. */
  private async walkIfDue(): Promise<void> {
    const { search, walkTime } = this;
    const { progress } = search;
    const reducedCosts = this.tree.rootReducedCosts;
    if (
      progress.seconds < walkTime.next ||
      reducedCosts === undefined ||
      search.bestPoint === undefined
    )
      return;
    const { seconds: started, best } = progress;
    this.walk ??= new TabuWalk(search, this.tools.cutting, reducedCosts);
    await this.walk.run(() => progress.seconds - started >= WALK_SECONDS || progress.isClosed);
    walkTime.share =
      progress.best < best
        ? LARGEST_WALK_SHARE
        : Math.max(SMALLEST_WALK_SHARE, WALK_DECAY * walkTime.share);
    walkTime.next = started + (progress.seconds - started) / walkTime.share;
  }

  private async step(tree: Tree): Promise<void> {
    const { progress } = this.search;
    await tree.step();
    if (!progress.isLineDue) return;
    progress.beginIteration();
    progress.endIteration('tree');
  }

  /**
   * Searches the box between a node's solution and the best solution, in which most integers are
   * fixed. The first time, the box is the roundings of the node's solution.
   */
  private async searchNear(point: Float64Array): Promise<void> {
    const { master, progress } = this.search;
    const guide = (this.hasSearchedAside && this.search.bestPoint) || point;
    this.hasSearchedAside = true;
    const lower = master.columnLower.slice();
    const upper = master.columnUpper.slice();
    let freeIntegers = 0;
    point.forEach((value, column) => {
      if (!master.isInteger[column]) return;
      lower[column] = Math.max(
        lower[column],
        Math.floor(Math.min(value, guide[column]) + TOLERANCES.integrality),
      );
      upper[column] = Math.min(
        upper[column],
        Math.ceil(Math.max(value, guide[column]) - TOLERANCES.integrality),
      );
      if (lower[column] < upper[column]) freeIntegers++;
    });

    const bestBefore = progress.best;
    const side = new Tree(this.tools, { lower, upper });
    const mostNodes = Math.min(MOST_SIDE_NODES, SIDE_NODES_A_FREE_INTEGER * freeIntegers);
    while (side.openNodes > 0 && side.nodes < mostNodes && !progress.isClosed)
      await this.step(side);
    const wait = progress.best < bestBefore ? WAIT_AFTER_SUCCESS : WAIT_AFTER_FAILURE;
    this.nextSideSearch = this.tree.nodes + wait * Math.max(side.nodes, LEAST_COUNTED_SIZE);
  }
}
