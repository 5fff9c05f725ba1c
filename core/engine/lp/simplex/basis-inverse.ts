import { BASIC, type Places } from './basis';
import { Elimination, type TwoWayMatrix } from './elimination';
import { Lines } from './lines';
import type { WorkVector } from './work-vector';

/** A smaller entry of a solution is rounding noise, and would only fill the vectors. */
const TINY = 1e-14;
const MOST_UPDATES = 100;
const UP = 1;
const DOWN = -1;

/**
 * Solves with a basis B: by its LU factors, and one eta vector for each pivot since they were made
 * (the product form). A basic variable has the position of the row of its pivot. A solve visits only the
 * pivots that its nonzeros reach (hyper-sparsity: Hall and McKinnon 2005).
 */
export class BasisInverse {
  private readonly factors = new Elimination();
  private readonly lowerByRow = new Lines();
  private readonly upperByRow = new Lines();
  /** A line starts with the pivot and its position. */
  private readonly etas = new Lines();
  /** During a solve, one bit for each pivot, set if its row may hold a nonzero. */
  private marks = new Int32Array(0);
  private effortOnEtas = 0;
  private entries = 0;

  get updates(): number {
    return this.etas.count;
  }

  /** The updates have cost as much as new factors would. */
  get isStale(): boolean {
    return (
      this.updates >= MOST_UPDATES ||
      this.effortOnEtas > 3 * this.factors.effort + 2 * this.entries + 200
    );
  }

  /** Writes the variable at each position into `basic`. It may have to mend `places`. */
  factorize(matrix: TwoWayMatrix, places: Places, basic: Int32Array): void {
    const { factors } = this;
    factors.run(matrix, places);
    this.entries = matrix.byRow.values.length;
    this.etas.count = this.effortOnEtas = 0;
    const { rowOfColumn, lower, upper } = factors;
    const columns = rowOfColumn.length;
    const rows = places.length - columns;
    this.lowerByRow.setTransposed(lower, lower.size, rows, factors);
    this.upperByRow.setTransposed(upper, upper.size, rows, factors);
    if (this.marks.length !== (rows + 31) >> 5) this.marks = new Int32Array((rows + 31) >> 5);
    for (let column = 0; column < columns; column++)
      if (rowOfColumn[column] >= 0) basic[rowOfColumn[column]] = column;
    for (let row = 0; row < rows; row++)
      if (places[columns + row] === BASIC) basic[row] = columns + row;
  }

  /** `column` is B⁻¹ times that of the variable which takes `position`. */
  update(column: WorkVector, position: number): void {
    const { etas } = this;
    let end = etas.open(column.count);
    const { indices, values } = etas;
    indices[end] = position;
    values[end++] = column.values[position];
    for (let at = 0; at < column.count; at++) {
      const row = column.indices[at];
      if (row === position) continue;
      indices[end] = row;
      values[end++] = column.values[row];
    }
    etas.close(end);
    this.effortOnEtas += 2 * end;
  }

  /** Goes back to the basis that there was after so many updates. */
  keepUpdates(count: number): void {
    for (; this.etas.count > count; this.etas.count--) this.effortOnEtas -= 2 * this.etas.size;
  }

  /** x ← B⁻¹ x (FTRAN) */
  solve(vector: WorkVector): void {
    const { lower, upper, pivotValues } = this.factors;
    const x = vector.values;
    this.markNonzeros(vector);
    if (lower.size > 0) this.substitute(x, lower, UP, undefined);
    this.substitute(x, upper, DOWN, pivotValues);
    const { starts, indices, values, count } = this.etas;
    for (let eta = 0; eta < count; eta++) {
      const first = starts[eta];
      const position = indices[first];
      if (x[position] === 0) continue;
      const value = (x[position] = Math.abs(x[position]) <= TINY ? 0 : x[position] / values[first]);
      if (value !== 0) this.subtract(x, value, indices, values, first + 1, starts[eta + 1]);
    }
    this.listMarked(vector);
  }

  /** y ← y B⁻¹ (BTRAN) */
  solveTransposed(vector: WorkVector): void {
    const y = vector.values;
    this.markNonzeros(vector);
    const { starts, indices, values, count } = this.etas;
    for (let eta = count - 1; eta >= 0; eta--) {
      const first = starts[eta];
      let sum = y[indices[first]];
      for (let entry = first + 1, end = starts[eta + 1]; entry < end; entry++)
        sum -= values[entry] * y[indices[entry]];
      y[indices[first]] = Math.abs(sum) <= TINY ? 0 : sum / values[first];
      if (sum !== 0) this.mark(indices[first]);
    }
    this.substitute(y, this.upperByRow, UP, this.factors.pivotValues);
    if (this.lowerByRow.size > 0) this.substitute(y, this.lowerByRow, DOWN, undefined);
    this.listMarked(vector);
  }

  /** Forward or back substitution with a triangle that has a line for each pivot. Its diagonal is 1 unless it is given. */
  private substitute(
    x: Float64Array,
    { starts, indices, values }: Lines,
    way: typeof UP | typeof DOWN,
    diagonal: Float64Array | undefined,
  ): void {
    const { marks } = this;
    const { pivotRows } = this.factors;
    for (let word = way > 0 ? 0 : marks.length - 1; word >= 0 && word < marks.length; word += way) {
      for (let done = 0, bits; (bits = marks[word] & ~done) !== 0;) {
        const bit = 31 - Math.clz32(way > 0 ? bits & -bits : bits);
        done |= 1 << bit;
        const pivot = (word << 5) + bit;
        const row = pivotRows[pivot];
        let value = x[row];
        if (Math.abs(value) <= TINY) {
          x[row] = 0;
          continue;
        }
        if (diagonal !== undefined) x[row] = value /= diagonal[pivot];
        this.subtract(x, value, indices, values, starts[pivot], starts[pivot + 1]);
      }
    }
  }

  private subtract(
    x: Float64Array,
    factor: number,
    indices: Int32Array,
    values: Float64Array,
    from: number,
    to: number,
  ): void {
    for (let entry = from; entry < to; entry++) {
      const row = indices[entry];
      const before = x[row];
      if (before === 0) this.mark(row);
      x[row] = before - factor * values[entry];
    }
  }

  private mark(row: number): void {
    const pivot = this.factors.pivotOfRow[row];
    this.marks[pivot >> 5] |= 1 << (pivot & 31);
  }

  private markNonzeros({ indices, count }: WorkVector): void {
    for (let at = 0; at < count; at++) this.mark(indices[at]);
  }

  /** This also wipes the marks. */
  private listMarked(vector: WorkVector): void {
    const { marks } = this;
    const { pivotRows } = this.factors;
    const { values, indices } = vector;
    let count = 0;
    for (let word = 0; word < marks.length; word++) {
      for (let bits = marks[word]; bits !== 0;) {
        const bit = 31 - Math.clz32(bits);
        bits ^= 1 << bit;
        const row = pivotRows[(word << 5) + bit];
        if (Math.abs(values[row]) <= TINY) values[row] = 0;
        else indices[count++] = row;
      }
      marks[word] = 0;
    }
    vector.count = count;
  }
}
