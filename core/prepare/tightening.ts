import type { Model } from '../model/model';
import { tightenRow } from '../model/tighten-row';
import type { ColumnBounds } from './implied-bounds';

/**
 * Coefficient tightening: the same model, with each big-M cut down to what the bounds in its row
 * need. `bounds` must hold in every solution, but the model need not state them: a tightened row
 * still implies the row that it was.
 */
export function withTightenedRows(problem: Model, bounds: ColumnBounds = problem): Model {
  const { isInteger } = problem;
  const bounded = {
    ...problem,
    columnLower: problem.columnLower.map((own, column) =>
      isInteger[column] ? own : bounds.columnLower[column],
    ),
    columnUpper: problem.columnUpper.map((own, column) =>
      isInteger[column] ? own : bounds.columnUpper[column],
    ),
  };
  const { starts, indices, values } = problem.matrix;
  let copy: Model | undefined;
  for (let row = 0; row < problem.rowLower.length; row++) {
    let hasInteger = false;
    for (let entry = starts[row]; entry < starts[row + 1] && !hasInteger; entry++)
      hasInteger = isInteger[indices[entry]] === 1;
    const tightened = hasInteger ? tightenRow(bounded, row) : undefined;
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
