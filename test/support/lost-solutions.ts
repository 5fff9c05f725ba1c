import type { SparseVector } from '../../core/model/sparse-matrix';
import { solveExactly } from './exact-solver';
import type { ModelDraft, Term } from './model-draft';

/** A model's numbers are the doubles that were read, or the decimals that were written. Those that a step computes are always doubles. */
export type Reading = 'doubles' | 'decimals';

/** Whether some solution of the draft has `terms > Σ limits`, by however little, in exact arithmetic. */
export function breaksSomeSolution(
  draft: ModelDraft,
  terms: Term[],
  limits: number[],
  reading: Reading,
) {
  if (limits.includes(Infinity)) return false;
  const written = new Set(
    [
      ...draft.columns.flatMap(({ lower, upper }) => [lower, upper]),
      ...draft.rows.flatMap((row) => [row.lower, row.upper, ...row.terms.map((term) => term[1])]),
    ].map(Math.abs),
  );
  const asked = draft.copy();
  asked.sense = 'minimize';
  asked.objectiveConstant = 0;
  for (const column of asked.columns) column.cost = 0;
  const constants = limits.map((limit): Term => [asked.addColumn('one', 0, 1, 1), -limit]);
  const excess = asked.addColumn('excess', -1, 0, 1);
  asked.addRow('broken', 0, [...terms, ...constants, [excess, -1]], Infinity);
  const most = solveExactly(
    asked,
    (value) => reading === 'doubles' || !written.has(Math.abs(value)),
  );
  return most.status === 'optimal' && most.objective < 0;
}

export function termsOf({ indices, values }: SparseVector, factor = 1) {
  return Array.from(indices, (column, entry): Term => [column, factor * values[entry]]);
}

export function vectorOf(terms: Term[], factor = 1): SparseVector {
  return {
    indices: Int32Array.from(terms, ([column]) => column),
    values: Float64Array.from(terms, ([, value]) => factor * value),
  };
}
