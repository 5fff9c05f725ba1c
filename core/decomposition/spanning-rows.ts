import type { Model } from '../model/model';
import { MASTER } from '../model/parts';
import { indicesWhere } from '../model/submodel';
import { type Assignment, UNDECLARED } from './decompose';

/** With more budgets than this for each of the model's variables, the master would be the model again. */
export const MOST_BUDGETS_A_COLUMN = 1 / 4;
/** A row across declared blocks is meant so, and is no slip, if it has this many variables outside its main block. */
const LEAST_COLUMNS_ELSEWHERE = 6;

/** The rows that span declared blocks, if they are few enough to share out. */
export function findRowsAcrossBlocks(model: Model, assignment: Assignment): Int32Array {
  const { starts, indices } = model.matrix;
  const counts = new Map<number, number>();
  let budgets = 0;
  const rows = indicesWhere(model.rowLower.length, (row) => {
    let [first, isAcross] = [UNDECLARED, false];
    const declaredAt = (entry: number): number =>
      assignment[indices[entry]] > MASTER ? assignment[indices[entry]] : UNDECLARED;
    for (let entry = starts[row]; entry < starts[row + 1] && !isAcross; entry++) {
      const block = declaredAt(entry);
      if (first === UNDECLARED) first = block;
      isAcross = block !== UNDECLARED && block !== first;
    }
    if (!isAcross) return false;
    counts.clear();
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      counts.set(declaredAt(entry), (counts.get(declaredAt(entry)) ?? 0) + 1);
    counts.delete(UNDECLARED);
    const shares = [...counts.values()].sort((left, right) => right - left);
    const spans = shares.slice(1).reduce((sum, count) => sum + count, 0) >= LEAST_COLUMNS_ELSEWHERE;
    if (spans) budgets += counts.size;
    return spans;
  });
  return budgets <= MOST_BUDGETS_A_COLUMN * model.cost.length ? rows : new Int32Array(0);
}
