import type { Model } from '../../model/model';
import { groupByPart } from '../../model/parts';
import { type SparseMatrix, transpose } from '../../model/sparse-matrix';

/** Which rows hold which columns. Rows that may be shared out join nothing, so they have no entries in `byColumn`. */
export interface Graph {
  readonly byRow: SparseMatrix;
  readonly byColumn: SparseMatrix;
  /** In rising order. */
  readonly spanningRows: Int32Array;
}

export function graphOf({ matrix, cost }: Model, spanningRows: Int32Array): Graph {
  const byRow = withEmptyLines(matrix, spanningRows);
  return { byRow, byColumn: transpose(byRow, cost.length), spanningRows };
}

/** Members by falling size. Equal ones keep their order. */
export function byFallingSize(sizes: Int32Array): Int32Array {
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  return groupByPart(
    sizes.map((size) => largest - size),
    largest + 1,
  ).members;
}

/** The counts of first members, up to `most`, after which the size halves from one to the next. */
export function countsBeforeGaps(order: Int32Array, sizes: Int32Array, most: number): number[] {
  const counts: number[] = [];
  for (let count = 1; count <= most && count < order.length; count++)
    if (sizes[order[count]] > 0 && sizes[order[count - 1]] >= 2 * sizes[order[count]])
      counts.push(count);
  return counts;
}

function withEmptyLines(matrix: SparseMatrix, lines: Int32Array): SparseMatrix {
  if (lines.length === 0) return matrix;
  const starts = new Int32Array(matrix.starts.length);
  const indices = new Int32Array(matrix.indices.length);
  let size = 0;
  for (let line = 0, next = 0; line + 1 < starts.length; line++) {
    if (next < lines.length && lines[next] === line) next++;
    else
      for (let entry = matrix.starts[line]; entry < matrix.starts[line + 1]; entry++)
        indices[size++] = matrix.indices[entry];
    starts[line + 1] = size;
  }
  return { starts, indices: indices.subarray(0, size), values: new Float64Array(size).fill(1) };
}
