import type { Limits } from '../../lp/branching/node';

const GROWTH = 1.6;
const SHRINKING = 0.7;
/** A step of this share of its radius has gone to the edge. */
const EDGE = 0.99;

/** A trust region with a radius for each variable: the move limits of sequential linear programming. */
export class MoveLimits {
  private readonly lastWays: Int8Array;

  constructor(private readonly radii: Float64Array) {
    this.lastWays = new Int8Array(radii.length);
  }

  around(centre: Float64Array, { lower, upper }: Limits): Limits {
    const edge = (way: number): Float64Array =>
      centre.map((value, column) =>
        Math.min(upper[column], Math.max(lower[column], value + way * this.radii[column])),
      );
    return { lower: edge(-1), upper: edge(1) };
  }

  /** A variable that goes to the same edge again, with success, gets more room. One that turns round gets less. */
  adapt(centre: Float64Array, target: Float64Array, hasImproved: boolean): void {
    this.radii.forEach((radius, column) => {
      const step = target[column] - centre[column];
      const way = Math.abs(step) >= EDGE * radius ? Math.sign(step) : 0;
      const agreement = way * this.lastWays[column];
      if (agreement > 0 && hasImproved) this.radii[column] *= GROWTH;
      if (agreement < 0) this.radii[column] *= SHRINKING;
      this.lastWays[column] = way;
    });
  }

  widen(factor: number): void {
    this.radii.forEach((radius, column) => (this.radii[column] = factor * radius));
  }
}
