import { MatrixBuilder } from '../../model/growing-arrays';
import { type LinearProgram, plainProgram } from '../../model/model';
import { lineOf, lineTimes, type SparseMatrix } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import { BASIC, type Places } from './simplex/basis';

/** A basis has no more tight rows than columns, so with this many rows to a column, most are slack. */
const LEAST_ROWS_A_COLUMN = 1.5;
const LEAST_ROWS = 500;

/**
 * Row generation, for an LP whose inequalities are mostly slack, as the pieces of a piecewise-linear cost
 * are. The simplex method sees a row as empty and free until a solution breaks it. Rows keep their numbers,
 * so multipliers and bases hold for the whole LP.
 */
export class LazyRows {
  private readonly isAwake: Uint8Array;
  private shown: { readonly of: SparseMatrix; readonly matrix: SparseMatrix } | undefined;

  constructor({ rowLower, rowUpper }: LinearProgram) {
    this.isAwake = Uint8Array.from(rowLower, (lower, row) => Number(lower === rowUpper[row]));
  }

  static paysFor({ rowLower, cost }: LinearProgram): boolean {
    return rowLower.length >= Math.max(LEAST_ROWS, LEAST_ROWS_A_COLUMN * cost.length);
  }

  get awakeCount(): number {
    return this.isAwake.reduce((sum, flag) => sum + flag, 0);
  }

  /** A relaxation of `program`. */
  awakePartOf(program: LinearProgram): LinearProgram {
    const { isAwake } = this;
    const [rowLower, rowUpper] = [program.rowLower.slice(), program.rowUpper.slice()];
    for (let row = 0; row < isAwake.length; row++) {
      if (isAwake[row]) continue;
      rowLower[row] = -Infinity;
      rowUpper[row] = Infinity;
    }
    if (this.shown?.of !== program.matrix)
      this.shown = { of: program.matrix, matrix: this.awakeLines(program.matrix) };
    return plainProgram({ ...program, rowLower, rowUpper, matrix: this.shown.matrix });
  }

  /** Of broken rows that share a column, only the worst wakes, since that often mends the rest. Returns false if none is broken. */
  wakeBroken({ matrix, rowLower, rowUpper }: LinearProgram, values: Float64Array): boolean {
    const broken: { row: number; miss: number }[] = [];
    for (let row = 0; row < rowLower.length; row++) {
      if (this.isAwake[row]) continue;
      const activity = lineTimes(matrix, row, values);
      const miss = Math.max(rowLower[row] - activity, activity - rowUpper[row]);
      if (miss > TOLERANCES.strictSolver) broken.push({ row, miss });
    }
    const isTaken = new Uint8Array(broken.length > 0 ? values.length : 0);
    for (const { row } of broken.sort((left, right) => right.miss - left.miss)) {
      const { indices } = lineOf(matrix, row);
      if (indices.length > 0 && indices.every((column) => isTaken[column])) continue;
      for (const column of indices) isTaken[column] = 1;
      this.wake(row);
    }
    return broken.length > 0;
  }

  /** Wakes the rows that are tight in a basis, or else all. Returns false if they were awake already. */
  wakeTight(places?: Places): boolean {
    const { isAwake, awakeCount } = this;
    for (let row = 0; row < isAwake.length; row++)
      if (places?.[places.length - isAwake.length + row] !== BASIC) this.wake(row);
    return this.awakeCount > awakeCount;
  }

  private wake(row: number): void {
    if (!this.isAwake[row]) this.shown = undefined;
    this.isAwake[row] = 1;
  }

  private awakeLines({ starts, indices, values }: SparseMatrix): SparseMatrix {
    const lines = new MatrixBuilder(this.isAwake.length, values.length);
    for (let row = 0; row < this.isAwake.length; row++) {
      for (let entry = starts[row]; this.isAwake[row] && entry < starts[row + 1]; entry++)
        lines.add(indices[entry], values[entry]);
      lines.endLine();
    }
    return lines.toMatrix();
  }
}
