/** The part that is the master. Blocks count from 1. */
export const MASTER = 0;

/** Sorts members by their parts, keeping their order within each. Part p is `members[starts[p]]` up to `members[starts[p + 1]]`. */
export function groupByPart(
  partOf: Int32Array,
  partCount: number,
): { members: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(partCount + 1);
  for (let member = 0; member < partOf.length; member++) starts[partOf[member] + 1]++;
  for (let part = 0; part < partCount; part++) starts[part + 1] += starts[part];
  const members = new Int32Array(partOf.length);
  const nextFree = starts.slice();
  for (let member = 0; member < partOf.length; member++)
    members[nextFree[partOf[member]]++] = member;
  return { members, starts };
}

/** What a block is called. `part` is its position, from 1. */
export function numberOfBlock(part: number, blockNumbers: readonly number[] | undefined): number {
  return blockNumbers?.[part - 1] ?? part;
}
