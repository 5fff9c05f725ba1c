import type { Model } from '../../model/model';
import { lineOf, lineTimes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';

/** The binary of a set's last pair is also in a row that comes before its own. */
const PASSES = 2;

/**
 * Sets, indicators and semi-continuous variables add binaries and slacks from `firstAdded` on, which no
 * solution names. This raises them from 0 until the model's own values are allowed, as far as that can be.
 */
export function withConstructValues(
  model: Model,
  given: Float64Array,
  firstAdded: number,
): Float64Array {
  const { matrix, rowLower, rowUpper, columnUpper, isInteger, switches = [] } = model;
  const values = given.slice();
  for (const { binary, value, column, way } of switches)
    if (binary >= firstAdded && way * values[column] > TOLERANCES.feasibility)
      values[binary] = 1 - value;
  for (let pass = 0; pass < PASSES; pass++) {
    rowLower.forEach((lower, row) => {
      const activity = lineTimes(matrix, row, values);
      const lack = Math.min(Math.max(activity, lower), rowUpper[row]) - activity;
      if (Math.abs(lack) <= TOLERANCES.feasibility) return;
      const { indices, values: coefficients } = lineOf(matrix, row);
      // Of a member's two pairs in an SOS2, the later one opens the next member too.
      const entry = indices.findLastIndex(
        (column, at) =>
          column >= firstAdded &&
          coefficients[at] * lack > 0 &&
          values[column] < columnUpper[column],
      );
      if (entry < 0) return;
      const column = indices[entry];
      values[column] += isInteger[column] ? 1 : lack / coefficients[entry];
    });
  }
  return values;
}
