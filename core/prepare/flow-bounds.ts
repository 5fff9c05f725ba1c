import type { Model } from '../model/model';
import { TOLERANCES } from '../model/tolerances';

const NO_NODE = -1;

/**
 * Upper bounds on flows in a network, which some optimal solution keeps whatever the `isGiven` columns are.
 * A flow is a sum of paths and cycles. Where less flow on an arc never costs more or breaks another row, the
 * cycles can go, and no arc then carries more than the whole supply. Other columns get no bound.
 */
export function findFlowBounds(problem: Model, isGiven: Uint8Array): Float64Array {
  const { starts, indices, values } = problem.matrix;
  const { isNode, ends, isLocked } = findArcs(problem, isGiven);
  const bounds = new Float64Array(problem.cost.length).fill(Infinity);
  /** For each node that has been reached, the sign that makes its row read "out - in = supply". */
  const signs = new Int8Array(isNode.length);

  for (let first = 0; first < isNode.length; first++) {
    if (!isNode[first] || signs[first] !== 0) continue;
    const nodes = [first];
    signs[first] = 1;
    let [supply, demand, isSound] = [0, 0, true];
    for (const row of nodes) {
      const side = (signs[row] * problem.rowLower[row]) / Math.abs(values[starts[row]]);
      supply += Math.max(0, side);
      demand += Math.max(0, -side);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const column = indices[entry];
        isSound &&= !isLocked[column];
        const other = ends.rows[2 * column] === row ? 2 * column + 1 : 2 * column;
        const next = ends.rows[other];
        if (next === NO_NODE) continue;
        const sign = -signs[row] * Math.sign(values[entry]) * ends.signs[other];
        if (signs[next] === 0) {
          nodes.push(next);
          signs[next] = sign;
        }
        isSound &&= signs[next] === sign;
      }
    }
    const most = Math.max(supply, demand);
    const safe = Number.isInteger(most) ? most : most * (1 + nodes.length * TOLERANCES.rounding);
    for (const row of isSound ? nodes : [])
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) bounds[indices[entry]] = safe;
  }
  return bounds;
}

/** A node is an equation with entries of one size. An arc has two `ends`, and is locked if it may not simply be lowered. */
function findArcs(
  { matrix: { starts, indices, values }, rowLower, rowUpper, cost, columnLower }: Model,
  isGiven: Uint8Array,
): { isNode: Uint8Array; ends: { rows: Int32Array; signs: Int8Array }; isLocked: Uint8Array } {
  const isNode = new Uint8Array(rowLower.length);
  const ends = {
    rows: new Int32Array(2 * cost.length).fill(NO_NODE),
    signs: new Int8Array(2 * cost.length),
  };
  const isLocked = isGiven.map((_, column) =>
    Number(cost[column] < 0 || columnLower[column] !== 0),
  );
  for (let row = 0; row < rowLower.length; row++) {
    let fits = rowLower[row] === rowUpper[row] && starts[row] < starts[row + 1];
    for (let entry = starts[row]; fits && entry < starts[row + 1]; entry++)
      fits = !isGiven[indices[entry]] && Math.abs(values[entry]) === Math.abs(values[starts[row]]);
    isNode[row] = Number(fits);
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      const end = ends.rows[2 * column] === NO_NODE ? 2 * column : 2 * column + 1;
      if (!fits) {
        if (Number.isFinite((values[entry] > 0 ? rowLower : rowUpper)[row])) isLocked[column] = 1;
      } else if (ends.rows[end] !== NO_NODE) {
        isLocked[column] = 1;
      } else {
        ends.rows[end] = row;
        ends.signs[end] = Math.sign(values[entry]);
      }
    }
  }
  return { isNode, ends, isLocked };
}
