/** A seeded generator (Mulberry32), so that a failing case can be run again from its seed. */
export class Random {
  constructor(private state: number) {}

  /** A uniform draw from [low, high). */
  between(low = 0, high = 1) {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return low + ((high - low) * ((mixed ^ (mixed >>> 14)) >>> 0)) / 2 ** 32;
  }

  /** Both ends included. */
  integer(low: number, high: number) {
    return Math.floor(this.between(low, high + 1));
  }

  chance(probability: number) {
    return this.between() < probability;
  }

  /** Fisher and Yates's shuffle, of a copy. */
  shuffled<Item>(items: readonly Item[]) {
    const copy = [...items];
    for (let last = copy.length - 1; last > 0; last--) {
      const other = this.integer(0, last);
      [copy[last], copy[other]] = [copy[other], copy[last]];
    }
    return copy;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.integer(0, items.length - 1)];
  }
}

export function times<Item>(count: number, make: (index: number) => Item) {
  return Array.from({ length: count }, (_, index) => make(index));
}
