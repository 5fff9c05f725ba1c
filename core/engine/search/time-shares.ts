import { Backoff } from '../progress/backoff';
import type { Progress } from '../progress/progress';

/** How much of a search's effort a heuristic gets. The share grows with success, and shrinks without. */
export interface Pace {
  /** A step is a round of the root phase or a node of the tree. */
  readonly countedIn: 'seconds' | 'steps';
  /** The effort that the search spends before the first turn. */
  readonly delay: number;
  readonly firstShare: number;
  readonly shareAfterSuccess: number;
  /** A turn that finds nothing multiplies the share by this. */
  readonly decay: number;
  readonly leastShare: number;
}

/** Says when a heuristic's next turn is due. */
export class Turns {
  private share: number;
  private next: number;

  constructor(
    private readonly pace: Pace,
    now: number,
  ) {
    this.share = pace.firstShare;
    this.next = now + pace.delay;
  }

  isDue(now: number): boolean {
    return now >= this.next;
  }

  /** The search gets (1 - share) / share times the turn's effort before the next one. */
  endTurn(now: number, effort: number, hasSucceeded: boolean): void {
    const { shareAfterSuccess, decay, leastShare, countedIn } = this.pace;
    this.share = hasSucceeded ? shareAfterSuccess : Math.max(leastShare, decay * this.share);
    const wait = (effort * (1 - this.share)) / this.share;
    this.next = now + (countedIn === 'steps' ? Math.round(wait) : wait);
  }
}

/** For cuts at fractional points, the blocks get at most this much time for each second of the master's. */
const BLOCK_TIME_RATIO = 0.5;
const BLOCK_TIME_RATIO_BESIDE_CUTSETS = 0.2;
const LONGEST_PAUSE = 16;

/** Says when the blocks can be asked about one more fractional point. */
export class BlockTimeShare {
  private readonly masterSecondsBefore: number;
  private spent = 0;
  private readonly backoff = new Backoff(LONGEST_PAUSE);

  constructor(private readonly progress: Progress) {
    this.masterSecondsBefore = this.masterSeconds;
  }

  claimTurn(hasCutsets: boolean): boolean {
    const ratio = hasCutsets ? BLOCK_TIME_RATIO_BESIDE_CUTSETS : BLOCK_TIME_RATIO;
    const budget = ratio * (this.masterSeconds - this.masterSecondsBefore);
    return this.spent <= budget && this.backoff.claimTurn();
  }

  endTurn(seconds: number, hasSucceeded: boolean): void {
    this.spent += seconds;
    this.backoff.endTurn(hasSucceeded);
  }

  private get masterSeconds(): number {
    return this.progress.seconds - this.progress.work.blockSeconds;
  }
}
