import { UpperSum } from '../model/directed-rounding';
import type { Model } from '../model/model';
import { TOLERANCES } from '../model/tolerances';
import { findFlows } from './flows';
import { findLocks } from './locks';

/**
 * Upper bounds on flows in a network, which some optimal solution keeps whatever the `isGiven` columns are.
 * A flow is a sum of paths and cycles. Where less flow on an arc never costs more or breaks another row, the
 * cycles can go, and no arc then carries more than the whole supply. Other columns get no bound.
 */
export function findFlowBounds(problem: Model, isGiven: Uint8Array): Float64Array {
  const { starts, indices, values } = problem.matrix;
  const { commodities, isNode, supplies } = findFlows(problem, isGiven);
  const isLocked = findLocked(problem, isNode);
  const bounds = new Float64Array(problem.cost.length).fill(Infinity);
  for (const nodes of commodities) {
    const [supply, demand] = [new UpperSum(), new UpperSum()];
    let isSound = true;
    for (const row of nodes) {
      const amount = Math.abs(supplies[row]);
      // A side has been divided by the size of its row's entries, and both may be decimals.
      const isExact = Number.isInteger(amount) && Number.isInteger(values[starts[row]]);
      (supplies[row] > 0 ? supply : demand).add(amount, isExact ? 1 : 1 + TOLERANCES.rounding);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++)
        isSound &&= !isLocked[indices[entry]];
    }
    const most = Math.max(supply.value, demand.value);
    for (const row of isSound ? nodes : [])
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) bounds[indices[entry]] = most;
  }
  return bounds;
}

/** Flags the columns that may not simply be lowered. */
function findLocked(problem: Model, isNode: Uint8Array): Uint8Array {
  const { cost, columnLower } = problem;
  return findLocks(problem, -1, isNode).map((isLocked, column) =>
    cost[column] < 0 || columnLower[column] !== 0 ? 1 : isLocked,
  );
}
