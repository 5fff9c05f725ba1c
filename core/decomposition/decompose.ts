import type { Model } from '../model/model';
import { groupByPart, MASTER } from '../model/parts';
import { DisjointSets } from './disjoint-sets';

/** Some of a model's columns and rows, by their numbers, in the model's order. */
export interface Part {
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** No row holds columns of two blocks. The master's rows hold master columns only, or none. */
export interface Decomposition {
  readonly master: Part;
  readonly blocks: readonly Part[];
  /** `MASTER`, or the number of a block, counted from 1. */
  readonly partOfColumn: Int32Array;
  readonly partOfRow: Int32Array;
}

/** For each column: `MASTER`, the number of a declared block, or `UNDECLARED`. */
export type Assignment = Int32Array;

/** Outside the master, in whichever block its rows put it. */
export const UNDECLARED = -1;

/**
 * Splits a model into as many blocks as its rows and the declared blocks allow. Integers go to the
 * master whatever is assigned, because a block with integers gives no valid cut.
 */
export function decompose(model: Model, assignment?: Assignment): Decomposition {
  const isInMaster = model.isInteger.map(
    (flag, column) => flag | Number(assignment?.[column] === MASTER),
  );
  const { joined, firstOfRow } = joinByRows(model, isInMaster);
  const firstOfDeclared = new Map<number, number>();
  assignment?.forEach((declared, column) => {
    if (isInMaster[column] || declared === UNDECLARED) return;
    const first = firstOfDeclared.get(declared);
    if (first === undefined) firstOfDeclared.set(declared, column);
    else joined.join(first, column);
  });

  let partCount = MASTER + 1;
  const partOfColumn = new Int32Array(model.cost.length);
  for (let column = 0; column < partOfColumn.length; column++) {
    if (isInMaster[column]) continue;
    const leader = joined.leaderOf(column);
    partOfColumn[column] = leader === column ? partCount++ : partOfColumn[leader];
  }
  const partOfRow = firstOfRow.map((column) => (column < 0 ? MASTER : partOfColumn[column]));

  const rows = membersOfParts(partOfRow, partCount);
  const [master, ...blocks] = membersOfParts(partOfColumn, partCount).map((columns, part) => ({
    columns,
    rows: rows[part],
  }));
  return { master, blocks, partOfColumn, partOfRow };
}

/** Benders needs something on both sides. */
export function isSplit({ master, blocks }: Decomposition): boolean {
  return master.columns.length > 0 && blocks.length > 0;
}

function membersOfParts(partOf: Int32Array, partCount: number): Int32Array[] {
  const { members, starts } = groupByPart(partOf, partCount);
  return Array.from({ length: partCount }, (_, part) =>
    members.subarray(starts[part], starts[part + 1]),
  );
}

/** Joins the columns that share a row, but for those left out. `firstOfRow` is -1 for a row with none of the others. */
export function joinByRows(
  model: Model,
  isLeftOut: Uint8Array,
): { joined: DisjointSets; firstOfRow: Int32Array } {
  const { starts, indices } = model.matrix;
  const joined = new DisjointSets(model.cost.length);
  const firstOfRow = new Int32Array(model.rowLower.length).fill(-1);
  for (let row = 0; row < firstOfRow.length; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      if (isLeftOut[column]) continue;
      if (firstOfRow[row] < 0) firstOfRow[row] = column;
      else joined.join(firstOfRow[row], column);
    }
  }
  return { joined, firstOfRow };
}
