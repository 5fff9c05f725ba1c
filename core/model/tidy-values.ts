import type { Columns, LinearProgram } from './model';
import { shortLivedCopy } from './short-lived';
import { TOLERANCES } from './tolerances';

/** A copy of a solver's values, within the bounds and with the integers rounded. */
export function tidyValues(
  values: Float64Array,
  { columnLower, columnUpper, isInteger }: Omit<Columns, 'isInteger'> & Partial<Columns>,
): Float64Array {
  const tidy = new Float64Array(columnLower.length);
  for (let column = 0; column < tidy.length; column++) {
    const value = isInteger?.[column] ? Math.round(values[column]) : values[column];
    tidy[column] = Math.min(Math.max(value, columnLower[column]), columnUpper[column]) + 0;
  }
  return tidy;
}

/**
 * The values, with those that are only rounding noise away from their cheaper bound put onto it. A
 * shortage of 1e-13 is nothing, but at a penalty of 1e9 it would show in the objective. Gives the
 * same array if there are none.
 */
export function withoutDust(
  values: Float64Array,
  { cost, columnLower, columnUpper }: LinearProgram,
): Float64Array {
  let clean = values;
  for (let column = 0; column < values.length; column++) {
    const bound = cost[column] > 0 ? columnLower[column] : columnUpper[column];
    const distance = Math.abs(values[column] - bound);
    if (cost[column] === 0 || distance === 0 || distance > TOLERANCES.dust) continue;
    if (clean === values) clean = shortLivedCopy(values);
    clean[column] = bound + 0;
  }
  return clean;
}
