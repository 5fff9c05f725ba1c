import { lineOf } from '../model/sparse-matrix';
import { MASTER } from '../model/parts';
import type { SplitModel } from './decompose';

export interface PartSize {
  readonly columns: number;
  readonly rows: number;
  readonly nonzeros: number;
  /** The master's variables that are in its rows. */
  readonly linked: number;
}

/** The master's first, and then each block's. */
export function sizesOfParts({ model: { matrix, cost }, decomposition }: SplitModel): PartSize[] {
  const { master, blocks, partOfColumn } = decomposition;
  const lastSeenIn = new Int32Array(cost.length).fill(-1);
  return [master, ...blocks].map(({ columns, rows }, part) => {
    let nonzeros = 0;
    let linked = 0;
    for (const row of rows) {
      nonzeros += matrix.starts[row + 1] - matrix.starts[row];
      for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
        const column = matrix.indices[entry];
        if (partOfColumn[column] !== part && lastSeenIn[column] !== part) linked++;
        lastSeenIn[column] = part;
      }
    }
    return { columns: columns.length, rows: rows.length, nonzeros, linked };
  });
}

/** For each part, the number of shared rows that it has columns in. The master has none. */
export function countBudgets({ model, decomposition }: SplitModel): Int32Array {
  const counts = new Int32Array(decomposition.blocks.length + 1);
  for (const row of decomposition.sharedRows)
    for (const part of new Set(
      lineOf(model.matrix, row).indices.map((column) => decomposition.partOfColumn[column]),
    ))
      if (part !== MASTER) counts[part]++;
  return counts;
}
