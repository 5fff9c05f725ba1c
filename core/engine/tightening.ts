import type { Model } from '../model/model';
import { type Columns, tighten, tightenRow } from '../model/tighten-row';
import type { Cut } from './cut';

/** A cut that says the same at every integer point, with no needlessly large coefficient. */
export function tightenCut(
  cut: Cut,
  master: Columns & { readonly estimateLower: Float64Array },
): Cut {
  const known = cut.kind === 'optimality' ? master.estimateLower[cut.block] : 0;
  const tightened = tighten(cut.slope, known - cut.constant, master);
  if (tightened === undefined) return cut;
  return {
    ...cut,
    constant: known - tightened.limit,
    slope: { indices: cut.slope.indices, values: tightened.values },
  };
}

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
