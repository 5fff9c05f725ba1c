import { MatrixBuilder } from '../../model/growing-arrays';
import { padded } from '../../model/submodel';
import { type Highs, Solver } from '../lp/highs';
import { optionsToKeepEntries } from '../lp/solver-options';
import type { Placement } from './placement';

/**
 * Multipliers that prove a block infeasible, for when HiGHS gives no usable ray. They are the duals
 * of an LP that always has an optimum:
 *
 *   min Σ (under + over)   with   rowLower <= D y + under - over <= rowUpper,   under, over >= 0.
 */
export function elasticMultipliers(highs: Highs, placement: Placement): Float64Array | undefined {
  const { matrix, cost } = placement.block.program;
  const rows = placement.rowLower.length;
  const elastic = new MatrixBuilder();
  for (let row = 0; row < rows; row++) {
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      elastic.add(matrix.indices[entry], matrix.values[entry]);
    }
    elastic.add(cost.length + 2 * row, 1);
    elastic.add(cost.length + 2 * row + 1, -1);
    elastic.endLine();
  }
  const withSlacks = (own: Float64Array, ofSlacks: number): Float64Array =>
    padded(own, 2 * rows, ofSlacks);

  const program = {
    cost: withSlacks(new Float64Array(cost.length), 1),
    columnLower: withSlacks(placement.columnLower, 0),
    columnUpper: withSlacks(placement.columnUpper, Infinity),
    rowLower: placement.rowLower,
    rowUpper: placement.rowUpper,
    matrix: elastic.toMatrix(),
  };
  const solver = new Solver(highs, program, optionsToKeepEntries(matrix));
  try {
    return solver.solve() === 'optimal' ? solver.solution().rowDuals : undefined;
  } finally {
    solver.dispose();
  }
}
