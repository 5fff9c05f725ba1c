import type { Constructs, Switch } from './constructs';
import { joined, pick, pickLines, type SparseMatrix, stackLines } from './sparse-matrix';
import { TOLERANCES } from './tolerances';

export type Sense = 'minimize' | 'maximize';

/** A linear model: `cost · x + objectiveConstant`, in the given sense, over its program. */
export interface Model extends LinearProgram {
  readonly sense: Sense;
  readonly objectiveConstant: number;
  readonly columnNames: readonly string[];
  readonly rowNames: readonly string[];
  readonly isInteger: Uint8Array;
  /** Present if the model has any. The engine gets it with rows and binaries in their place, */
  readonly constructs?: Constructs;
  /** and with these where a row would need a bound that the model lacks. */
  readonly switches?: readonly Switch[];
}

/** `rowLower <= matrix x <= rowUpper`, `columnLower <= x <= columnUpper`; bounds may be infinite. */
export interface LinearProgram {
  readonly cost: Float64Array;
  readonly columnLower: Float64Array;
  readonly columnUpper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly matrix: SparseMatrix;
}

export interface ModelSize {
  readonly rows: number;
  readonly columns: number;
  readonly integers: number;
  readonly nonzeros: number;
}

export function sizeOf(model: Model): ModelSize {
  return {
    rows: model.rowLower.length,
    columns: model.cost.length,
    integers: model.isInteger.reduce((count, flag) => count + flag, 0),
    nonzeros: model.matrix.values.length,
  };
}

/** The bounds, with those of integers rounded inwards. */
export function integerBounds(model: Columns): Pick<Model, 'columnLower' | 'columnUpper'> {
  const round = (bounds: Float64Array, sign: number): Float64Array =>
    bounds.map((bound, column) =>
      model.isInteger[column]
        ? sign * Math.ceil(sign * bound - TOLERANCES.linearSolver) + 0
        : bound,
    );
  return { columnLower: round(model.columnLower, 1), columnUpper: round(model.columnUpper, -1) };
}

export function hasUnboundedIntegers({ columnLower, columnUpper, isInteger }: Columns): boolean {
  return isInteger.some(
    (flag, column) => flag === 1 && columnUpper[column] - columnLower[column] === Infinity,
  );
}

export type Columns = Pick<Model, 'columnLower' | 'columnUpper' | 'isInteger'>;

export type Rows = Pick<LinearProgram, 'rowLower' | 'rowUpper' | 'matrix'>;

export function withRowsOnly(program: LinearProgram, kept: Int32Array): LinearProgram {
  return {
    ...program,
    rowLower: pick(program.rowLower, kept),
    rowUpper: pick(program.rowUpper, kept),
    matrix: pickLines(program.matrix, kept),
  };
}

/** Only the LP's own fields, always in one order. V8 recompiles a hot loop for each new shape of object that it meets. */
export function plainProgram(program: LinearProgram): LinearProgram {
  const { cost, columnLower, columnUpper, rowLower, rowUpper, matrix } = program;
  return { cost, columnLower, columnUpper, rowLower, rowUpper, matrix };
}

export function withMoreRows<Program extends LinearProgram>(program: Program, rows: Rows): Program {
  return {
    ...program,
    rowLower: joined(program.rowLower, rows.rowLower),
    rowUpper: joined(program.rowUpper, rows.rowUpper),
    matrix: stackLines(program.matrix, rows.matrix),
  };
}
