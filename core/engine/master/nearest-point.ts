import { MatrixBuilder } from '../../model/growing-arrays';
import { joined, lineTimes } from '../../model/sparse-matrix';
import { tidyValues } from '../../model/tidy-values';
import { CheckedLp, STRICT_ACCURACY } from '../lp/checked-lp';
import type { Highs } from '../lp/highs';
import type { MasterFormulation } from './formulation';

/**
 * The point that keeps the master's rows and is nearest to x, which keeps its bounds. Its integers are relaxed.
 * With u, v >= 0:   min Σ (u + v) / (|x| + the mean of |x|)   with   x + u - v   in the master.
 */
export function nearestPoint(
  master: MasterFormulation,
  point: Float64Array,
  highs: Highs,
): Float64Array | undefined {
  if (master.findBrokenRow(point) === undefined) return point;
  const { size, rows, columnLower, columnUpper } = master;
  const { starts, indices, values } = rows.matrix;
  const matrix = new MatrixBuilder();
  for (let row = 0; row < rows.rowLower.length; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      matrix.add(indices[entry], values[entry]);
      matrix.add(size + indices[entry], -values[entry]);
    }
    matrix.endLine();
  }
  const mean = point.reduce((sum, value) => sum + Math.abs(value), 0) / size || 1;
  const weights = point.map((value) => mean / (Math.abs(value) + mean));
  const shifted = (sides: Float64Array): Float64Array =>
    sides.map((side, row) => side - lineTimes(rows.matrix, row, point));
  const lp = new CheckedLp(highs, {
    cost: joined(weights, weights),
    columnLower: new Float64Array(2 * size),
    columnUpper: joined(
      columnUpper.map((upper, column) => upper - point[column]),
      columnLower.map((lower, column) => point[column] - lower),
    ),
    rowLower: shifted(rows.rowLower),
    rowUpper: shifted(rows.rowUpper),
    matrix: matrix.toMatrix(),
  });
  try {
    const answer = lp.solve(STRICT_ACCURACY);
    if (answer?.status !== 'optimal') return undefined;
    const moved = tidyValues(
      point.map((value, column) => value + answer.values[column] - answer.values[size + column]),
      { columnLower, columnUpper },
    );
    return master.findBrokenRow(moved) === undefined ? moved : undefined;
  } finally {
    lp.dispose();
  }
}
