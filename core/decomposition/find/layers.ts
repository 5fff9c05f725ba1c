import { Int32List } from '../../model/growing-arrays';
import type { Graph } from './graph';

/** Columns that rows join. */
export interface Piece {
  readonly columns: number;
  /** The row that is furthest from where the piece was entered: an end, if it is a chain. */
  readonly farthestRow: number;
  /** How many layers away that is. */
  readonly depth: number;
}

/** Breadth-first searches through the columns that are not in the master. Layer d is the rows at d steps from the start. */
export class Layers {
  /** For a row of the latest search. */
  readonly depthOfRow: Int32Array;
  /** The rows of the latest search. Layer d starts at `layerStarts.items[d]`. */
  readonly rows: Int32Array;
  readonly layerStarts = new Int32List();
  /** For each layer, the number of columns that it is the first to hold. */
  readonly widths = new Int32List();
  /** The number of the latest search that met each. */
  private readonly searchOfRow: Int32Array;
  private readonly searchOfColumn: Int32Array;
  private searches = 0;

  constructor(
    readonly graph: Graph,
    readonly isInMaster: Uint8Array,
  ) {
    const rowCount = graph.byRow.starts.length - 1;
    this.depthOfRow = new Int32Array(rowCount);
    this.rows = new Int32Array(rowCount);
    this.searchOfRow = new Int32Array(rowCount);
    this.searchOfColumn = new Int32Array(isInMaster.length);
  }

  /** The pieces that these rows are in, each once. */
  piecesAround(rows: Iterable<number>): Piece[] {
    const before = this.searches;
    const pieces: Piece[] = [];
    for (const row of rows) {
      if (this.searchOfRow[row] > before) continue;
      const piece = this.searchFrom(row);
      if (piece.columns > 0) pieces.push(piece);
    }
    return pieces;
  }

  searchFrom(start: number): Piece {
    const { rows, depthOfRow, searchOfRow, searchOfColumn, isInMaster, layerStarts, widths } = this;
    const { starts: rowStarts, indices: columnsOfRows } = this.graph.byRow;
    const { starts: columnStarts, indices: rowsOfColumns } = this.graph.byColumn;
    const search = ++this.searches;
    layerStarts.length = widths.length = 0;
    rows[0] = start;
    depthOfRow[start] = 0;
    searchOfRow[start] = search;
    let [size, columns] = [1, 0];
    for (let head = 0; head < size;) {
      layerStarts.push(head);
      const columnsBefore = columns;
      for (const end = size; head < end; head++) {
        const row = rows[head];
        for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
          const column = columnsOfRows[entry];
          if (isInMaster[column] || searchOfColumn[column] === search) continue;
          searchOfColumn[column] = search;
          columns++;
          for (let other = columnStarts[column]; other < columnStarts[column + 1]; other++) {
            const next = rowsOfColumns[other];
            if (searchOfRow[next] === search) continue;
            searchOfRow[next] = search;
            depthOfRow[next] = layerStarts.length;
            rows[size++] = next;
          }
        }
      }
      widths.push(columns - columnsBefore);
    }
    layerStarts.push(size);
    return { columns, farthestRow: rows[size - 1], depth: widths.length };
  }
}
