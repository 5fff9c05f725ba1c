import type { LinearProgram } from '../model/model';
import { rangeOfSizes, type SparseMatrix } from '../model/sparse-matrix';
import { TOLERANCES } from '../model/tolerances';
import type { SolverOptions } from './highs';

/** HiGHS has absolute tolerances, and is reliable on costs of these sizes. */
const SMALLEST_SAFE_COST = 1e-3;
const LARGEST_SAFE_COST = 1e7;
/** Where the costs span more than that, the largest may go this many times past the limit. */
const COST_OVERSHOOT = 128;

/** A factor that brings the costs into the safe range. It is 1 for ordinary costs. */
export function costScaleFor(cost: Float64Array): number {
  const { smallest, largest } = rangeOfSizes(cost);
  if (largest === 0) return 1;
  const atLeast = SMALLEST_SAFE_COST / smallest;
  const atMost = LARGEST_SAFE_COST / largest;
  const scale =
    atLeast <= atMost
      ? Math.min(Math.max(1, atLeast), atMost)
      : Math.min(Math.sqrt(atLeast * atMost), COST_OVERSHOOT * atMost);
  return nearestPowerOfTwo(scale);
}

/** Scaling by a power of two changes no digit of a double. */
export function nearestPowerOfTwo(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

/** Options under which HiGHS keeps as many of the matrix's tiny entries as it can. */
export function optionsToKeepEntries(matrix: SparseMatrix): SolverOptions {
  const hasTinyEntries = rangeOfSizes(matrix.values).smallest <= TOLERANCES.smallestCoefficient;
  return hasTinyEntries ? { small_matrix_value: TOLERANCES.smallestCoefficientAtBest } : {};
}

/** Far more steps than a sound simplex solve takes, so that a cycling one fails instead of looping. */
export function iterationLimitFor(program: LinearProgram): SolverOptions {
  const size = program.cost.length + program.rowLower.length;
  return { simplex_iteration_limit: Math.min(2 ** 31 - 1, 200_000 + 50 * size) };
}
