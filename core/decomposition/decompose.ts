import type { Model } from '../model/model';
import { groupByPart, MASTER } from '../model/parts';
import { lineOf } from '../model/sparse-matrix';
import { DisjointSets } from './disjoint-sets';

/** Some of a model's columns and rows, by their numbers, in the model's order. */
export interface Part {
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** No block's row holds columns of another block. The master's rows hold master columns only, or none. */
export interface Decomposition {
  readonly master: Part;
  readonly blocks: readonly Part[];
  /** `MASTER`, or the number of a block, counted from 1. */
  readonly partOfColumn: Int32Array;
  readonly partOfRow: Int32Array;
  /** Rows with columns of several blocks. No part lists them, and they count as `MASTER`. Budgets share them out. */
  readonly sharedRows: Int32Array;
}

export interface SplitModel {
  readonly model: Model;
  readonly decomposition: Decomposition;
}

/** For each column: `MASTER`, the number of a declared block, `OUTSIDE` or `UNDECLARED`. */
export type Assignment = Int32Array;

/** Outside the master, in whichever block its rows put it. */
export const OUTSIDE = -2;
/** In the master if it is an integer, and otherwise outside. */
export const UNDECLARED = -1;

/**
 * Splits a model into as many blocks as its rows and the declared blocks allow. The rows in
 * `spanningRows`, which must rise, join no blocks.
 */
export function decompose(
  model: Model,
  assignment?: Assignment,
  spanningRows: Int32Array = new Int32Array(0),
): Decomposition {
  const isInMaster = flagMaster(model, assignment);
  const isSpanning = new Uint8Array(model.rowLower.length);
  for (const row of spanningRows) isSpanning[row] = 1;
  const { joined, firstOfRow } = joinByRows(model, isInMaster, isSpanning);
  const firstOfDeclared = new Map<number, number>();
  assignment?.forEach((declared, column) => {
    if (isInMaster[column] || declared < 0) return;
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
  const sharedRows = spanningRows.filter((row) =>
    lineOf(model.matrix, row).indices.some(
      (column) => !isInMaster[column] && partOfColumn[column] !== partOfRow[row],
    ),
  );
  for (const row of sharedRows) partOfRow[row] = MASTER;

  const rows = membersOfParts(partOfRow, partCount);
  const shared = new Set(sharedRows);
  rows[MASTER] = rows[MASTER].filter((row) => !shared.has(row));
  const [master, ...blocks] = membersOfParts(partOfColumn, partCount).map((columns, part) => ({
    columns,
    rows: rows[part],
  }));
  return { master, blocks, partOfColumn, partOfRow, sharedRows };
}

export function flagMaster({ isInteger }: Model, assignment?: Assignment): Uint8Array {
  return isInteger.map((flag, column) => {
    const part = assignment?.[column] ?? UNDECLARED;
    return part === UNDECLARED ? flag : Number(part === MASTER);
  });
}

/** The same master, with no block declared. */
export function keepingMaster(partOfColumn: Int32Array): Assignment {
  return partOfColumn.map((part) => (part === MASTER ? MASTER : OUTSIDE));
}

export function countBlockIntegers({ model, decomposition }: SplitModel): number {
  const { partOfColumn } = decomposition;
  return model.isInteger.reduce(
    (count, flag, column) => count + (partOfColumn[column] === MASTER ? 0 : flag),
    0,
  );
}

/** The same blocks without their integers. */
export function withIntegersInMaster(split: SplitModel): Decomposition {
  const { model, decomposition } = split;
  if (countBlockIntegers(split) === 0) return decomposition;
  const assignment = decomposition.partOfColumn.map((part, column) =>
    model.isInteger[column] ? MASTER : part,
  );
  return decompose(model, assignment, decomposition.sharedRows);
}

/** Benders needs something on both sides. */
export function isSplit({ master, blocks, sharedRows }: Decomposition): boolean {
  return master.columns.length + sharedRows.length > 0 && blocks.length > 0;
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
  isRowLeftOut?: Uint8Array,
): { joined: DisjointSets; firstOfRow: Int32Array } {
  const { starts, indices } = model.matrix;
  const joined = new DisjointSets(model.cost.length);
  const firstOfRow = new Int32Array(model.rowLower.length).fill(-1);
  for (let row = 0; row < firstOfRow.length; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      if (isLeftOut[column]) continue;
      if (firstOfRow[row] < 0) firstOfRow[row] = column;
      else if (!isRowLeftOut?.[row]) joined.join(firstOfRow[row], column);
    }
  }
  return { joined, firstOfRow };
}
