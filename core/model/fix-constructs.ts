import type { Model } from './model';

/**
 * The linear model that is left when each construct stays in the case that `values` are in. An indicator's row holds or
 * has no sides, a semi-continuous variable is 0 or within its bounds, and a set keeps the members that are in use.
 */
export function withConstructsFixed({ constructs, ...model }: Model, values: Float64Array): Model {
  if (constructs === undefined) return model;
  const [columnLower, columnUpper] = [model.columnLower.slice(), model.columnUpper.slice()];
  const [rowLower, rowUpper] = [model.rowLower.slice(), model.rowUpper.slice()];
  for (const column of constructs.semiContinuous) {
    const value = values[column];
    const miss = Math.max(columnLower[column] - value, value - columnUpper[column]);
    const hasGap = columnLower[column] > 0 || columnUpper[column] < 0;
    if (hasGap && Math.abs(value) < miss) columnLower[column] = columnUpper[column] = 0;
  }
  for (const { order, columns } of constructs.sets) {
    const useFrom = (first: number): number =>
      columns.slice(first, first + order).reduce((sum, own) => sum + Math.abs(values[own]), 0);
    const first = columns.reduce((best, _, at) => (useFrom(at) > useFrom(best) ? at : best), 0);
    for (const column of columns.toSpliced(first, order)) {
      columnLower[column] = Math.max(0, columnLower[column]);
      columnUpper[column] = Math.min(0, columnUpper[column]);
    }
  }
  for (const { row } of constructs.indicators)
    [rowLower[row], rowUpper[row]] = [-Infinity, Infinity];
  for (const { row, binary, value } of constructs.indicators) {
    columnLower[binary] = Math.max(columnLower[binary], values[binary]);
    columnUpper[binary] = Math.min(columnUpper[binary], values[binary]);
    if (values[binary] === value)
      [rowLower[row], rowUpper[row]] = [model.rowLower[row], model.rowUpper[row]];
  }
  return { ...model, columnLower, columnUpper, rowLower, rowUpper };
}
