import { hasUnboundedIntegers, type Model } from '../model/model';
import { TOLERANCES } from '../model/tolerances';

const MOST_PASSES = 20;
/** A larger bound would help no search, and would bring large numbers into the master. */
const LARGEST_USEFUL_BOUND = 1e7;

/**
 * Gives unbounded integers the finite bounds that the rows imply. A master does not see the blocks'
 * rows, and every search over its integers is quicker and safer when they are bounded.
 */
export function withImpliedIntegerBounds(problem: Model): Model {
  if (!hasUnboundedIntegers(problem)) return problem;
  const lower = problem.columnLower.slice();
  const upper = problem.columnUpper.slice();
  for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
    hasChanged = false;
    for (let row = 0; row < problem.rowLower.length; row++) {
      if (boundFromRow(problem, row, 1, problem.rowUpper[row], lower, upper)) hasChanged = true;
      if (boundFromRow(problem, row, -1, -problem.rowLower[row], lower, upper)) hasChanged = true;
    }
  }
  const pick =
    (implied: Float64Array, round: (value: number) => number) => (own: number, column: number) =>
      problem.isInteger[column] && Math.abs(implied[column]) <= LARGEST_USEFUL_BOUND
        ? round(implied[column]) + 0
        : own;
  return {
    ...problem,
    columnLower: problem.columnLower.map(pick(lower, Math.ceil)),
    columnUpper: problem.columnUpper.map(pick(upper, Math.floor)),
  };
}

/**
 * From Σ a x <= limit, with a = sign × the row:  a[j] x[j] <= limit - the least that the other terms
 * can be. Only infinite bounds are replaced. Returns true if one was.
 */
function boundFromRow(
  { matrix }: Model,
  row: number,
  sign: number,
  limit: number,
  lower: Float64Array,
  upper: Float64Array,
): boolean {
  if (limit === Infinity) return false;
  const { starts, indices, values } = matrix;
  const leastTerm = (entry: number): number =>
    sign * values[entry] * (sign * values[entry] > 0 ? lower : upper)[indices[entry]];
  let least = 0;
  let magnitude = Math.max(1, Math.abs(limit));
  let unlimitedEntry = -1;
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
    const term = leastTerm(entry);
    if (term === -Infinity) {
      if (unlimitedEntry >= 0) return false;
      unlimitedEntry = entry;
    } else {
      least += term;
      magnitude += Math.abs(term);
    }
  }

  let hasChanged = false;
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
    const value = sign * values[entry];
    const side = value > 0 ? upper : lower;
    if (Number.isFinite(side[indices[entry]]) || (unlimitedEntry >= 0 && entry !== unlimitedEntry))
      continue;
    const others = unlimitedEntry >= 0 ? least : least - leastTerm(entry);
    side[indices[entry]] = (limit - others + TOLERANCES.feasibility * magnitude) / value;
    hasChanged = true;
  }
  return hasChanged;
}
