import type { LinearProgram } from '../model/model';
import { rangeOfSizes } from '../model/sparse-matrix';

/** HiGHS has absolute tolerances, and is reliable on costs of these sizes. */
const SMALLEST_SAFE_COST = 1e-3;
const LARGEST_SAFE_COST = 1e7;
/** Where the costs span more than that, the largest may go this many times past the limit. */
const COST_OVERSHOOT = 128;

export function withScaledCosts<Program extends LinearProgram>(
  program: Program,
): { program: Program; scale: number } {
  const scale = costScaleFor(program.cost);
  return { program: { ...program, cost: program.cost.map((cost) => cost * scale) }, scale };
}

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
