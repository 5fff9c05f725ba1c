import { formatGap, formatSeconds } from '../../run/format-values';
import { ENDLESS_SEARCH } from '../lp/integer-search';
import { Ending, type Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import { concludeStall } from '../progress/stall';
import { MasterLoop, ROUGH } from '../search/master-loop';
import type { Search } from '../search/search';
import type { TreeSearch } from '../search/tree-search';

/** No search is judged on less time than this. */
const SHORTEST_TURN_SECONDS = 1;
/** A tree's gap often stands still and then collapses, so its first turn is longer. */
const FIRST_TURN_SECONDS = 5;
/** The lead changes only for a search that is this many times faster. */
const CLEAR_LEAD = 1.5;
/** A better solution is a stroke of luck that serves both searches, so it says less of the next turn than a rising bound. */
const SOLUTION_WEIGHT = 0.25;
/** The turn of the search that leads, and of the other, as shares of the time spent so far. */
const LEADING_TURN = 0.6;
const TRIAL_TURN = 0.25;
/** The tree is left alone while it is on course to end within this many times the time spent. */
const PATIENCE = 2;
/** A tree often looks on course for a long time, so after its first turn it must be this near its end to spare the first trial. */
const PATIENCE_BEFORE_ANY_TRIAL = 0.5;
/** Another search of the master cannot help a run that spends this much of its time in the blocks. */
const BLOCK_BOUND_SHARE = 0.8;

interface Contender {
  readonly name: string;
  readonly run: (shouldPause: () => boolean) => Promise<Verdict | undefined>;
  /** How fast it narrowed the gap in its latest turn, in the objective's units a second. */
  speed: number;
  hasFailed: boolean;
}

/**
 * Chooses between the tree and solving the whole master again and again with HiGHS, by how each
 * does in this run. They share the cuts and the best solution. The tree goes first: its work is
 * never thrown away. HiGHS has cutting planes and propagation that some masters need, so it gets
 * trial turns while the tree is slow, and the longer turns while it narrows the gap faster.
 */
export async function solveAuto(search: Search, treeSearch: TreeSearch): Promise<Verdict> {
  const loop = new MasterLoop(search, ROUGH);
  try {
    return await new Contest(search.progress, treeSearch, loop).run();
  } finally {
    loop.dispose();
  }
}

class Contest {
  private readonly tree: Contender;
  private readonly highs: Contender;
  private leader: Contender;
  private readonly started: number;
  private blockShare = 0;

  constructor(
    private readonly progress: Progress,
    treeSearch: TreeSearch,
    loop: MasterLoop,
  ) {
    const runTree: Contender['run'] = async (shouldPause) => {
      const verdict = await treeSearch.run(shouldPause);
      if (verdict === undefined && treeSearch.seemsEndless)
        throw new Ending('failed', ENDLESS_SEARCH);
      return verdict;
    };
    const runHighs: Contender['run'] = async (shouldPause) => {
      const verdict = await loop.run(shouldPause);
      if (verdict === 'stuck') return concludeStall(progress);
      return verdict === 'paused' ? undefined : verdict;
    };
    this.tree = { name: 'the tree', run: runTree, speed: 0, hasFailed: false };
    this.highs = {
      name: 'HiGHS on the whole master',
      run: runHighs,
      speed: NaN,
      hasFailed: false,
    };
    this.leader = this.tree;
    this.started = progress.seconds;
  }

  async run(): Promise<Verdict> {
    const { masterSeconds, blockSeconds } = this.progress.work;
    this.progress.notice(
      `The root phase took ${formatSeconds(masterSeconds)} in the master and ${formatSeconds(blockSeconds)} in the ` +
        'blocks. Choosing the tree, which keeps its work as cuts come, and will ask the blocks as often as their cost allows.',
    );
    for (;;) {
      const other = this.leader === this.tree ? this.highs : this.tree;
      const verdict =
        (await this.giveTurn(this.leader, LEADING_TURN)) ??
        (this.deservesTrial(other) ? await this.giveTrial(other) : undefined);
      if (verdict !== undefined) return verdict;
    }
  }

  private get gap(): number {
    return this.progress.best - this.progress.bound;
  }

  private deservesTrial(other: Contender): boolean {
    const { leader, progress } = this;
    if (other.hasFailed) return false;
    if (leader.hasFailed) return true;
    const spent = progress.seconds - this.started;
    const isOverdue =
      Number.isNaN(other.speed) && spent > FIRST_TURN_SECONDS + SHORTEST_TURN_SECONDS;
    const isOnCourse =
      this.gap / leader.speed <= (isOverdue ? PATIENCE_BEFORE_ANY_TRIAL : PATIENCE) * spent;
    return !isOnCourse && !(leader === this.tree && this.blockShare > BLOCK_BOUND_SHARE);
  }

  private async giveTrial(other: Contender): Promise<Verdict | undefined> {
    const { leader, progress } = this;
    if (Number.isNaN(other.speed) && !leader.hasFailed) {
      const gap =
        this.gap < Infinity
          ? `closing a gap of ${formatGap(progress.relativeGap)} too slowly`
          : 'without a solution';
      progress.notice(
        `The tree is ${gap}, with ${Math.round(100 * (1 - this.blockShare))}% of its time in the master. Trying ${other.name} in turns with it.`,
      );
    }
    const verdict = await this.giveTurn(other, TRIAL_TURN);
    if (
      verdict !== undefined ||
      other.hasFailed ||
      !(leader.hasFailed || other.speed > CLEAR_LEAD * leader.speed)
    )
      return verdict;
    this.leader = other;
    if (!leader.hasFailed)
      progress.notice(
        `Switching to ${other.name}, which has narrowed the gap faster than ${leader.name}.`,
      );
    return undefined;
  }

  private async giveTurn(contender: Contender, share: number): Promise<Verdict | undefined> {
    const { progress } = this;
    const { seconds: started, bound, best } = progress;
    const { blockSeconds } = progress.work;
    const deadline = Math.max(
      this.started + FIRST_TURN_SECONDS,
      started + Math.max(SHORTEST_TURN_SECONDS, share * (started - this.started)),
    );
    try {
      const verdict = await contender.run(() => progress.seconds >= deadline);
      const seconds = progress.seconds - started;
      // A first solution does not count: it says nothing of how the gap will go on.
      const solutionGain = best < Infinity ? SOLUTION_WEIGHT * (best - progress.best) : 0;
      contender.speed = (progress.bound - bound + solutionGain) / seconds || 0;
      this.blockShare = (progress.work.blockSeconds - blockSeconds) / seconds;
      return verdict;
    } catch (error) {
      // Trouble in one search need not end the run, unless it puts the bound or the cuts in doubt.
      const canGoOn =
        error instanceof Ending &&
        error.status === 'failed' &&
        !error.taintsRun &&
        !this.tree.hasFailed &&
        !this.highs.hasFailed;
      if (!canGoOn) throw error;
      contender.hasFailed = true;
      progress.notice(`Giving up on ${contender.name}, which can get no further.`);
      return undefined;
    }
  }
}
