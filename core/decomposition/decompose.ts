import type { Model } from '../model/model';

/** Some of a model's columns and rows, by their numbers, in the model's order. */
export interface Part {
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** No row holds columns of two blocks. The master's rows hold master columns only, or none. */
export interface Decomposition {
  readonly master: Part;
  readonly blocks: readonly Part[];
}

const MASTER = 0;

/** Splits the columns outside the master into as many independent blocks as the rows allow. */
export function decompose(model: Model, isInMaster: Uint8Array): Decomposition {
  const { starts, indices } = model.matrix;
  const joined = new DisjointSets(model.cost.length);
  const firstBlockColumn = new Int32Array(model.rowLower.length).fill(-1);
  for (let row = 0; row < firstBlockColumn.length; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      if (isInMaster[column]) continue;
      if (firstBlockColumn[row] < 0) firstBlockColumn[row] = column;
      else joined.join(firstBlockColumn[row], column);
    }
  }

  let partCount = MASTER + 1;
  const partOfColumn = new Int32Array(model.cost.length);
  for (let column = 0; column < partOfColumn.length; column++) {
    if (isInMaster[column]) continue;
    const leader = joined.leaderOf(column);
    partOfColumn[column] = leader === column ? partCount++ : partOfColumn[leader];
  }
  const partOfRow = firstBlockColumn.map((column) => (column < 0 ? MASTER : partOfColumn[column]));

  const rows = membersOfParts(partOfRow, partCount);
  const [master, ...blocks] = membersOfParts(partOfColumn, partCount).map((columns, part) => ({
    columns,
    rows: rows[part],
  }));
  return { master, blocks };
}

function membersOfParts(partOf: Int32Array, partCount: number): Int32Array[] {
  const starts = new Int32Array(partCount + 1);
  for (let member = 0; member < partOf.length; member++) starts[partOf[member] + 1]++;
  for (let part = 0; part < partCount; part++) starts[part + 1] += starts[part];
  const members = new Int32Array(partOf.length);
  const nextFree = starts.slice();
  for (let member = 0; member < partOf.length; member++)
    members[nextFree[partOf[member]]++] = member;
  return Array.from({ length: partCount }, (_, part) =>
    members.subarray(starts[part], starts[part + 1]),
  );
}

/** Union-find in which the lowest member leads its set. */
class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size).map((_, member) => member);
  }

  leaderOf(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(left: number, right: number): void {
    const leftLeader = this.leaderOf(left);
    const rightLeader = this.leaderOf(right);
    this.parents[Math.max(leftLeader, rightLeader)] = Math.min(leftLeader, rightLeader);
  }
}
