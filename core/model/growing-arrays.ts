import type { SparseMatrix } from './sparse-matrix';

const FIRST_CAPACITY = 8;

// Two classes instead of one generic class: each then sees a single array type, which keeps
// `push` fast in the readers' inner loops.

export class Float64List {
  /** Valid below `length`. Replaced when the list grows, so do not keep it across a `push`. */
  items: Float64Array<ArrayBuffer>;
  length = 0;

  constructor(capacity = 0) {
    this.items = new Float64Array(Math.max(capacity, FIRST_CAPACITY));
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  toArray(): Float64Array {
    return this.items.slice(0, this.length);
  }
}

export class Int32List {
  /** Valid below `length`. Replaced when the list grows, so do not keep it across a `push`. */
  items: Int32Array<ArrayBuffer>;
  length = 0;

  constructor(capacity = 0) {
    this.items = new Int32Array(Math.max(capacity, FIRST_CAPACITY));
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  toArray(): Int32Array {
    return this.items.slice(0, this.length);
  }
}

/** Builds a sparse matrix one line at a time. */
export class MatrixBuilder {
  readonly indices: Int32List;
  readonly values: Float64List;
  private readonly starts: Int32List;

  /** It has room for so many lines and entries before it must grow. */
  constructor(lines = 0, entries = 0) {
    this.indices = new Int32List(entries);
    this.values = new Float64List(entries);
    this.starts = new Int32List(lines + 1);
    this.starts.push(0);
  }

  /** The position of the first entry of the line being written. */
  get lineStart(): number {
    return this.starts.items[this.starts.length - 1];
  }

  add(index: number, value: number): void {
    this.indices.push(index);
    this.values.push(value);
  }

  /** Closes the line, leaving out its zeros. */
  endLine(): void {
    const indices = this.indices.items;
    const values = this.values.items;
    let kept = this.lineStart;
    for (let entry = kept; entry < this.values.length; entry++) {
      if (values[entry] === 0) continue;
      indices[kept] = indices[entry];
      values[kept++] = values[entry];
    }
    this.indices.length = this.values.length = kept;
    this.starts.push(kept);
  }

  discardLine(): void {
    this.indices.length = this.values.length = this.lineStart;
  }

  /** Where `index` is in the open line, given where it was last written; otherwise -1. */
  findInLine(index: number, lastPosition: number): number {
    const isInLine = lastPosition >= this.lineStart && lastPosition < this.indices.length;
    return isInLine && this.indices.items[lastPosition] === index ? lastPosition : -1;
  }

  toMatrix(): SparseMatrix {
    return {
      starts: this.starts.toArray(),
      indices: this.indices.toArray(),
      values: this.values.toArray(),
    };
  }
}
