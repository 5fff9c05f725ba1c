import type { Model } from '../model/model';
import { TOLERANCES } from '../model/tolerances';

/** One column or one row that is impossible by itself. HiGHS gives no proof for these. */
export function findImpossible({
  columnLower,
  columnUpper,
  rowLower,
  rowUpper,
  matrix: { starts },
}: Model): { column: number } | { row: number } | undefined {
  const column = columnLower.findIndex((lower, index) => lower > columnUpper[index]);
  if (column >= 0) return { column };
  const row = rowLower.findIndex(
    (lower, index) =>
      lower > rowUpper[index] ||
      (starts[index] === starts[index + 1] &&
        Math.max(lower, -rowUpper[index]) > TOLERANCES.linearSolver),
  );
  return row < 0 ? undefined : { row };
}
