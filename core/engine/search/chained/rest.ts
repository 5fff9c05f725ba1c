import { lineOf } from '../../../model/sparse-matrix';
import { tidyValues } from '../../../model/tidy-values';
import type { Search } from '../search';

/** Everything as near to 0 as it may be, and each shared row's side split evenly among its budgets. */
export function pointOfRest(search: Search): Float64Array {
  const { master } = search;
  const { matrix, rowLower, rowUpper } = master.rows;
  const rest = new Float64Array(master.size);
  rowLower.forEach((lower, row) => {
    const { indices, values } = lineOf(matrix, row);
    const budgets = [...indices.keys()].filter(
      (entry) => columnBehindBudget(search, indices[entry]) !== undefined,
    );
    const side = [rowUpper[row], lower, 0].find(Number.isFinite) as number;
    for (const entry of budgets) rest[indices[entry]] = side / (budgets.length * values[entry]);
  });
  return tidyValues(rest, master);
}

/** For one of the master's variables that is a budget: a column of its block. */
export function columnBehindBudget(
  { plan: { problem, original, decomposition } }: Search,
  position: number,
): number | undefined {
  const budget = decomposition.master.columns[position] - original.cost.length;
  return budget < 0
    ? undefined
    : problem.matrix.indices[problem.matrix.starts[original.rowLower.length + budget]];
}
