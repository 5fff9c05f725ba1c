import { AccurateSum } from '../../../model/accurate-sum';

/** Scenarios that have the same optimal basis. */
export class Bunch {
  readonly probability = new AccurateSum();
  /** Σ probability × cost */
  readonly cost = new AccurateSum();
  private readonly sums: AccurateSum[];

  constructor(private readonly slots: Int32Array) {
    this.sums = Array.from(slots, () => new AccurateSum());
  }

  add(probability: number, cost: number, numbers: Float64Array): void {
    const { slots, sums } = this;
    this.probability.add(probability);
    this.cost.add(probability, cost);
    for (let index = 0; index < slots.length; index++)
      sums[index].add(probability, numbers[slots[index]]);
  }

  /** Gives each random number its mean over the bunch. */
  writeMeans(numbers: Float64Array): void {
    const total = this.probability.value;
    this.slots.forEach((slot, index) => (numbers[slot] = this.sums[index].value / total));
  }
}

/**
 * Bunching (Wets 1983), with the cuts of adaptive partitions (Song and Luedtke 2015). Where a
 * scenario's cost Q is convex in its numbers ξ, Jensen's inequality gives, for any set of scenarios,
 *
 *   Σ p Q(x, ξ) >= (Σ p) Q(x, the mean of ξ),
 *
 * so one proof for the mean serves them all. It loses nothing at a point where they share a basis.
 */
export class Bunches {
  private readonly byKey = new Map<number, Bunch>();

  constructor(private readonly slots: Int32Array) {}

  get all(): Bunch[] {
    return [...this.byKey.values()];
  }

  /** Two bases that share a key only make a cut weaker, which is noticed. */
  of(basisKey: number): Bunch {
    let bunch = this.byKey.get(basisKey);
    if (bunch === undefined) this.byKey.set(basisKey, (bunch = new Bunch(this.slots)));
    return bunch;
  }
}
