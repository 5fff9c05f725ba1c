import type { Model } from '../model/model';
import type { SparseVector } from '../model/sparse-matrix';
import { TOLERANCES } from '../model/tolerances';
import type { Cut } from './cut';
import { rangeOfSizes } from './scaling';

type Columns = Pick<Model, 'columnLower' | 'columnUpper' | 'isInteger'>;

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
    const sign = problem.rowLower[row] === -Infinity ? 1 : -1;
    const limit = sign > 0 ? problem.rowUpper[row] : -problem.rowLower[row];
    if ((sign < 0 && problem.rowUpper[row] < Infinity) || !hasFiniteMaximum(problem, row, sign))
      continue;
    const terms = {
      indices: indices.subarray(starts[row], starts[row + 1]),
      values: values.subarray(starts[row], starts[row + 1]).map((value) => sign * value),
    };
    const tightened = tighten(terms, limit, problem);
    if (tightened === undefined) continue;
    copy ??= {
      ...problem,
      rowLower: problem.rowLower.slice(),
      rowUpper: problem.rowUpper.slice(),
      matrix: { starts, indices, values: values.slice() },
    };
    copy.matrix.values.set(
      tightened.values.map((value) => sign * value),
      starts[row],
    );
    (sign > 0 ? copy.rowUpper : copy.rowLower)[row] = sign * tightened.limit;
  }
  return copy ?? problem;
}

function hasFiniteMaximum(
  { matrix, columnLower, columnUpper }: Model,
  row: number,
  sign: number,
): boolean {
  for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
    if (
      !Number.isFinite(
        (sign * matrix.values[entry] > 0 ? columnUpper : columnLower)[matrix.indices[entry]],
      )
    )
      return false;
  }
  return true;
}

/**
 * Shrinks the coefficients of integers in `terms · x <= limit`, keeping its meaning at integer points.
 *
 * Let `excess` be the most by which the terms can pass the limit. One step of an integer away from
 * the bound where they are largest need take off no more than `excess`. This turns `1e9 x >= 5`
 * into `5 x >= 5`, which a solver cannot meet with x = 1e-8.
 */
function tighten(
  { indices, values }: SparseVector,
  limit: number,
  columns: Columns,
): { values: Float64Array; limit: number } | undefined {
  const worstValue = (entry: number): number =>
    (values[entry] > 0 ? columns.columnUpper : columns.columnLower)[indices[entry]];
  let excess = -limit;
  for (let entry = 0; entry < indices.length; entry++) excess += values[entry] * worstValue(entry);
  // The floors keep rounding noise in `excess` from becoming a coefficient.
  const cap = Math.max(
    excess,
    TOLERANCES.cutViolation * rangeOfSizes(values).largest,
    TOLERANCES.feasibility,
  );
  const isTooLarge = (value: number, entry: number): boolean =>
    columns.isInteger[indices[entry]] === 1 && Math.abs(value) > cap;
  if (!(excess > 0) || !values.some(isTooLarge)) return undefined;

  const tightened = values.map((value, entry) => {
    if (!isTooLarge(value, entry)) return value;
    limit -= (value - Math.sign(value) * cap) * worstValue(entry);
    return Math.sign(value) * cap;
  });
  return { values: tightened, limit };
}
