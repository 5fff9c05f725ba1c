import { AccurateSum } from '../../../model/accurate-sum';
import { Float64List, MatrixBuilder } from '../../../model/growing-arrays';
import { pick } from '../../../model/sparse-matrix';
import { indicesWhere } from '../../../model/submodel';
import type { IntegerProgram } from './integer-program';
import type { Limits } from './node';

/** What is left of a program within some limits. */
export interface Remainder {
  readonly program: IntegerProgram;
  /** What the fixed columns cost. */
  readonly constant: number;
  /** Values for the whole program, from those of the remainder. */
  readonly widen: (values: Float64Array) => Float64Array;
}

/** Moves the fixed columns to the rows' sides. A row that is left empty goes, unless it is broken. */
export function withoutFixedColumns(whole: IntegerProgram, { lower, upper }: Limits): Remainder {
  const { starts, indices, values } = whole.matrix;
  const kept = indicesWhere(lower.length, (column) => lower[column] !== upper[column]);
  const positions = new Int32Array(lower.length).fill(-1);
  kept.forEach((column, position) => (positions[column] = position));
  const fixed = lower.map((value, column) => (positions[column] < 0 ? value : 0));

  const matrix = new MatrixBuilder();
  const [rowLower, rowUpper] = [new Float64List(), new Float64List()];
  const sum = new AccurateSum();
  for (let row = 0; row < whole.rowLower.length; row++) {
    sum.clear().addLine(whole.matrix, row, fixed);
    const [least, most] = [whole.rowLower, whole.rowUpper].map((side) => sum.distanceTo(side[row]));
    let isEmpty = true;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (positions[indices[entry]] < 0) continue;
      matrix.add(positions[indices[entry]], values[entry]);
      isEmpty = false;
    }
    if (isEmpty && least <= 0 && most >= 0) continue;
    matrix.endLine();
    rowLower.push(least);
    rowUpper.push(most);
  }
  sum.clear();
  fixed.forEach((value, column) => sum.add(whole.cost[column], value));
  return {
    program: {
      cost: pick(whole.cost, kept),
      columnLower: pick(lower, kept),
      columnUpper: pick(upper, kept),
      rowLower: rowLower.toArray(),
      rowUpper: rowUpper.toArray(),
      matrix: matrix.toMatrix(),
      isInteger: Uint8Array.from(kept, (column) => whole.isInteger[column]),
    },
    constant: sum.value,
    widen: (own) =>
      fixed.map((value, column) => (positions[column] < 0 ? value : own[positions[column]])),
  };
}
