import { hasUnboundedIntegers } from '../../model/model';
import { findFreeToRise } from '../../prepare/locks';
import type { RelaxedMaster } from '../master/relaxed-master';
import type { Verdict } from '../progress/ending';
import { concludeStall } from '../progress/stall';
import { Cutting } from './cuts/cutting';
import { Heuristics } from './heuristics/heuristic';
import { NeighbourhoodSearch } from './heuristics/neighbourhood-search';
import { TabuWalk } from './heuristics/tabu-walk';
import type { Search } from './search';
import { Branching } from './tree/branching';
import { type OpenPartner, TreeSharing } from './tree/sharing';
import { Tree, type TreeTools } from './tree/tree';

/** After this many nodes in which the bound stood still, a tree over unbounded integers is given up. */
const FRUITLESS_NODES = 5000;
/** A second tree must first read the model and be compiled. So it waits until this one has nodes to spare, and has run for longer than that takes. */
const NODES_TO_SPARE = 8;
const LEAST_SECONDS_ALONE = 2;

/** One tree over the whole master, with heuristics beside it. It can be paused. */
export class TreeSearch {
  private readonly tree: Tree;
  private readonly heuristics: Heuristics;
  private sharing: TreeSharing | undefined;
  private readonly partnerIsDueAt: number;
  private lastRise = { nodes: 0, bound: -Infinity };

  constructor(
    private readonly search: Search,
    relaxed: RelaxedMaster,
    private readonly openPartner?: OpenPartner,
  ) {
    const { master, progress } = search;
    const { masterSeconds, blockSeconds } = progress.work;
    const secondsOfReading = progress.seconds - masterSeconds - blockSeconds;
    this.partnerIsDueAt = progress.seconds + Math.max(LEAST_SECONDS_ALONE, secondsOfReading);
    relaxed.regroup();
    const tools = toolsFor(search, relaxed);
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

  get pointsLeftOpen(): number {
    return this.tree.pointsLeftOpen;
  }

  /** Gives nothing if it was paused, or seems endless. */
  async run(shouldPause: () => boolean): Promise<Verdict | undefined> {
    const { tree } = this;
    const { progress } = this.search;
    while (tree.openNodes + (this.sharing?.openNodes ?? 0) > 0 && !progress.isClosed) {
      if (shouldPause() || this.seemsEndless) return undefined;
      await tree.step();
      await this.share();
      const bound = Math.min(this.bound, progress.best);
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
    return this.bound === Infinity ? 'infeasible' : concludeStall(progress);
  }

  private get bound(): number {
    return Math.min(this.tree.bound, this.sharing?.bound ?? Infinity);
  }

  /** Helper threads serve better where several blocks take most of the time. */
  private get wantsPartner(): boolean {
    const { progress, allBlocks } = this.search;
    const { masterSeconds, blockSeconds } = progress.work;
    return (
      progress.seconds >= this.partnerIsDueAt &&
      this.tree.openNodes >= NODES_TO_SPARE &&
      (allBlocks.length <= 1 || masterSeconds >= blockSeconds)
    );
  }

  private async share(): Promise<void> {
    const { search, tree } = this;
    const { progress } = search;
    const link = this.sharing === undefined && this.wantsPartner ? this.openPartner?.() : undefined;
    if (link !== undefined) this.sharing = new TreeSharing(search, tree, link);
    if (this.sharing === undefined) return;
    progress.throwIfInterrupted();
    await this.sharing.exchange();
  }
}

export function toolsFor(search: Search, relaxed: RelaxedMaster): TreeTools {
  const { problem, decomposition, groups } = search.plan;
  // Switches, and scenarios that are not written out, are rows that the model does not show.
  const isFree = groups || problem.switches ? undefined : findFreeToRise(problem);
  const isFreeToRise = Uint8Array.from(
    decomposition.master.columns,
    (column) => isFree?.[column] ?? 0,
  );
  return {
    search,
    relaxed,
    branching: new Branching(relaxed, search.master, isFreeToRise),
    cutting: new Cutting(search),
  };
}
