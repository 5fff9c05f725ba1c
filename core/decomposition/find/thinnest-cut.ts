import type { Layers } from './layers';

const NONE = -1;

/**
 * Finds the fewest columns that separate one layer from a later one. By Menger's theorem they are as
 * many as the paths between the layers that share no column, which are found one by one (Ford and
 * Fulkerson). A path goes from row to row, through a column that both hold.
 */
export class CutFinder {
  /** For a column on a path, the rows before and after it. */
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  /** How the latest search reached each row. */
  private readonly previousRow: Int32Array;
  private readonly viaColumn: Int32Array;
  private readonly searchOfRow: Int32Array;
  /** The latest search that reached all of a column's rows. */
  private readonly searchOfColumn: Int32Array;
  private readonly queue: Int32Array;
  private searches = 0;

  constructor(
    private readonly layers: Layers,
    /** How many entries all its searches together may visit. */
    private effortLeft: number,
  ) {
    const [rows, columns] = [layers.rows.length, layers.isInMaster.length];
    this.before = new Int32Array(columns).fill(NONE);
    this.after = new Int32Array(columns).fill(NONE);
    this.previousRow = new Int32Array(rows);
    this.viaColumn = new Int32Array(rows);
    this.searchOfRow = new Int32Array(rows);
    this.searchOfColumn = new Int32Array(columns);
    this.queue = new Int32Array(rows);
  }

  /** For layers of the latest search. Gives nothing if the cut has more than `most` columns, or the effort is spent. */
  between(first: number, last: number, most: number): number[] | undefined {
    const { before, after, searchOfRow } = this;
    const touched = new Set<number>();
    let cut: number[] | undefined;
    for (let paths = 0; cut === undefined && paths <= most && this.effortLeft > 0; paths++) {
      const end = this.findPath(first, last);
      if (end !== NONE) this.addPath(end, touched);
      else {
        const isReached = (row: number): boolean =>
          searchOfRow[row] === this.searches || this.layers.depthOfRow[row] < first;
        cut = [...touched].filter(
          (column) =>
            before[column] !== NONE && isReached(before[column]) && !isReached(after[column]),
        );
      }
    }
    for (const column of touched) before[column] = after[column] = NONE;
    return cut;
  }

  /** Gives the row of the last layer that it reaches. It may go back along earlier paths, and so reroute them. */
  private findPath(first: number, last: number): number {
    const { before, after, previousRow, viaColumn, searchOfRow, searchOfColumn, queue } = this;
    const { graph, depthOfRow, isInMaster, rows, layerStarts } = this.layers;
    const { byRow, byColumn } = graph;
    const search = ++this.searches;
    let size = 0;
    const reach = (row: number, from: number, column: number): void => {
      if (searchOfRow[row] === search || depthOfRow[row] < first) return;
      searchOfRow[row] = search;
      previousRow[row] = from;
      viaColumn[row] = column;
      queue[size++] = row;
    };
    for (let at = layerStarts.items[first]; at < layerStarts.items[first + 1]; at++)
      reach(rows[at], NONE, NONE);

    for (let head = 0; head < size; head++) {
      const row = queue[head];
      if (depthOfRow[row] >= last) return row;
      for (let entry = byRow.starts[row]; entry < byRow.starts[row + 1]; entry++) {
        const column = byRow.indices[entry];
        if (isInMaster[column] || searchOfColumn[column] === search) continue;
        if (before[column] !== NONE && after[column] !== row) {
          reach(before[column], row, column);
          continue;
        }
        searchOfColumn[column] = search;
        this.effortLeft -= byColumn.starts[column + 1] - byColumn.starts[column];
        for (let other = byColumn.starts[column]; other < byColumn.starts[column + 1]; other++)
          reach(byColumn.indices[other], row, column);
      }
    }
    return NONE;
  }

  private addPath(end: number, touched: Set<number>): void {
    const { before, after, previousRow, viaColumn } = this;
    for (let row = end; previousRow[row] !== NONE; row = previousRow[row]) {
      const [from, column] = [previousRow[row], viaColumn[row]];
      touched.add(column);
      if (before[column] === NONE) [before[column], after[column]] = [from, row];
      else if (after[column] !== from) before[column] = from;
      else if (before[column] === row) before[column] = after[column] = NONE;
      else after[column] = row;
    }
  }
}
