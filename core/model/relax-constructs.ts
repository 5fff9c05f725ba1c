import type { Model } from './model';

/** The rows and bounds that hold whatever the constructs do. */
export function relaxConstructs({ constructs, ...model }: Model): Model {
  if (constructs === undefined) return model;
  const [columnLower, columnUpper] = [model.columnLower.slice(), model.columnUpper.slice()];
  const [rowLower, rowUpper] = [model.rowLower.slice(), model.rowUpper.slice()];
  for (const column of constructs.semiContinuous) {
    columnLower[column] = Math.min(0, columnLower[column]);
    columnUpper[column] = Math.max(0, columnUpper[column]);
  }
  for (const { row } of constructs.indicators)
    [rowLower[row], rowUpper[row]] = [-Infinity, Infinity];
  return { ...model, columnLower, columnUpper, rowLower, rowUpper };
}
