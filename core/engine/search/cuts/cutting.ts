import type { RelaxedSolution } from '../../master/relaxed-master';
import type { Examination, Search } from '../search';
import { Knapsacks } from './mir-separator';

const MOST_ROOT_ROUNDS = 25;
const MOST_NODE_ROUNDS = 3;
/** Down to this depth the blocks are always asked, because a cut there serves most of the tree. */
const SHALLOW_DEPTH = 1;
/** Deeper, the blocks get at most this much time for each second of the master's. */
const BLOCK_TIME_RATIO = 1;
/** Cuts were worth asking for if they can close this share of the node's gap. */
const WORTHWHILE_SHARE_OF_GAP = 0.1;
const LONGEST_PAUSE = 16;

/** Decides which points of a tree get cuts, from the blocks or from rounding. */
export class Cutting {
  private readonly knapsacks: Knapsacks;
  private readonly wholePoints = new Map<string, number | undefined>();
  private readonly masterSecondsBefore: number;
  private secondsAtFractionalPoints = 0;
  /** After a point that gave no cut this many are passed over, and twice as many the next time. */
  private pause = 0;
  private passedOver = 0;

  constructor(private readonly search: Search) {
    this.knapsacks = new Knapsacks(search.master, search.pool);
    this.masterSecondsBefore = this.masterSeconds;
  }

  /** Returns true if there are new cuts that are worth solving the node again for. */
  async atFractionalPoint(
    { point, objective }: RelaxedSolution,
    depth: number,
    round: number,
  ): Promise<boolean> {
    const { search } = this;
    const { progress } = search;
    if (round >= (depth === 0 ? MOST_ROOT_ROUNDS : MOST_NODE_ROUNDS)) return false;
    if ((depth === 0 || round === 0) && this.knapsacks.cutOff(point, depth === 0)) return true;
    if (depth > SHALLOW_DEPTH && !this.canAffordBlocks()) return false;

    const before = progress.work.blockSeconds;
    const examination = await this.iterate(() => search.examine(point));
    this.secondsAtFractionalPoints += progress.work.blockSeconds - before;
    this.pause = examination.newCuts > 0 ? 0 : Math.min(LONGEST_PAUSE, 2 * this.pause + 1);
    const gain = (examination.objective ?? objective) - objective;
    return (
      examination.newCuts > 0 &&
      gain >= WORTHWHILE_SHARE_OF_GAP * Math.min(progress.cutoff - objective, Math.abs(objective))
    );
  }

  async atWholePoint(point: Float64Array): Promise<Examination> {
    const key = point.join();
    if (this.wholePoints.has(key)) return { objective: this.wholePoints.get(key), newCuts: 0 };
    const examination = await this.iterate(() => this.search.examineCandidate(point));
    this.wholePoints.set(key, examination.objective);
    return examination;
  }

  private get masterSeconds(): number {
    const { progress } = this.search;
    return progress.seconds - progress.work.blockSeconds;
  }

  private canAffordBlocks(): boolean {
    const budget = BLOCK_TIME_RATIO * (this.masterSeconds - this.masterSecondsBefore);
    if (this.secondsAtFractionalPoints > budget || this.passedOver++ < this.pause) return false;
    this.passedOver = 0;
    return true;
  }

  private async iterate(ask: () => Promise<Examination>): Promise<Examination> {
    const { progress } = this.search;
    progress.beginIteration();
    const examination = await ask();
    progress.endIteration('tree');
    return examination;
  }
}
