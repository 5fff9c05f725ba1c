import type { LinearProgram } from '../../model/model';
import { rangeOfSizes, type SparseMatrix } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import type { SolverOptions } from './highs';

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
