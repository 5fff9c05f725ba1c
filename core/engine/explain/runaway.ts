import { MatrixBuilder } from '../../model/growing-arrays';
import type { Model } from '../../model/model';
import { lineOf, rangeOfSizes, type SparseVector } from '../../model/sparse-matrix';
import { indicesWhere, numbersBelow, padded } from '../../model/submodel';
import { TOLERANCES } from '../../model/tolerances';
import { asMinimization } from '../../prepare/minimization';
import { findScale, scaled, unscaledValues } from '../../prepare/scaling';
import type { Explanation } from '../../run/events';
import { atInfinity } from '../lp/descent-direction';
import { type Highs, Solver } from '../lp/highs';
import { optionsToKeepEntries } from '../lp/solver-options';

/**
 * The variables that must move for the objective to improve without end, the fastest first. With
 * every finite side and bound set to 0, the direction r = up - down is the optimum of
 *
 *   min Σ (up + down)   with   c r <= -1,   up, down >= 0,
 *
 * which leaves out the variables that are merely free to move.
 */
export function findRunaway(original: Model, highs: Highs): Explanation['runaway'] {
  const scale = findScale(original);
  const model = scaled(asMinimization(original), scale);
  const size = model.cost.length;
  const matrix = new MatrixBuilder();
  const addRow = ({ indices, values }: SparseVector): void => {
    indices.forEach((column, entry) => {
      matrix.add(column, values[entry]);
      matrix.add(size + column, -values[entry]);
    });
    matrix.endLine();
  };
  model.rowLower.forEach((_, row) => addRow(lineOf(model.matrix, row)));
  const { smallest, largest } = rangeOfSizes(model.cost);
  addRow({
    indices: numbersBelow(model.cost.length),
    values: model.cost.map((cost) => cost / Math.sqrt(smallest * largest)),
  });
  const program = {
    cost: new Float64Array(2 * size).fill(1),
    columnLower: new Float64Array(2 * size),
    columnUpper: Float64Array.from([...model.columnUpper, ...model.columnLower], (bound) =>
      Math.abs(atInfinity(bound)),
    ),
    rowLower: padded(model.rowLower.map(atInfinity), 1, -Infinity),
    rowUpper: padded(model.rowUpper.map(atInfinity), 1, -1),
    matrix: matrix.toMatrix(),
  };

  const solver = new Solver(highs, program, optionsToKeepEntries(program.matrix));
  try {
    if (solver.solve() !== 'optimal') return null;
    const { columnValues } = solver.solution();
    const noise = TOLERANCES.cancellation * rangeOfSizes(columnValues).largest;
    const moves = model.cost.map((_, column) => columnValues[column] - columnValues[size + column]);
    const steps = unscaledValues(moves, scale);
    const longest = rangeOfSizes(steps).largest;
    const rates = steps.map((step) => step / longest);
    return [...indicesWhere(size, (column) => Math.abs(moves[column]) > noise)]
      .sort((left, right) => Math.abs(rates[right]) - Math.abs(rates[left]))
      .map((column) => ({ column: model.columnNames[column], rate: rates[column] }));
  } finally {
    solver.dispose();
  }
}
