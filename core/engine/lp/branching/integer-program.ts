import { type Columns, type LinearProgram, plainProgram } from '../../../model/model';
import { findImpliedBounds } from '../../../prepare/implied-bounds';
import type { Limits } from './node';

export type IntegerProgram = LinearProgram & Columns;

export function withinLimits(program: LinearProgram, { lower, upper }: Limits): LinearProgram {
  return plainProgram({ ...program, columnLower: lower, columnUpper: upper });
}

/** Narrows the limits to the integers' bounds that the rows imply. An LP would use a part of an item that no longer fits. */
export function propagate(program: IntegerProgram, limits: Limits): Limits {
  const { matrix, rowLower, rowUpper, isInteger } = program;
  const { lower, upper } = limits;
  const implied = findImpliedBounds({
    matrix,
    rowLower,
    rowUpper,
    isInteger,
    columnLower: lower,
    columnUpper: upper,
  });
  for (let column = 0; column < isInteger.length; column++) {
    if (isInteger[column] === 0) continue;
    lower[column] = implied.columnLower[column];
    upper[column] = implied.columnUpper[column];
  }
  return limits;
}
