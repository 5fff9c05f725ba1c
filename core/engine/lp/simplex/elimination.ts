import type { SparseMatrix } from '../../../model/sparse-matrix';
import { AT_LOWER, BASIC, type Places } from './basis';
import { Lines } from './lines';

/** In `rowCounts`: a row whose slack is basic, and one that has had its pivot. */
const LOOSE = -2;
const DONE = -1;
/** Threshold pivoting: a pivot is at least this share of the largest entry that could be one. */
const LEAST_PIVOT_SHARE = 0.1;
const SMALLEST_PIVOT = 1e-10;
/** What is left of a column after elimination is noise below this share of what it had. */
const NOISE_SHARE = 1e-13;

/** A matrix in both orders. */
export interface TwoWayMatrix {
  readonly byRow: SparseMatrix;
  readonly byColumn: Lines;
}

/**
 * The LU factors of a basis. Rows with a basic slack need no pivot, so only the kernel is
 * eliminated: the basic columns in the other rows. Singletons go first, which is all of a network's
 * basis. The rest, the nucleus, is eliminated column by column, the shortest first (left-looking).
 */
export class Elimination {
  /** One line for each pivot: the multiples of its row that are taken off later rows, */
  readonly lower = new Lines();
  /** and its column's entries in earlier rows. The loose rows come first, with their slacks as pivots. */
  readonly upper = new Lines();
  pivotRows = new Int32Array(0);
  pivotOfRow = new Int32Array(0);
  pivotValues = new Float64Array(0);
  /** For each column, the row of its pivot, or -1. */
  rowOfColumn = new Int32Array(0);
  /** The entries that were touched. */
  effort = 0;

  /** The entries that a row or column has in the part that is not yet eliminated. */
  private rowCounts = new Int32Array(0);
  private columnCounts = new Int32Array(0);
  private stack = new Int32Array(0);
  private order = new Float64Array(0);
  private work = new Float64Array(0);

  /** Where `places` is no basis, it is changed into one: dependent columns leave, and slacks come in. */
  run(matrix: TwoWayMatrix, places: Places): void {
    const rows = matrix.byRow.starts.length - 1;
    const columns = matrix.byColumn.count;
    this.makeRoom(rows, columns);
    do {
      this.count(matrix, places);
      this.takeColumnSingletons(matrix);
      this.takeRowSingletons(matrix, rows);
      this.takeNucleus(matrix, rows, columns);
    } while (this.repair(places, rows, columns));
    this.effort += this.upper.size + this.lower.size + rows + columns;
  }

  private makeRoom(rows: number, columns: number): void {
    if (this.rowOfColumn.length !== columns) {
      this.rowOfColumn = new Int32Array(columns);
      this.columnCounts = new Int32Array(columns);
    }
    if (this.rowCounts.length >= rows && this.stack.length >= columns) return;
    const room = rows + (rows >> 1);
    this.pivotOfRow = new Int32Array(room);
    this.pivotRows = new Int32Array(room);
    this.pivotValues = new Float64Array(room);
    this.rowCounts = new Int32Array(room);
    this.work = new Float64Array(room);
    this.stack = new Int32Array(Math.max(room, columns));
    this.order = new Float64Array(Math.min(columns, 2 * room));
  }

  private count({ byColumn: { starts, indices } }: TwoWayMatrix, places: Places): void {
    const { rowCounts, columnCounts, rowOfColumn } = this;
    const columns = columnCounts.length;
    this.lower.count = this.upper.count = this.effort = 0;
    for (let row = 0; columns + row < places.length; row++) {
      rowCounts[row] = places[columns + row] === BASIC ? LOOSE : 0;
      if (rowCounts[row] === LOOSE) this.closePivot(row, 1, this.lower.open(0), this.upper.open(0));
    }
    for (let column = 0; column < columns; column++) {
      let count = 0;
      if (places[column] === BASIC) {
        for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
          if (rowCounts[indices[entry]] < 0) continue;
          rowCounts[indices[entry]]++;
          count++;
        }
      }
      columnCounts[column] = count;
      rowOfColumn[column] = -1;
    }
  }

  private takeColumnSingletons({ byRow, byColumn }: TwoWayMatrix): void {
    const { rowCounts, columnCounts, stack } = this;
    let height = 0;
    for (let column = 0; column < columnCounts.length; column++)
      if (columnCounts[column] === 1) stack[height++] = column;
    while (height > 0) {
      const column = stack[--height];
      if (columnCounts[column] !== 1) continue;
      let at = byColumn.starts[column];
      while (rowCounts[byColumn.indices[at]] < 0) at++;
      if (Math.abs(byColumn.values[at]) < SMALLEST_PIVOT) continue;
      const row = byColumn.indices[at];
      this.takeSingleton(byColumn, column, row, byColumn.values[at]);
      const { starts, indices } = byRow;
      for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
        const other = indices[entry];
        if (columnCounts[other] > 0 && --columnCounts[other] === 1) stack[height++] = other;
      }
    }
  }

  private takeRowSingletons({ byRow, byColumn }: TwoWayMatrix, rows: number): void {
    const { rowCounts, columnCounts, stack } = this;
    let height = 0;
    for (let row = 0; row < rows; row++) if (rowCounts[row] === 1) stack[height++] = row;
    while (height > 0) {
      const row = stack[--height];
      if (rowCounts[row] !== 1) continue;
      let at = byRow.starts[row];
      while (columnCounts[byRow.indices[at]] === 0) at++;
      if (Math.abs(byRow.values[at]) < SMALLEST_PIVOT) continue;
      const column = byRow.indices[at];
      this.takeSingleton(byColumn, column, row, byRow.values[at]);
      const { starts, indices } = byColumn;
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
        const other = indices[entry];
        if (rowCounts[other] > 0 && --rowCounts[other] === 1) stack[height++] = other;
      }
    }
  }

  /** No earlier pivot changes a singleton's column, so it goes into the factors as it is. */
  private takeSingleton(byColumn: SparseMatrix, column: number, row: number, pivot: number): void {
    const { rowCounts, lower, upper } = this;
    const { starts, indices, values } = byColumn;
    const length = starts[column + 1] - starts[column];
    let lowerEnd = lower.open(length);
    let upperEnd = upper.open(length);
    for (let entry = starts[column], end = entry + length; entry < end; entry++) {
      const other = indices[entry];
      if (rowCounts[other] < 0) {
        upper.indices[upperEnd] = other;
        upper.values[upperEnd++] = values[entry];
      } else if (other !== row) {
        lower.indices[lowerEnd] = other;
        lower.values[lowerEnd++] = values[entry] / pivot;
      }
    }
    this.closePivot(row, pivot, lowerEnd, upperEnd);
    this.retire(column, row);
  }

  private takeNucleus({ byColumn }: TwoWayMatrix, rows: number, columns: number): void {
    const { rowCounts, columnCounts, order, stack: nucleusRows } = this;
    let size = 0;
    for (let column = 0; column < columns && size < order.length; column++)
      if (columnCounts[column] > 0) order[size++] = columnCounts[column] * columns + column;
    if (size === 0) return;
    let height = 0;
    for (let row = 0; row < rows; row++) if (rowCounts[row] >= 0) nucleusRows[height++] = row;
    const first = this.upper.count;
    for (const key of order.subarray(0, size).sort())
      height = this.eliminate(byColumn, key % columns, first, height);
  }

  /** `stack` holds the `height` rows that still lack a pivot. Gives their number afterwards. */
  private eliminate(byColumn: SparseMatrix, column: number, first: number, height: number): number {
    const { rowCounts, lower, upper, work, pivotRows, stack: openRows } = this;
    const { starts, indices, values } = byColumn;
    const room = starts[column + 1] - starts[column] + upper.count - first;
    let upperEnd = upper.open(room);
    let size = 0;
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      const row = indices[entry];
      work[row] = values[entry];
      if (rowCounts[row] === LOOSE) continue;
      size = Math.max(size, Math.abs(values[entry]));
      if (rowCounts[row] > 0) rowCounts[row]--;
    }

    const { starts: lowerStarts, indices: lowerIndices, values: lowerValues } = lower;
    let effort = upper.count - first + 2 * height;
    for (let pivot = first, count = upper.count; pivot < count; pivot++) {
      const row = pivotRows[pivot];
      const value = work[row];
      if (value === 0) continue;
      work[row] = 0;
      upper.indices[upperEnd] = row;
      upper.values[upperEnd++] = value;
      const end = lowerStarts[pivot + 1];
      effort += end - lowerStarts[pivot];
      for (let entry = lowerStarts[pivot]; entry < end; entry++)
        work[lowerIndices[entry]] -= lowerValues[entry] * value;
    }
    this.effort += effort;
    // What is left in rows that are done belongs to singletons and slacks.
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      const row = indices[entry];
      if (rowCounts[row] >= 0 || work[row] === 0) continue;
      upper.indices[upperEnd] = row;
      upper.values[upperEnd++] = work[row];
      work[row] = 0;
    }

    const at = this.choosePivot(height, Math.max(SMALLEST_PIVOT, NOISE_SHARE * size));
    if (at < 0) {
      for (let index = 0; index < height; index++) work[openRows[index]] = 0;
      return height;
    }
    const row = openRows[at];
    const pivot = work[row];
    work[row] = 0;
    openRows[at] = openRows[--height];
    let lowerEnd = lower.open(height);
    for (let index = 0; index < height; index++) {
      const other = openRows[index];
      if (work[other] === 0) continue;
      lower.indices[lowerEnd] = other;
      lower.values[lowerEnd++] = work[other] / pivot;
      work[other] = 0;
    }
    this.closePivot(row, pivot, lowerEnd, upperEnd);
    this.retire(column, row);
    return height;
  }

  /** Of the entries that are large enough, the one in the shortest row, which spreads the least. */
  private choosePivot(height: number, smallest: number): number {
    const { rowCounts, work, stack: openRows } = this;
    let largest = 0;
    for (let index = 0; index < height; index++)
      largest = Math.max(largest, Math.abs(work[openRows[index]]));
    if (!(largest >= smallest)) return -1;
    let best = -1;
    let bestScore = Infinity;
    for (let index = 0; index < height; index++) {
      const share = Math.abs(work[openRows[index]]) / largest;
      if (share < LEAST_PIVOT_SHARE) continue;
      const score = rowCounts[openRows[index]] - share;
      if (score >= bestScore) continue;
      best = index;
      bestScore = score;
    }
    return best;
  }

  private closePivot(row: number, pivot: number, lowerEnd: number, upperEnd: number): void {
    const { count } = this.upper;
    this.pivotRows[count] = row;
    this.pivotValues[count] = pivot;
    this.pivotOfRow[row] = count;
    this.lower.close(lowerEnd);
    this.upper.close(upperEnd);
  }

  private retire(column: number, row: number): void {
    this.rowCounts[row] = DONE;
    this.columnCounts[column] = 0;
    this.rowOfColumn[column] = row;
  }

  /** Returns true if a row has been loosened, so that the factors no longer hold. */
  private repair(places: Places, rows: number, columns: number): boolean {
    for (let column = 0; column < columns; column++)
      if (places[column] === BASIC && this.rowOfColumn[column] < 0) places[column] = AT_LOWER;
    let hasLoosened = false;
    for (let row = 0; row < rows; row++) {
      if (this.rowCounts[row] < 0) continue;
      places[columns + row] = BASIC;
      hasLoosened = true;
    }
    return hasLoosened;
  }
}
