import type { Model } from '../model/model';
import { tightenRow } from '../model/tighten-row';
import type { ColumnBounds } from './implied-bounds';

/** A row that only just follows from another adds ties to the LP, and weakens its cuts. So implied bounds must gain this much. */
const LEAST_SHRINKING = 10;

/**
 * Coefficient tightening: the same model, with each big-M cut down to what the bounds in its row
 * need. `bounds` must hold in every solution, but the model need not state those of its continuous
 * variables: a tightened row still implies the row that it was.
 */
export function withTightenedRows(problem: Model, bounds: ColumnBounds = problem): Model {
  const bounded = {
    ...problem,
    columnLower: bounds.columnLower.slice(),
    columnUpper: bounds.columnUpper.slice(),
  };
  for (let column = 0; column < problem.cost.length; column++) {
    if (!problem.isInteger[column]) continue;
    bounded.columnLower[column] = problem.columnLower[column];
    bounded.columnUpper[column] = problem.columnUpper[column];
  }

  const { starts, indices, values } = problem.matrix;
  let copy: Model | undefined;
  for (let row = 0; row < problem.rowLower.length; row++) {
    let tightened = tightenRow(bounded, row);
    if (tightened !== undefined && !isMuchTighter(tightened.values, values, starts[row]))
      tightened = tightenRow(problem, row);
    if (tightened === undefined) continue;
    copy ??= {
      ...problem,
      rowLower: problem.rowLower.slice(),
      rowUpper: problem.rowUpper.slice(),
      matrix: { starts, indices, values: values.slice() },
    };
    copy.matrix.values.set(tightened.values, starts[row]);
    (problem.rowLower[row] === -Infinity ? copy.rowUpper : copy.rowLower)[row] = tightened.side;
  }
  return copy ?? problem;
}

function isMuchTighter(tightened: Float64Array, values: Float64Array, start: number): boolean {
  return tightened.some(
    (value, entry) => LEAST_SHRINKING * Math.abs(value) <= Math.abs(values[start + entry]),
  );
}
