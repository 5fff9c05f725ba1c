import { AT_ZERO, BASIC } from './basis';
import type { Tableau } from './tableau';
import type { WorkVector } from './work-vector';

/** A smaller entry is no pivot. */
const SMALLEST_PIVOT = 1e-9;
/** A last group of breakpoints with only pivots below this share of an earlier one gives way to that. */
const LEAST_PIVOT_SHARE = 1e-3;
const TINY = 1e-14;

/** The leaving variable's row of the tableau, and the choice of the variable that enters along it. */
export class PivotRow {
  /** The row's entries for the variables outside the basis. */
  variables = new Int32Array(0);
  entries = new Float64Array(0);
  length = 0;
  /** After the ratio test, the first `flipCount` are the places in `variables` of those that go to their other bound. */
  candidates = new Int32Array(0);
  flipCount = 0;
  /** The entries of the matrix that have been read. */
  effort = 0;
  /** For a candidate, the size of its entry, and how far its reduced cost is from 0. */
  private sizes = new Float64Array(0);
  private slacks = new Float64Array(0);
  private sums = new Float64Array(0);

  /** α = ρ [A I], for a row ρ of B⁻¹. */
  compute({ matrix, movableRows, places, rows, columns }: Tableau, inverseRow: WorkVector): void {
    if (this.variables.length < places.length) this.makeRoom(places.length + rows, columns);
    const { starts, indices, values } = movableRows ?? matrix.byRow;
    const { sums, variables, entries } = this;
    let length = 0;
    let touched = 0;
    for (let at = 0; at < inverseRow.count; at++) {
      const row = inverseRow.indices[at];
      const factor = inverseRow.values[row];
      const end = starts[row + 1];
      touched += end - starts[row];
      for (let entry = starts[row]; entry < end; entry++)
        sums[indices[entry]] += factor * values[entry];
      if (places[columns + row] === BASIC) continue;
      variables[length] = columns + row;
      entries[length++] = factor;
    }
    this.length = length;
    this.effort += touched;
    if (2 * touched >= columns) {
      for (let column = 0; column < columns; column++)
        if (sums[column] !== 0) this.collect(column, places[column]);
      return;
    }
    for (let at = 0; at < inverseRow.count; at++) {
      const row = inverseRow.indices[at];
      for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++)
        if (sums[indices[entry]] !== 0) this.collect(indices[entry], places[indices[entry]]);
    }
  }

  /**
   * The long-step ratio test (Fourer 1994) with Harris's tolerance. A dual step t changes each
   * reduced cost by -t σ α. The dual objective rises at the rate `slope`, the leaving variable's miss.
   * A reduced cost that changes sign takes |α| × its variable's range off that rate, and the variable
   * flips. Gives the place in `variables` of the one at which the rise ends, or -1 if it never does.
   */
  chooseEntering(tableau: Tableau, way: number, slope: number, tolerance: number): number {
    const { lower, upper, dualTolerance } = tableau;
    const { variables, candidates, sizes, slacks } = this;
    const count = this.findCandidates(tableau, way, slope);
    let best = -1;
    for (let passed = 0; passed < count;) {
      let longest = Infinity;
      for (let index = passed; index < count; index++) {
        const at = candidates[index];
        if (slacks[at] + dualTolerance / 2 < longest * sizes[at])
          longest = (slacks[at] + dualTolerance / 2) / sizes[at];
      }
      const first = passed;
      let largest = -1;
      for (let index = passed; index < count; index++) {
        const at = candidates[index];
        if (slacks[at] > longest * sizes[at] * (1 + TINY)) continue;
        candidates[index] = candidates[passed];
        candidates[passed++] = at;
        slope -= sizes[at] * (upper[variables[at]] - lower[variables[at]]);
        if (largest < 0 || sizes[at] > sizes[largest]) largest = at;
      }
      if (largest < 0) return -1;
      if (best < 0 || sizes[largest] >= LEAST_PIVOT_SHARE * sizes[best]) {
        best = largest;
        this.flipCount = first;
      }
      if (slope <= tolerance) return best;
    }
    return -1;
  }

  /** Those whose reduced costs move towards 0, as far as the first that would end the rise alone. */
  private findCandidates(tableau: Tableau, way: number, slope: number): number {
    const { places, lower, upper, reducedCosts, dualTolerance } = tableau;
    const { variables, entries, candidates, sizes, slacks } = this;
    let count = 0;
    let longest = Infinity;
    for (let at = 0; at < this.length; at++) {
      const variable = variables[at];
      const place = places[variable];
      const size = place === AT_ZERO ? Math.abs(entries[at]) : place * way * entries[at];
      if (size < SMALLEST_PIVOT) continue;
      const range = upper[variable] - lower[variable];
      const slack = place === AT_ZERO ? 0 : Math.max(0, place * reducedCosts[variable]);
      if (range === 0 || slack > longest * size) continue;
      if (size * range >= slope) longest = Math.min(longest, (slack + dualTolerance) / size);
      sizes[at] = size;
      slacks[at] = slack;
      candidates[count++] = at;
    }
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const at = candidates[index];
      if (slacks[at] <= longest * sizes[at] * (1 + TINY)) candidates[kept++] = at;
    }
    return kept;
  }

  private collect(column: number, place: number): void {
    const entry = this.sums[column];
    this.sums[column] = 0;
    if (place === BASIC || Math.abs(entry) <= TINY) return;
    this.variables[this.length] = column;
    this.entries[this.length++] = entry;
  }

  private makeRoom(size: number, columns: number): void {
    this.variables = new Int32Array(size);
    this.entries = new Float64Array(size);
    this.candidates = new Int32Array(size);
    this.sizes = new Float64Array(size);
    this.slacks = new Float64Array(size);
    this.sums = new Float64Array(columns);
  }
}
