/** The least weight of the newest time in a block's running mean. */
const LEAST_RECENCY = 0.25;
/** A block that moves starts cold, so loads are evened after rounds 2, 4, 8 and so on, up to this far apart, */
const MOST_ROUNDS_BETWEEN = 16;
/** and in between only if the heaviest is this many times the mean. */
const GROSS_LOAD = 1.5;
const TOLERATED_LOAD = 1.03;
/** A move must shorten the round by this share of the block's own time. */
const LEAST_GAIN = 0.25;
/** Paces closer than this differ by their blocks rather than by their machines. */
const CLEAR_PACE_RATIO = 2;
/** A block that was slow on this many threads is slow by itself. */
const MOST_HOPEFUL_MOVES = 2;

/**
 * Which thread holds which block. New blocks go largest first to the lightest thread (Graham's LPT rule), and
 * stay there unless their measured times show that a move would shorten the round.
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
  private rounds = 0;
  private isDue = false;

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
      this.isDue = true;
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

  /** The times of one round, without those of cold starts. Rounds differ in length, so only their proportions count. */
  record(times: ReadonlyMap<number, number>): void {
    const { weights, measurements } = this;
    const scale = sum([...times.keys()].map((block) => weights[block])) / sum([...times.values()]);
    if (!Number.isFinite(scale)) return;
    for (const [block, time] of times) {
      const recency = Math.max(LEAST_RECENCY, 1 / ++measurements[block]);
      weights[block] += recency * (scale * time - weights[block]);
    }
    const rounds = ++this.rounds;
    this.isDue ||=
      (rounds > 1 && Number.isInteger(Math.log2(rounds))) || rounds % MOST_ROUNDS_BETWEEN === 0;
  }

  /** Between rounds: moves blocks from the heaviest thread to others, while that pays. */
  rebalance(): void {
    const loads = this.loads();
    const isAbove = (factor: number): boolean =>
      Math.max(...loads.values()) > (factor * sum([...loads.values()])) / loads.size;
    if (!this.isDue && !isAbove(GROSS_LOAD)) return;
    this.isDue = false;
    this.measurePaces();
    for (let left = this.owners.size; left > 0 && isAbove(TOLERATED_LOAD); left--)
      if (!this.moveOne(loads)) break;
  }

  private moveOne(loads: Map<string, number>): boolean {
    const { weights } = this;
    const loadOf = (thread: string): number => loads.get(thread) as number;
    const from = leastBy(loads.keys(), (thread) => -loadOf(thread));
    let best: { block: number; to: string; weight: number } | undefined;
    let shortest = Infinity;
    for (const block of this.shareOf(from)) {
      for (const to of loads.keys()) {
        const weight = weights[block] * this.slowing(block, from, to);
        const end = loadOf(to) + weight;
        const longer = Math.max(end, loadOf(from) - weights[block]);
        if (end > loadOf(from) - LEAST_GAIN * weights[block] || longer + end >= shortest) continue;
        [best, shortest] = [{ block, to, weight }, longer + end];
      }
    }
    if (best === undefined) return false;
    const { block, to, weight } = best;
    loads.set(from, loadOf(from) - weights[block]).set(to, loadOf(to) + weight);
    this.shares.get(from)?.delete(block);
    this.put(block, to);
    this.moves[block]++;
    if (weight !== weights[block]) this.measurements[block] = 0;
    weights[block] = weight;
    return true;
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
