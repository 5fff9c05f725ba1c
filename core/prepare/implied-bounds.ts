import type { Columns, Model, Rows } from '../model/model';
import { TOLERANCES } from '../model/tolerances';

const MOST_PASSES = 20;
/** Another pass is made only for a bound that has lost this share of its size. */
const LEAST_GAIN = 0.5;
/** A larger bound would help no search, and would bring large numbers into the master. */
const LARGEST_USEFUL_BOUND = 1e7;

export type ColumnBounds = Pick<Model, 'columnLower' | 'columnUpper'>;

/** Bound propagation: bounds that every solution keeps, because of the rows. */
export function findImpliedBounds(problem: Columns & Rows): ColumnBounds {
  const bounds = {
    columnLower: problem.columnLower.slice(),
    columnUpper: problem.columnUpper.slice(),
  };
  const rows = problem.rowLower.length;
  for (let pass = 0, hasGained = true; hasGained && pass < MOST_PASSES; pass++) {
    hasGained = false;
    for (let step = 0; step < rows; step++) {
      // Going back and forth carries a bound along a chain of periods in either direction.
      const row = pass % 2 === 0 ? step : rows - 1 - step;
      if (boundFromRow(problem, row, 1, problem.rowUpper[row], bounds)) hasGained = true;
      if (boundFromRow(problem, row, -1, -problem.rowLower[row], bounds)) hasGained = true;
    }
  }
  return bounds;
}

/**
 * Gives integers with no bounds, or huge ones, those that the rows imply. A master does not see the
 * blocks' rows, and every search over its integers is quicker and safer when they are bounded.
 */
export function withImpliedIntegerBounds(problem: Model, implied: ColumnBounds): Model {
  const choose = (own: Float64Array, bounds: Float64Array): Float64Array => {
    const chosen = own.slice();
    for (let column = 0; column < bounds.length; column++) {
      const isBetter =
        Math.abs(own[column]) > LARGEST_USEFUL_BOUND &&
        Math.abs(bounds[column]) <= LARGEST_USEFUL_BOUND;
      if (isBetter && problem.isInteger[column]) chosen[column] = bounds[column];
    }
    return chosen;
  };
  return {
    ...problem,
    columnLower: choose(problem.columnLower, implied.columnLower),
    columnUpper: choose(problem.columnUpper, implied.columnUpper),
  };
}

/** `bounds` replace those of the first columns. */
export function withFirstBounds(problem: Model, bounds: ColumnBounds): Model {
  const [columnLower, columnUpper] = [problem.columnLower.slice(), problem.columnUpper.slice()];
  columnLower.set(bounds.columnLower);
  columnUpper.set(bounds.columnUpper);
  return { ...problem, columnLower, columnUpper };
}

/**
 * From Σ a x <= limit, with a = sign × the row:  a[j] x[j] <= limit - the least that the other terms
 * can be. Returns true if a bound has gained much.
 */
function boundFromRow(
  { matrix: { starts, indices, values }, isInteger }: Columns & Rows,
  row: number,
  sign: number,
  limit: number,
  { columnLower: lower, columnUpper: upper }: ColumnBounds,
): boolean {
  if (limit === Infinity) return false;
  let least = 0;
  let magnitude = Math.abs(limit);
  let unlimitedEntry = -1;
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
    const value = sign * values[entry];
    const term = value * (value > 0 ? lower : upper)[indices[entry]];
    if (term === -Infinity) {
      if (unlimitedEntry >= 0) return false;
      unlimitedEntry = entry;
    } else {
      least += term;
      magnitude += Math.abs(term);
    }
  }

  // Each term of the sum may be off by half a last digit of the magnitude, and so may the reading and the steps below.
  const length = starts[row + 1] - starts[row];
  const room = limit - least + (TOLERANCES.rounding + (length * Number.EPSILON) / 2) * magnitude;
  let hasGained = false;
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
    if (unlimitedEntry >= 0 && entry !== unlimitedEntry) continue;
    const column = indices[entry];
    const value = sign * values[entry];
    // With `way` = -1, a lower bound is an upper bound on -x.
    const way = value > 0 ? 1 : -1;
    const side = value > 0 ? upper : lower;
    const opposite = way * (value > 0 ? lower : upper)[column];
    let bound = (unlimitedEntry >= 0 ? 0 : opposite) + room / Math.abs(value);
    if (isInteger[column])
      bound = Math.floor(bound + TOLERANCES.integrality * Math.max(1, 1 / Math.abs(value)));
    // Bounds that cross would run away from each other. Infeasibility is for the search to prove.
    bound = Math.max(bound, opposite);
    const before = way * side[column];
    if (!(bound < before)) continue;
    hasGained ||= before - bound >= LEAST_GAIN * Math.max(Math.abs(before), Math.abs(bound));
    side[column] = way * bound + 0;
  }
  return hasGained;
}
