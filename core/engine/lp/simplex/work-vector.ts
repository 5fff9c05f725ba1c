/** A vector in full, with a list of the entries that may be other than 0. Work on it then follows its nonzeros. */
export class WorkVector {
  readonly values: Float64Array;
  readonly indices: Int32Array;
  count = 0;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.indices = new Int32Array(size);
  }

  clear(): this {
    const { values, indices } = this;
    for (let at = 0; at < this.count; at++) values[indices[at]] = 0;
    this.count = 0;
    return this;
  }

  /** For an entry that is not yet listed. */
  put(index: number, value: number): void {
    this.values[index] = value;
    this.indices[this.count++] = index;
  }

  /** Call after writing into the first `size` values directly. */
  listNonzeros(size: number): this {
    const { values, indices } = this;
    let count = 0;
    for (let index = 0; index < size; index++) if (values[index] !== 0) indices[count++] = index;
    this.count = count;
    return this;
  }
}
