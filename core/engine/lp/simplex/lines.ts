import type { SparseMatrix } from '../../../model/sparse-matrix';

const FIRST_LINES = 8;
const FIRST_ENTRIES = 32;

interface PivotOrder {
  readonly pivotRows: Int32Array;
  readonly pivotOfRow: Int32Array;
}

/** Sparse lines that are written one after the other, in arrays that outlive many factorisations. */
export class Lines {
  starts = new Int32Array(FIRST_LINES + 1);
  indices = new Int32Array(FIRST_ENTRIES);
  values = new Float64Array(FIRST_ENTRIES);
  count = 0;

  /** The entries of all the lines. */
  get size(): number {
    return this.starts[this.count];
  }

  /** Makes room for a line of at most so many entries, and gives the place of its first. It may replace the arrays. */
  open(mostEntries: number): number {
    const { size } = this;
    this.reserve(this.count + 1, size + mostEntries);
    return size;
  }

  close(end: number): void {
    this.starts[++this.count] = end;
  }

  /** Turns rows into columns. With `order`, both have a line for each pivot, and their entries name rows. */
  setTransposed(other: SparseMatrix, size: number, count: number, order?: PivotOrder): this {
    this.reserve(count + 1, size);
    this.count = count;
    const { starts, indices, values } = this;
    const lineOf = (entry: number): number =>
      order === undefined ? other.indices[entry] : order.pivotOfRow[other.indices[entry]];
    starts.fill(0, 0, count + 2);
    for (let entry = 0; entry < size; entry++) starts[lineOf(entry) + 2]++;
    for (let line = 2; line <= count; line++) starts[line] += starts[line - 1];
    for (let line = 0, entry = 0; entry < size; line++) {
      const index = order === undefined ? line : order.pivotRows[line];
      for (const end = other.starts[line + 1]; entry < end; entry++) {
        const target = starts[lineOf(entry) + 1]++;
        indices[target] = index;
        values[target] = other.values[entry];
      }
    }
    return this;
  }

  private reserve(lines: number, entries: number): void {
    if (lines >= this.starts.length) {
      const starts = new Int32Array(Math.max(lines + 1, 2 * this.starts.length));
      starts.set(this.starts);
      this.starts = starts;
    }
    if (entries <= this.indices.length) return;
    const indices = new Int32Array(Math.max(entries, 2 * this.indices.length));
    const values = new Float64Array(indices.length);
    indices.set(this.indices);
    values.set(this.values);
    this.indices = indices;
    this.values = values;
  }
}
