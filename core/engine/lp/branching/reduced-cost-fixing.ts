import { TOLERANCES } from '../../../model/tolerances';
import type { BoundChange, Limits } from './node';

/**
 * Moving an integer k steps off the bound where the LP has it raises the proven bound by
 * k |r|, for its checked reduced cost r. Steps that reach the cutoff are ruled out. `excludedBound` is the
 * least objective among what that rules out.
 */
export function fixByReducedCosts(
  {
    point,
    bound,
    reducedCosts,
  }: { point: Float64Array; bound: number; reducedCosts: Float64Array },
  { lower, upper }: Limits,
  isInteger: Uint8Array,
  cutoff: number,
): { changes: BoundChange[]; excludedBound: number } {
  const changes: BoundChange[] = [];
  let excludedBound = Infinity;
  for (let column = 0; column < point.length && cutoff < Infinity && bound < cutoff; column++) {
    const rate = reducedCosts[column];
    const start = rate > 0 ? lower[column] : upper[column];
    if (
      !isInteger[column] ||
      rate === 0 ||
      !(Math.abs(point[column] - start) <= TOLERANCES.integrality)
    )
      continue;
    const steps = Math.floor((cutoff - bound) / Math.abs(rate));
    if (steps >= upper[column] - lower[column] || steps * TOLERANCES.integrality > 1) continue;
    excludedBound = Math.min(excludedBound, bound + (steps + 1) * Math.abs(rate));
    changes.push(
      rate > 0
        ? { column, lower: start, upper: start + steps }
        : { column, lower: start - steps, upper: start },
    );
  }
  return { changes, excludedBound };
}
