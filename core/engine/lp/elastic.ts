import { MatrixBuilder } from '../../model/growing-arrays';
import type { LinearProgram } from '../../model/model';
import { padded } from '../../model/submodel';
import { type Highs, Solver, type StepObserver } from './highs';
import { optionsToKeepEntries } from './solver-options';

/**
 * Multipliers that prove an LP infeasible, for when HiGHS gives no usable ray. They are the duals
 * of an LP that always has an optimum:
 *
 *   min Σ (under + over)   with   rowLower <= A x + under - over <= rowUpper,   under, over >= 0.
 */
export function elasticMultipliers(
  highs: Highs,
  own: LinearProgram,
  onStep?: StepObserver,
): Float64Array | undefined {
  const { matrix, cost } = own;
  const rows = own.rowLower.length;
  const elastic = new MatrixBuilder();
  for (let row = 0; row < rows; row++) {
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      elastic.add(matrix.indices[entry], matrix.values[entry]);
    }
    elastic.add(cost.length + 2 * row, 1);
    elastic.add(cost.length + 2 * row + 1, -1);
    elastic.endLine();
  }
  const withSlacks = (values: Float64Array, ofSlacks: number): Float64Array =>
    padded(values, 2 * rows, ofSlacks);

  const program = {
    cost: withSlacks(new Float64Array(cost.length), 1),
    columnLower: withSlacks(own.columnLower, 0),
    columnUpper: withSlacks(own.columnUpper, Infinity),
    rowLower: own.rowLower,
    rowUpper: own.rowUpper,
    matrix: elastic.toMatrix(),
  };
  const solver = new Solver(highs, program, optionsToKeepEntries(matrix));
  try {
    return solver.solve(onStep) === 'optimal' ? solver.solution().rowDuals : undefined;
  } finally {
    solver.dispose();
  }
}
