import type { LinearProgram } from '../model/model';
import type { SolverOptions } from './highs';

/** Far more steps than a sound simplex solve takes, so that a cycling one fails instead of looping. */
export function iterationLimitFor(program: LinearProgram): SolverOptions {
  const size = program.cost.length + program.rowLower.length;
  return { simplex_iteration_limit: Math.min(2 ** 31 - 1, 200_000 + 50 * size) };
}
