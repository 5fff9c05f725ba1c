import type { Model } from '../model/model';
import { tightenRow } from '../model/tighten-row';

/** The same model, with each big-M cut down to what the bounds in its row need. */
export function withTightenedRows(problem: Model): Model {
  const { starts, indices, values } = problem.matrix;
  let copy: Model | undefined;
  for (let row = 0; row < problem.rowLower.length; row++) {
    const tightened = tightenRow(problem, row);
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
