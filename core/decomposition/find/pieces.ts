import type { SparseMatrix } from '../../model/sparse-matrix';
import { DisjointSets } from '../disjoint-sets';
import type { Graph } from './graph';

/** The blocks that some of a model's columns form, kept up to date as more are added. Sizes count columns. */
export class Pieces {
  largest = 0;
  private readonly byColumn: SparseMatrix;
  private readonly rows: DisjointSets;
  /** By leading row. */
  private readonly sizes: Int32Array;

  constructor({ byRow, byColumn }: Graph) {
    this.byColumn = byColumn;
    this.rows = new DisjointSets(byRow.starts.length - 1);
    this.sizes = new Int32Array(byRow.starts.length - 1);
  }

  add(column: number): void {
    const { rows, sizes } = this;
    const { starts, indices } = this.byColumn;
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
    if (size > this.largest) this.largest = size;
  }

  /** Whether a column is in one piece, or joins several into less than the largest. */
  fitsIn(column: number): boolean {
    const { starts, indices } = this.byColumn;
    const leaders: number[] = [];
    let size = 0;
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      const leader = this.rows.leaderOf(indices[entry]);
      if (this.sizes[leader] === 0 || leaders.includes(leader)) continue;
      size += this.sizes[leader];
      if (leaders.push(leader) > 1 && size >= this.largest) return false;
    }
    return leaders.length > 0;
  }
}
