import type { SparseMatrix } from '../model/sparse-matrix';

const PASSES = 8;

/** Exponents of 2, not yet rounded. */
export interface Balance {
  readonly rowPowers: Float64Array;
  readonly columnPowers: Float64Array;
}

/**
 * Geometric scaling (Curtis and Reid 1972): powers ρ and γ that make Σ (log₂|a[i][j]| + ρ[i] + γ[j])²
 * small, by solving for the rows and the columns in turn. The entries of `isLeftOut` columns do not count.
 */
export function balanceMatrix(
  { starts, indices, values }: SparseMatrix,
  columnCount: number,
  isLeftOut: Uint8Array = new Uint8Array(columnCount),
): Balance {
  const logs = values.map((value) => Math.log2(Math.abs(value)));
  const rowPowers = new Float64Array(starts.length - 1);
  const columnPowers = new Float64Array(columnCount);
  const sums = new Float64Array(columnCount);
  const counts = new Int32Array(columnCount);
  for (const column of indices) counts[column]++;
  for (let pass = 0; pass < PASSES; pass++) {
    sums.fill(0);
    for (let row = 0; row < rowPowers.length; row++) {
      let sum = 0;
      let count = 0;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        if (isLeftOut[indices[entry]]) continue;
        sum += logs[entry] + columnPowers[indices[entry]];
        count++;
      }
      rowPowers[row] = count > 0 ? -sum / count : 0;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++)
        sums[indices[entry]] += logs[entry] + rowPowers[row];
    }
    for (let column = 0; column < columnCount; column++)
      if (!isLeftOut[column] && counts[column] > 0)
        columnPowers[column] = -sums[column] / counts[column];
  }
  return { rowPowers, columnPowers };
}
