import { MatrixBuilder } from './growing-arrays';
import type { Model } from './model';
import { pick } from './sparse-matrix';

/** Some columns and rows of a model, in the order given. The rows may hold no other column. */
export function submodel(model: Model, columns: Int32Array, rows: Int32Array): Model {
  const { starts, indices, values } = model.matrix;
  const positions = new Int32Array(model.cost.length);
  columns.forEach((column, position) => (positions[column] = position));
  const matrix = new MatrixBuilder();
  for (const row of rows) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      matrix.add(positions[indices[entry]], values[entry]);
    matrix.endLine();
  }
  return {
    sense: model.sense,
    objectiveConstant: model.objectiveConstant,
    columnNames: Array.from(columns, (column) => model.columnNames[column]),
    rowNames: Array.from(rows, (row) => model.rowNames[row]),
    isInteger: Uint8Array.from(columns, (column) => model.isInteger[column]),
    cost: pick(model.cost, columns),
    columnLower: pick(model.columnLower, columns),
    columnUpper: pick(model.columnUpper, columns),
    rowLower: pick(model.rowLower, rows),
    rowUpper: pick(model.rowUpper, rows),
    matrix: matrix.toMatrix(),
  };
}

/** The columns that are in any of the rows, in the model's order. */
export function columnsInRows({ matrix, cost }: Model, rows: Int32Array): Int32Array {
  const isUsed = new Uint8Array(cost.length);
  for (const row of rows)
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++)
      isUsed[matrix.indices[entry]] = 1;
  return indicesWhere(isUsed.length, (column) => isUsed[column] === 1);
}

export function indicesWhere(count: number, isWanted: (index: number) => boolean): Int32Array {
  const found = new Int32Array(count);
  let size = 0;
  for (let index = 0; index < count; index++) if (isWanted(index)) found[size++] = index;
  return found.slice(0, size);
}

export function numbersBelow(end: number): Int32Array<ArrayBuffer> {
  return new Int32Array(end).map((_, index) => index);
}

/** `values`, and then `count` times `filling`. */
export function padded(values: ArrayLike<number>, count: number, filling: number): Float64Array {
  const all = new Float64Array(values.length + count).fill(filling);
  all.set(values);
  return all;
}
