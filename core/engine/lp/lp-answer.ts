import type { LinearProgram } from '../../model/model';
import { lineTimes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import { type DualProof, proveBound, proveInfeasible } from './dual-proof';
import type { Estimate } from './refinement';

export type LpAnswer = LpOptimum | { readonly status: 'infeasible'; readonly proof: DualProof };

export interface LpOptimum {
  readonly status: 'optimal';
  /** Within their bounds. */
  readonly values: Float64Array;
  /** Moving HiGHS's values onto their bounds has broken a row, through a large coefficient. */
  readonly breaksRow: boolean;
  /** The cost of `values`. It steers, but is no bound. */
  readonly objective: number;
  /** The sum of the sizes of the objective's terms. */
  readonly size: number;
  /** As HiGHS gave them. */
  readonly multipliers: Float64Array;
  readonly proof: DualProof | undefined;
}

/** A smaller move onto a bound is noise even beside a big-M. */
const LEAST_MOVE = 1e-13;

/** Moves the estimate's values onto their bounds, in place. */
export function checkOptimum(program: LinearProgram, { values, multipliers }: Estimate): LpOptimum {
  const { cost, columnLower, columnUpper } = program;
  let objective = 0;
  let size = 0;
  let largestMove = 0;
  for (let column = 0; column < values.length; column++) {
    const value = values[column];
    if (value < columnLower[column] || value > columnUpper[column]) {
      values[column] = value < columnLower[column] ? columnLower[column] : columnUpper[column];
      largestMove = Math.max(largestMove, Math.abs(values[column] - value));
    }
    const term = cost[column] * values[column];
    objective += term;
    size += Math.abs(term);
  }
  return {
    status: 'optimal',
    values,
    breaksRow: largestMove > LEAST_MOVE && breaksRow(program, values),
    objective,
    size,
    multipliers,
    proof: proveBound(program, multipliers),
  };
}

function breaksRow({ matrix, rowLower, rowUpper }: LinearProgram, values: Float64Array): boolean {
  return rowLower.some((lower, row) => {
    const activity = lineTimes(matrix, row, values);
    const miss = Math.max(lower - activity, activity - rowUpper[row]);
    return miss > TOLERANCES.feasibility / 2 + TOLERANCES.cancellation * Math.abs(activity);
  });
}

export function checkRay(
  program: LinearProgram,
  ray: Float64Array | undefined,
): LpAnswer | undefined {
  const proof = proveInfeasible(program, ray);
  return proof && { status: 'infeasible', proof };
}

/** How far the objective is from its proven bound, beyond what rounding explains. Below it, the values break a row that matters. */
export function dualityGap({ objective, proof }: LpOptimum): number {
  if (proof === undefined) return Infinity;
  return Math.abs(objective - proof.bound - proof.uncertainty) - proof.uncertainty;
}
