import { groupByPart } from '../../../core/model/parts';
import { numbersBelow } from '../../../core/model/submodel';
import type { PackedMatrix } from '../../../core/project/structure';

export interface Matrix {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float32Array;
  readonly partOfRow: Int32Array;
  readonly partOfColumn: Int32Array;
  /** The columns from here on are budgets. */
  readonly firstBudget: number;
  readonly blockNumbers?: readonly number[];
  readonly rowNames: readonly string[];
  readonly columnNames: readonly string[];
}

/** Where the rows or the columns are drawn. */
export interface Order {
  readonly memberAt: Int32Array;
  readonly positionOf: Int32Array;
  /** Part p takes the positions from `partStarts[p]` up to `partStarts[p + 1]`. Empty in the order of the text. */
  readonly partStarts: Int32Array;
}

export function unpackMatrix(packed: PackedMatrix, budgets: number): Matrix {
  const partOfColumn = new Int32Array(bytesOf(packed.partOfColumn));
  return {
    starts: new Int32Array(bytesOf(packed.starts)),
    indices: new Int32Array(bytesOf(packed.indices)),
    values: new Float32Array(bytesOf(packed.values)),
    partOfRow: new Int32Array(bytesOf(packed.partOfRow)),
    partOfColumn,
    firstBudget: partOfColumn.length - budgets,
    rowNames: packed.rowNames.split('\n'),
    columnNames: packed.columnNames.split('\n'),
  };
}

export function asWritten(partOf: Int32Array): Order {
  const same = numbersBelow(partOf.length);
  return { memberAt: same, positionOf: same, partStarts: new Int32Array(0) };
}

/** The master first, and then block by block. */
export function byParts(partOf: Int32Array, parts: number): Order {
  const { members: memberAt, starts: partStarts } = groupByPart(partOf, parts);
  const positionOf = new Int32Array(partOf.length);
  memberAt.forEach((member, position) => (positionOf[member] = position));
  return { memberAt, positionOf, partStarts };
}

function bytesOf(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes.buffer;
}
