import { AccurateSum } from '../../model/accurate-sum';
import type { LinearProgram } from '../../model/model';
import { rangeOfSizes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import type { Highs } from './highs';
import type { LpOptimum } from './lp-answer';
import { WarmLp } from './warm-lp';

export const UNKNOWN_DESCENT = 'HiGHS could not tell whether the objective is bounded.';

/**
 * A direction along which an LP's objective falls without end, if there is one. It is the optimum
 * of the LP with every finite side and bound set to 0, and its first `size` columns kept within
 * [-1, 1]. The other columns must be bounded through those. A direction is checked against the
 * rows. `none` is not, and need not be: no bound can be proven on an LP that has one.
 */
export function findDescentDirection(
  highs: Highs,
  program: LinearProgram,
  size: number,
): Float64Array | 'none' | 'unknown' {
  const inBox = (side: number, column: number): number =>
    column < size ? Math.sign(atInfinity(side)) : atInfinity(side);
  const cone = {
    cost: program.cost,
    columnLower: program.columnLower.map(inBox),
    columnUpper: program.columnUpper.map(inBox),
    rowLower: program.rowLower.map(atInfinity),
    rowUpper: program.rowUpper.map(atInfinity),
    matrix: program.matrix,
  };
  const canFall = cone.cost.some(
    (cost, column) => cost * (cost > 0 ? cone.columnLower : cone.columnUpper)[column] < 0,
  );
  if (!canFall) return 'none';

  const lp = new WarmLp(highs, cone, {
    primal_feasibility_tolerance: TOLERANCES.strictSolver,
    dual_feasibility_tolerance: TOLERANCES.strictSolver,
  });
  try {
    const gap = (optimum: LpOptimum): number =>
      TOLERANCES.descent * Math.max(optimum.size, rangeOfSizes(cone.cost).smallest);
    for (const isStrict of [false, true]) {
      const answer = lp.solve({ gap, isStrict });
      if (answer?.status !== 'optimal') continue;
      if (answer.objective >= -gap(answer)) return 'none';
      if (keepsRows(cone, answer.values)) return answer.values.slice(0, size);
    }
    return 'unknown';
  } finally {
    lp.dispose();
  }
}

/** A direction has no natural length, so a row's own terms alone say what is a miss. */
function keepsRows(
  { matrix, rowLower, rowUpper }: LinearProgram,
  direction: Float64Array,
): boolean {
  const noise = TOLERANCES.rounding * rangeOfSizes(direction).largest;
  const steps = direction.map((step) => (Math.abs(step) <= noise ? 0 : step));
  const activity = new AccurateSum();
  return rowLower.every((lower, row) => {
    const { value, magnitude } = activity.clear().addLine(matrix, row, steps);
    return Math.max(lower - value, value - rowUpper[row]) <= TOLERANCES.cancellation * magnitude;
  });
}

export function atInfinity(side: number): number {
  return Number.isFinite(side) ? 0 : side;
}
