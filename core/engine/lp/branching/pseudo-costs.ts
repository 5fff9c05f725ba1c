/** A shorter step is one beside a big-M, whose gain has nothing to do with its length. */
const SHORTEST_STEP = 1e-6;

/** How much the bound has risen, for each unit that a variable was pushed down or up. */
export class PseudoCosts {
  /** Two entries a variable, down and then up; the last two are over all variables. */
  private readonly sums: Float64Array;
  private readonly counts: Int32Array;

  constructor(private readonly size: number) {
    this.sums = new Float64Array(2 * size + 2);
    this.counts = new Int32Array(2 * size + 2);
  }

  /** `distance` is negative for a step down. */
  record(column: number, distance: number, gain: number): void {
    for (const slot of [slotOf(column, distance), slotOf(this.size, distance)]) {
      this.sums[slot] += Math.max(gain, 0) / Math.max(SHORTEST_STEP, Math.abs(distance));
      this.counts[slot]++;
    }
  }

  /** A variable that has not been tried is taken to be like the average one. */
  expectedGain(column: number, distance: number): number {
    const own = slotOf(column, distance);
    const slot = this.counts[own] > 0 ? own : slotOf(this.size, distance);
    return (
      Math.max(SHORTEST_STEP, Math.abs(distance)) *
      (this.counts[slot] > 0 ? this.sums[slot] / this.counts[slot] : 1)
    );
  }

  /** The number of observations on the side that has fewer. */
  experience(column: number): number {
    return Math.min(this.counts[2 * column], this.counts[2 * column + 1]);
  }
}

function slotOf(column: number, distance: number): number {
  return 2 * column + (distance > 0 ? 1 : 0);
}
