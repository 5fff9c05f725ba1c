import { AccurateSum } from './accurate-sum';
import type { Columns, Rows } from './model';
import { lineOf, rangeOfSizes, type SparseVector } from './sparse-matrix';
import { TOLERANCES } from './tolerances';

/** A one-sided row's coefficients and side with no needlessly large big-M, if it has one. */
export function tightenRow(
  model: Columns & Rows,
  row: number,
): { values: Float64Array; side: number } | undefined {
  const sign = model.rowLower[row] === -Infinity ? 1 : -1;
  if ((sign < 0 && model.rowUpper[row] < Infinity) || !mayBeTightened(model, row, sign))
    return undefined;
  const tightened = tighten(
    lineOf(model.matrix, row, sign),
    sign > 0 ? model.rowUpper[row] : -model.rowLower[row],
    model,
  );
  return (
    tightened && {
      values: tightened.values.map((value) => sign * value),
      side: sign * tightened.limit + 0,
    }
  );
}

/** A quick look that allocates nothing, because most rows of a large model have nothing to tighten. */
function mayBeTightened(model: Columns & Rows, row: number, sign: number): boolean {
  const {
    matrix: { starts, indices, values },
    columnLower,
    columnUpper,
    isInteger,
  } = model;
  let excess = sign > 0 ? -model.rowUpper[row] : model.rowLower[row];
  let largestOfIntegers = 0;
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
    const column = indices[entry];
    const value = sign * values[entry];
    excess += value * (value > 0 ? columnUpper[column] : columnLower[column]);
    if (isInteger[column]) largestOfIntegers = Math.max(largestOfIntegers, Math.abs(value));
  }
  return largestOfIntegers > Math.max(0, excess);
}

/**
 * Shrinks the coefficients of integers in `terms · x <= limit`, keeping its meaning at integer points.
 *
 * Let `excess` be the most by which the terms can pass the limit. One step of an integer away from
 * the bound where they are largest need take off no more than `excess`. This turns `1e9 x >= 5`
 * into `5 x >= 5`, which a solver cannot meet with x = 1e-8.
 */
export function tighten(
  { indices, values }: SparseVector,
  limit: number,
  columns: Columns,
): { values: Float64Array; limit: number } | undefined {
  const worstValue = (entry: number): number =>
    (values[entry] > 0 ? columns.columnUpper : columns.columnLower)[indices[entry]];
  const sum = new AccurateSum().add(-limit);
  for (let entry = 0; entry < indices.length; entry++) sum.add(values[entry], worstValue(entry));
  const excess = sum.value;
  // The floors keep rounding noise in `excess` from becoming a coefficient.
  const cap = Math.max(
    excess,
    TOLERANCES.cancellation * rangeOfSizes(values).largest,
    TOLERANCES.feasibility,
  );
  const isTooLarge = (value: number, entry: number): boolean =>
    columns.isInteger[indices[entry]] === 1 && Math.abs(value) > cap;
  if (!(excess > 0) || !values.some(isTooLarge)) return undefined;

  const newLimit = new AccurateSum().add(limit);
  const tightened = values.map((value, entry) => {
    if (!isTooLarge(value, entry)) return value;
    newLimit.add(-value, worstValue(entry)).add(Math.sign(value) * cap, worstValue(entry));
    return Math.sign(value) * cap;
  });
  return { values: tightened, limit: newLimit.value };
}
