import type { Model } from '../../model/model';
import { BALANCED_SHARE, USEFUL_SHARE } from './candidate';
import type { Graph } from './graph';
import { Pieces } from './pieces';

export const LARGEST_MASTER_SHARE = 1 / 3;
/** A longer list of linking variables is tried only if it shrinks the largest block to this share of what it was. */
const WORTHWHILE_SHRINKING = 0.75;
const MOST_TRIES_OF_AN_ORDER = 8;

/** A family is the variables whose names differ only in their indices. */
export function bySizeOfFamily({ columnNames }: Model, columns: Int32Array): Int32Array {
  const families = new Map<string, number[]>();
  for (const column of columns) {
    const family = /^[^\d([{]*/.exec(columnNames[column])?.[0] ?? '';
    const members = families.get(family);
    if (members) members.push(column);
    else families.set(family, [column]);
  }
  return Int32Array.from(
    [...families.values()].sort((left, right) => left.length - right.length).flat(),
  );
}

/** How many of the first columns to take out, for the largest block to shrink markedly. Putting them back in reverse measures every count at once. */
export function countsThatSplit(graph: Graph, order: Int32Array): number[] {
  const pieces = new Pieces(graph);
  const shares = new Float64Array(order.length);
  for (let count = order.length - 1; count >= 0; count--) {
    pieces.add(order[count]);
    shares[count] = pieces.largest / (order.length - count);
  }
  const counts: number[] = [];
  let wanted = USEFUL_SHARE;
  for (
    let count = 0;
    count <= LARGEST_MASTER_SHARE * order.length && counts.length < MOST_TRIES_OF_AN_ORDER;
    count++
  ) {
    if (!(shares[count] <= wanted)) continue;
    counts.push(count);
    wanted = WORTHWHILE_SHRINKING * shares[count];
    if (shares[count] > BALANCED_SHARE) wanted = Math.max(wanted, BALANCED_SHARE);
  }
  return counts;
}

/** A linking variable goes back to the blocks if it is in only one, or joins none into a new largest. */
export function takeBackNeedless(graph: Graph, isInMaster: Uint8Array, linking: Int32Array): void {
  const pieces = new Pieces(graph);
  for (let column = 0; column < isInMaster.length; column++)
    if (!isInMaster[column]) pieces.add(column);
  // The second pass finds those whose neighbours came back in the first.
  for (let pass = 0; pass < 2; pass++) {
    for (const column of linking.toReversed()) {
      if (!isInMaster[column] || !pieces.fitsIn(column)) continue;
      pieces.add(column);
      isInMaster[column] = 0;
    }
  }
}
