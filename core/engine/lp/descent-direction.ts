import type { LinearProgram } from '../../model/model';
import { TOLERANCES } from '../../model/tolerances';
import { type Highs, type Rows, Solver } from './highs';
import { optionsToKeepEntries } from './solver-options';

export const UNKNOWN_DESCENT = 'HiGHS could not tell whether the objective is bounded.';

/**
 * A direction along which an LP's objective falls without end, if there is one. It is the optimum
 * of the LP with every finite side and bound set to 0, and its first `size` columns kept within
 * [-1, 1]. The other columns must be bounded through those.
 */
export function findDescentDirection(
  highs: Highs,
  program: LinearProgram,
  size: number,
  moreRows?: Rows,
): Float64Array | 'none' | 'unknown' {
  const inBox = (side: number, column: number): number =>
    column < size ? Math.sign(atInfinity(side)) : atInfinity(side);
  const cone = {
    ...rowsAtInfinity(program),
    cost: program.cost,
    columnLower: program.columnLower.map(inBox),
    columnUpper: program.columnUpper.map(inBox),
  };
  const canFall = cone.cost.some(
    (cost, column) => cost * (cost > 0 ? cone.columnLower : cone.columnUpper)[column] < 0,
  );
  if (!canFall) return 'none';

  const solver = new Solver(highs, cone, {
    primal_feasibility_tolerance: TOLERANCES.strictSolver,
    dual_feasibility_tolerance: TOLERANCES.strictSolver,
    ...optionsToKeepEntries(program.matrix),
  });
  try {
    if (moreRows) solver.addRows(rowsAtInfinity(moreRows));
    if (solver.solve() !== 'optimal') {
      solver.forgetBasis();
      solver.setOptions({ presolve: 'off' });
      if (solver.solve() !== 'optimal') return 'unknown';
    }
    const { columnValues } = solver.solution();
    const magnitude = columnValues.reduce(
      (sum, value, column) => sum + Math.abs(value * program.cost[column]),
      0,
    );
    const isDescent =
      solver.objective() < -Math.max(TOLERANCES.descent * magnitude, TOLERANCES.strictSolver);
    return isDescent ? columnValues.slice(0, size) : 'none';
  } finally {
    solver.dispose();
  }
}

function rowsAtInfinity({ rowLower, rowUpper, matrix }: Rows): Rows {
  return { rowLower: rowLower.map(atInfinity), rowUpper: rowUpper.map(atInfinity), matrix };
}

export function atInfinity(side: number): number {
  return Number.isFinite(side) ? 0 : side;
}
