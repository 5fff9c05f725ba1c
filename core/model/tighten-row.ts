import { AccurateSum } from './accurate-sum';
import { sumUp, UpperSum } from './directed-rounding';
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
 * Coefficient tightening (Savelsbergh 1994) of `terms · x <= limit`. It turns `1e9 x >= 5` into `5 x >= 5`, which a solver
 * cannot meet with x = 1e-8.
 *
 * Let w be the bounds at which the terms are largest. While the integers with large coefficients are at w, the other
 * terms may be at most  room = limit - Σ a w,  and they are never more than `most`. One step of an integer away from w
 * need only make up the difference, so with  cap = most - room  the row becomes
 *
 *   Σ ±cap (x - w) + the other terms <= room.
 *
 * All three are rounded up, so no solution is lost, and a side of 0 stays 0.
 */
export function tighten(
  { indices, values }: SparseVector,
  limit: number,
  columns: Columns,
): { values: Float64Array; limit: number } | undefined {
  const worstValue = (entry: number): number =>
    (values[entry] > 0 ? columns.columnUpper : columns.columnLower)[indices[entry]];
  const excess = new AccurateSum().add(-limit);
  for (let entry = 0; entry < indices.length; entry++) excess.add(values[entry], worstValue(entry));
  // The floors keep rounding noise from becoming a coefficient.
  const leastCap = Math.max(
    TOLERANCES.cancellation * rangeOfSizes(values).largest,
    TOLERANCES.feasibility,
  );
  const largestKept = Math.max(excess.value, leastCap);
  const isTooLarge = (value: number, entry: number): boolean =>
    columns.isInteger[indices[entry]] === 1 && Math.abs(value) > largestKept;
  if (!(excess.value > TOLERANCES.rounding * excess.magnitude) || !values.some(isTooLarge))
    return undefined;

  const [roomSum, most] = [new UpperSum().addWritten(limit), new UpperSum()];
  values.forEach((value, entry) => {
    if (isTooLarge(value, entry)) roomSum.addWritten(-value, worstValue(entry));
    else most.addWritten(value, worstValue(entry));
  });
  const room = roomSum.value;
  const cap = Math.max(sumUp(most.value, -room), leastCap);
  const newLimit = new UpperSum().add(room);
  const tightened = values.map((value, entry) => {
    if (!isTooLarge(value, entry)) return value;
    newLimit.add(Math.sign(value) * cap, worstValue(entry));
    return Math.sign(value) * cap;
  });
  return { values: tightened, limit: newLimit.value };
}
