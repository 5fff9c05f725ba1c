import type { Model } from '../model/model';

/** Flags the integers that cost nothing, and break no row by rising, as the switch of a link with no setup cost. */
export function findFreeToRise(problem: Model): Uint8Array {
  const { matrix, rowLower, rowUpper, cost, isInteger } = problem;
  const { starts, indices, values } = matrix;
  const isFree = isInteger.slice();
  for (let column = 0; column < cost.length; column++) if (cost[column] !== 0) isFree[column] = 0;
  if (!isFree.includes(1)) return isFree;
  for (let row = 0; row < rowLower.length; row++)
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      if (Number.isFinite((values[entry] > 0 ? rowUpper : rowLower)[row]))
        isFree[indices[entry]] = 0;
  return isFree;
}
