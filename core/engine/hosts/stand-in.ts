import { Signal, Turn } from './messages';

/** Benders is far behind if its gap has been this many times the direct solve's, for this long. */
const FAR_BEHIND = 3;
const SECONDS_BEHIND = 8;
/** A gap can stand still and then collapse, so Benders keeps the end of each round of turns. */
const SECONDS_OF_A_ROUND = 10;
const SECONDS_OF_STAND_IN = 8;

/**
 * A second direct solve, with another random seed, for the core of a Benders run that is far behind. HiGHS's path depends
 * much on its seed, so the better of two is well ahead of one (Fischetti and Monaci 2014).
 */
export class StandIn {
  private lastNearAt: number | undefined;
  private startedAt: number | undefined;

  constructor(
    private readonly signals: Int32Array,
    private readonly threads: number,
    private readonly start: () => void,
  ) {}

  /** Call often, while Benders and a direct solve of a model with integers both run. */
  review(ownGap: number, rivalGap: number, isPaying: boolean, seconds: number): void {
    const isNear = isPaying || !(ownGap > FAR_BEHIND * rivalGap);
    if (isNear || this.lastNearAt === undefined) this.lastNearAt = seconds;
    const isDue = seconds - this.lastNearAt >= SECONDS_BEHIND;
    if (isDue && this.startedAt === undefined) {
      this.startedAt = seconds;
      this.start();
    }
    const intoRound = (seconds - (this.startedAt ?? 0)) % SECONDS_OF_A_ROUND;
    if (!isDue) this.giveTurn(Turn.Benders);
    else if (this.threads > 2) this.giveTurn(Turn.Both);
    else this.giveTurn(intoRound < SECONDS_OF_STAND_IN ? Turn.StandIn : Turn.Benders);
  }

  giveTurn(turn: Turn): void {
    Atomics.store(this.signals, Signal.Turn, turn);
    Atomics.notify(this.signals, Signal.Turn);
  }
}
