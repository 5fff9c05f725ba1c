import type { Model } from '../model/model';

/** Flags the columns that could break a row by moving that way: 1 is up, and -1 down. The `isIgnored` rows do not count. */
export function findLocks(
  { matrix, rowLower, rowUpper, cost }: Model,
  way: 1 | -1,
  isIgnored?: Uint8Array,
): Uint8Array {
  const { starts, indices, values } = matrix;
  const isLocked = new Uint8Array(cost.length);
  for (let row = 0; row < rowLower.length; row++)
    for (let entry = starts[row]; !isIgnored?.[row] && entry < starts[row + 1]; entry++)
      if (Number.isFinite((way * values[entry] > 0 ? rowUpper : rowLower)[row]))
        isLocked[indices[entry]] = 1;
  return isLocked;
}

/** Flags the integers that cost nothing, and break no row by rising, as the switch of a link with no setup cost. */
export function findFreeToRise(problem: Model): Uint8Array {
  const isCostless = problem.isInteger.map((flag, column) =>
    problem.cost[column] === 0 ? flag : 0,
  );
  if (!isCostless.includes(1)) return isCostless;
  return findLocks(problem, 1).map((isLocked, column) => (isLocked ? 0 : isCostless[column]));
}
