import type { Model } from '../../model/model';
import type { SparseMatrix } from '../../model/sparse-matrix';
import { DisjointSets } from '../disjoint-sets';

/** The blocks that some of a model's columns form, kept up to date as more are added. Sizes count columns. */
export class Pieces {
  largest = 0;
  /** A row of the largest piece. */
  rowOfLargest = -1;
  readonly hasColumn: Uint8Array;
  private readonly rows: DisjointSets;
  /** By leading row. */
  private readonly sizes: Int32Array;

  constructor(
    model: Model,
    private readonly byColumn: SparseMatrix,
  ) {
    this.hasColumn = new Uint8Array(model.cost.length);
    this.rows = new DisjointSets(model.rowLower.length);
    this.sizes = new Int32Array(model.rowLower.length);
  }

  static of(model: Model, byColumn: SparseMatrix, columns: Int32Array): Pieces {
    const pieces = new Pieces(model, byColumn);
    for (const column of columns) pieces.add(column);
    return pieces;
  }

  add(column: number): void {
    const { rows, sizes } = this;
    const { starts, indices } = this.byColumn;
    this.hasColumn[column] = 1;
    if (starts[column] === starts[column + 1]) return;
    const first = indices[starts[column]];
    let size = 1;
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      const leader = rows.leaderOf(indices[entry]);
      size += sizes[leader];
      sizes[leader] = 0;
      rows.join(first, leader);
    }
    sizes[rows.leaderOf(first)] = size;
    if (size > this.largest) [this.largest, this.rowOfLargest] = [size, first];
  }

  /** The sizes of the pieces that these rows are in. */
  sizesAround(rows: Int32Array): number[] {
    const leaders = new Set(rows.map((row) => this.rows.leaderOf(row)));
    return Array.from(leaders, (leader) => this.sizes[leader]).filter((size) => size > 0);
  }
}
