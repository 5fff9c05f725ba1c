/** The least weight of the newest time in a block's running mean. */
const LEAST_RECENCY = 0.25;
/** Much of a difference between measured loads is chance, so only this share of a gain is counted on. */
const TRUSTED_SHARE = 0.25;
const TOLERATED_LOAD = 1.03;
/** A move must shorten the round by this share of the block's own time. */
const LEAST_GAIN = 0.25;
/** Paces closer than this differ by their blocks rather than by their machines. */
const CLEAR_PACE_RATIO = 2;
/** A block that was slow on this many threads is slow by itself. */
const MOST_HOPEFUL_MOVES = 2;

interface Move {
  readonly block: number;
  readonly from: string;
  readonly to: string;
  /** What it is expected to have there. */
  readonly weight: number;
}

/**
 * Which thread holds which block. New blocks go largest first to the lightest thread (Graham's LPT rule), and
 * mostly stay there, since one that moves starts cold. They move when a thread joins, or when uneven loads have
 * lost as much time as the moves would (the ski rental rule).
 */
export class Balance {
  private readonly shares = new Map<string, Set<number>>();
  private readonly owners = new Map<number, string>();
  /** For each block, its time where it is now, in units of size. */
  private readonly weights: Float64Array;
  private readonly measurements: Int32Array;
  private readonly moves: Int32Array;
  /** For each thread, the least weight ÷ size of its blocks: on a slow machine even the easy ones are slow. It is remembered when they have all left. */
  private readonly paces = new Map<string, number>();
  private readonly coldTimes = new Map<number, number>();
  /** What one unit of weight has taken since the last moves. */
  private timeOfUnit = 0;
  private hasNewThread = false;

  constructor(private readonly sizes: readonly number[]) {
    this.weights = Float64Array.from(sizes);
    this.measurements = new Int32Array(sizes.length);
    this.moves = new Int32Array(sizes.length);
  }

  shareOf(thread: string): ReadonlySet<number> {
    return this.shares.get(thread) ?? new Set();
  }

  setThreads(threads: readonly string[]): void {
    for (const [thread, share] of this.shares) {
      if (threads.includes(thread)) continue;
      for (const block of share) this.owners.delete(block);
      this.shares.delete(thread);
    }
    for (const thread of threads) {
      if (this.shares.has(thread)) continue;
      this.shares.set(thread, new Set());
      this.hasNewThread = true;
    }
  }

  /** The blocks by their threads, of which there must be one. */
  place(blocks: readonly number[]): Map<string, number[]> {
    const { weights, owners } = this;
    const homeless = blocks.filter((block) => !owners.has(block));
    const loads = this.loads();
    for (const block of homeless.sort((left, right) => weights[right] - weights[left])) {
      const thread = leastBy(loads.keys(), (own) => loads.get(own) as number);
      this.put(block, thread);
      loads.set(thread, (loads.get(thread) as number) + weights[block]);
    }
    const placed = new Map<string, number[]>();
    for (const block of blocks) {
      const thread = owners.get(block) as string;
      if (placed.get(thread)?.push(block) === undefined) placed.set(thread, [block]);
    }
    return placed;
  }

  recordColdStart(block: number, time: number): void {
    this.coldTimes.set(block, time);
  }

  /** The times of one round, without those of cold starts. Rounds differ in length, so the weights follow their proportions. */
  record(times: ReadonlyMap<number, number>): void {
    const { weights, measurements } = this;
    const scale = sum([...times.keys()].map((block) => weights[block])) / sum([...times.values()]);
    if (!(scale > 0 && scale < Infinity)) return;
    for (const [block, time] of times) {
      const recency = Math.max(LEAST_RECENCY, 1 / ++measurements[block]);
      weights[block] += recency * (scale * time - weights[block]);
    }
    this.timeOfUnit += 1 / scale;
  }

  /** Call between rounds. */
  rebalance(): void {
    const loads = this.loads();
    const longest = (): number => Math.max(...loads.values());
    const before = longest();
    const moves = new Map<number, Move>();
    this.measurePaces();
    while (longest() > (TOLERATED_LOAD * sum([...loads.values()])) / loads.size) {
      const move = this.findMove(loads, moves);
      if (move === undefined) break;
      const { block, from, to, weight } = move;
      loads.set(from, (loads.get(from) as number) - this.weights[block]);
      loads.set(to, (loads.get(to) as number) + weight);
      moves.set(block, move);
    }
    const lost = TRUSTED_SHARE * (before - longest()) * this.timeOfUnit;
    if (this.hasNewThread || lost > this.priceOf(moves.values())) this.apply(moves.values());
  }

  /** From the heaviest thread: the move that leaves both threads the shortest. */
  private findMove(loads: Map<string, number>, planned: Map<number, Move>): Move | undefined {
    const { weights } = this;
    const from = leastBy(loads.keys(), (thread) => -(loads.get(thread) as number));
    const heaviest = loads.get(from) as number;
    let best: Move | undefined;
    let shortest = Infinity;
    for (const block of this.shareOf(from)) {
      if (planned.has(block)) continue;
      for (const [to, load] of loads) {
        const weight = weights[block] * this.slowing(block, from, to);
        const end = load + weight;
        const both = end + Math.max(end, heaviest - weights[block]);
        if (end < heaviest - LEAST_GAIN * weights[block] && both < shortest)
          [best, shortest] = [{ block, from, to, weight }, both];
      }
    }
    return best;
  }

  /** The next round waits for the thread with the most to start cold. */
  private priceOf(moves: Iterable<Move>): number {
    const delays = new Map<string, number>();
    for (const { block, to } of moves)
      delays.set(to, (delays.get(to) ?? 0) + (this.coldTimes.get(block) ?? 0));
    return Math.max(0, ...delays.values());
  }

  private apply(moves: Iterable<Move>): void {
    for (const { block, from, to, weight } of moves) {
      this.shares.get(from)?.delete(block);
      this.put(block, to);
      this.moves[block]++;
      if (weight !== this.weights[block]) this.measurements[block] = 0;
      this.weights[block] = weight;
    }
    this.timeOfUnit = 0;
    this.hasNewThread = false;
  }

  /** How many times as long a block is likely to take after a move. */
  private slowing(block: number, from: string, to: string): number {
    const ratio = (this.paces.get(to) ?? NaN) / (this.paces.get(from) ?? NaN);
    const isHope = ratio < 1 / CLEAR_PACE_RATIO && this.moves[block] < MOST_HOPEFUL_MOVES;
    return (ratio > CLEAR_PACE_RATIO && ratio < Infinity) || isHope ? ratio : 1;
  }

  private measurePaces(): void {
    for (const [thread, share] of this.shares) {
      const paces = [...share]
        .filter((block) => this.measurements[block] > 0)
        .map((block) => this.weights[block] / this.sizes[block]);
      if (paces.length > 0) this.paces.set(thread, Math.min(...paces));
    }
  }

  private loads(): Map<string, number> {
    return new Map(
      [...this.shares].map(([thread, share]) => [
        thread,
        sum([...share].map((block) => this.weights[block])),
      ]),
    );
  }

  private put(block: number, thread: string): void {
    this.owners.set(block, thread);
    this.shares.get(thread)?.add(block);
  }
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function leastBy(threads: Iterable<string>, measure: (thread: string) => number): string {
  return [...threads].reduce((left, right) => (measure(right) < measure(left) ? right : left));
}
