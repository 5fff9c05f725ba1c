import type { Model } from '../model/model';

export const NO_NODE = -1;

/** The flows in a model. A node is an equation with entries of one size, and an arc a column in one or two of those. */
export interface Flows {
  /** The nodes of each commodity, whose arcs are never negative and are in no other node. */
  readonly commodities: readonly (readonly number[])[];
  readonly isNode: Uint8Array;
  /** For each node of a commodity: what flows out, less what flows in. */
  readonly supplies: Float64Array;
  /** For each column, the node that it leaves and the one that it enters. */
  readonly tails: Int32Array;
  readonly heads: Int32Array;
}

/** No row with an `isGiven` column is a node. A commodity may come out with all its arcs reversed, which is as true. */
export function findFlows(model: Model, isGiven: Uint8Array): Flows {
  const { starts, indices, values } = model.matrix;
  const { isNode, ends, isOdd } = findEnds(model, isGiven);
  const supplies = new Float64Array(isNode.length);
  const tails = new Int32Array(isGiven.length).fill(NO_NODE);
  const heads = tails.slice();
  const commodities: number[][] = [];
  /** For each node that has been reached, the sign that makes its row read "out - in = supply". */
  const signs = new Int8Array(isNode.length);

  for (let first = 0; first < isNode.length; first++) {
    if (!isNode[first] || signs[first] !== 0) continue;
    const nodes = [first];
    signs[first] = 1;
    let isSound = true;
    for (const row of nodes) {
      supplies[row] = (signs[row] * model.rowLower[row]) / Math.abs(values[starts[row]]);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const column = indices[entry];
        const way = signs[row] * Math.sign(values[entry]);
        (way > 0 ? tails : heads)[column] = row;
        isSound &&= !isOdd[column];
        const other = ends.rows[2 * column] === row ? 2 * column + 1 : 2 * column;
        const next = ends.rows[other];
        if (next === NO_NODE) continue;
        const sign = -way * ends.signs[other];
        if (signs[next] === 0) {
          nodes.push(next);
          signs[next] = sign;
        }
        isSound &&= signs[next] === sign;
      }
    }
    if (isSound) commodities.push(nodes);
  }
  return { commodities, isNode, supplies, tails, heads };
}

/** Each column has two `ends`. It is odd if it needs a third, or may be negative. */
function findEnds(
  { matrix: { starts, indices, values }, rowLower, rowUpper, columnLower }: Model,
  isGiven: Uint8Array,
): { isNode: Uint8Array; ends: { rows: Int32Array; signs: Int8Array }; isOdd: Uint8Array } {
  const isNode = new Uint8Array(rowLower.length);
  const ends = {
    rows: new Int32Array(2 * isGiven.length).fill(NO_NODE),
    signs: new Int8Array(2 * isGiven.length),
  };
  const isOdd = new Uint8Array(isGiven.length);
  for (let row = 0; row < rowLower.length; row++) {
    let fits = rowLower[row] === rowUpper[row] && starts[row] < starts[row + 1];
    for (let entry = starts[row]; fits && entry < starts[row + 1]; entry++)
      fits = !isGiven[indices[entry]] && Math.abs(values[entry]) === Math.abs(values[starts[row]]);
    if (!fits) continue;
    isNode[row] = 1;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      const end = ends.rows[2 * column] === NO_NODE ? 2 * column : 2 * column + 1;
      if (ends.rows[end] !== NO_NODE || columnLower[column] < 0) isOdd[column] = 1;
      if (ends.rows[end] !== NO_NODE) continue;
      ends.rows[end] = row;
      ends.signs[end] = Math.sign(values[entry]);
    }
  }
  return { isNode, ends, isOdd };
}
