import type { Model } from './model';

/** A copy of a solver's values, within the bounds and with the integers rounded. */
export function tidyValues(
  values: Float64Array,
  columns: Pick<Model, 'isInteger' | 'columnLower' | 'columnUpper'>,
): Float64Array {
  return columns.columnLower.map((lower, column) => {
    const value = columns.isInteger[column] ? Math.round(values[column]) : values[column];
    return Math.min(Math.max(value, lower), columns.columnUpper[column]) + 0;
  });
}
