import type { Rows } from './model';
import { TOLERANCES } from './tolerances';

/** The distance to a row's nearer side, without its rounding noise. Gives nothing if the row has no side, or a value is unknown. */
export function slackOfRow(
  { matrix, rowLower, rowUpper }: Rows,
  row: number,
  values: Float64Array,
): number | undefined {
  let [activity, size] = [0, 1];
  for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
    const term = matrix.values[entry] * values[matrix.indices[entry]];
    activity += term;
    size = Math.max(size, Math.abs(term));
  }
  const slack = Math.min(activity - rowLower[row], rowUpper[row] - activity);
  if (!Number.isFinite(slack)) return undefined;
  return slack <= TOLERANCES.strictSolver * size ? 0 : slack;
}
