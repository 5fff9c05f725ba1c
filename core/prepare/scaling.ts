import { joinByRows } from '../decomposition/decompose';
import type { LinearProgram, Model } from '../model/model';
import { shortLivedCopy } from '../model/short-lived';
import { lineOf, rangeOfSizes, type SparseMatrix } from '../model/sparse-matrix';
import { numbersBelow } from '../model/submodel';
import { type Balance, balanceMatrix } from './balance';

/**
 * New units for a model: x = columnUnits × the scaled x, and each row is multiplied by its factor.
 * All are powers of two, which change no digit. Integers keep the unit 1, and the objective its value.
 */
export interface Scale {
  readonly columnUnits: Float64Array;
  readonly rowFactors: Float64Array;
}

/** Coefficients within this power of two from 1 are left to HiGHS's own scaling. */
const TAME_COEFFICIENT_POWER = 10;
/** A smaller change of unit is not worth making. */
const LEAST_POWER = 4;
/** HiGHS's tolerances are absolute. It is reliable where typical amounts lie between these powers of two, */
const TAME_AMOUNT_POWERS = [0, 14];
/** so others are brought to this one. */
const WANTED_AMOUNT_POWER = 7;
/** No row is multiplied up to a coefficient or side that HiGHS would refuse. */
const LARGEST_POWER = 46;

/** Balances the continuous columns, and then gives each connected part of them amounts of a tame size. Gives nothing for a model that needs neither. */
export function findScale(problem: Model): Scale | undefined {
  const { matrix, isInteger, cost } = problem;
  const isTame = hasTameCoefficients(problem);
  const { rowPowers, columnPowers } = isTame
    ? {
        rowPowers: new Float64Array(problem.rowLower.length),
        columnPowers: new Float64Array(cost.length),
      }
    : balanceMatrix(matrix, cost.length, isInteger);
  const parts = findConnectedParts(problem);
  const shifts = findShifts(problem, parts, { rowPowers, columnPowers });
  if (
    isTame &&
    shifts.every((shift) => shift === 0) &&
    parts.ofRow.every((part, row) => part >= 0 || powerOfIntegerRow(matrix, row) === 0)
  )
    return undefined;
  const snap = (power: number): number => (Math.abs(power) < LEAST_POWER ? 0 : Math.round(power));

  const columnUnits = columnPowers.map((power, column) =>
    isInteger[column] ? 1 : 2 ** snap(power + shifts[parts.ofColumn[column]]),
  );
  const rowFactors = rowPowers.map((power, row) => {
    const part = parts.ofRow[row];
    const wanted = part < 0 ? powerOfIntegerRow(matrix, row) : snap(power - shifts[part]);
    return 2 ** (wanted === 0 ? 0 : Math.min(wanted, headroom(problem, row, columnUnits)));
  });
  const isOne = (factor: number): boolean => factor === 1;
  return columnUnits.every(isOne) && rowFactors.every(isOne)
    ? undefined
    : { columnUnits, rowFactors };
}

export function scaled<Program extends LinearProgram>(
  program: Program,
  scale: Scale | undefined,
): Program {
  if (scale === undefined) return program;
  const { columnUnits, rowFactors } = scale;
  const { starts, indices } = program.matrix;
  const values = program.matrix.values.slice();
  for (let row = 0; row < program.rowLower.length; row++)
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      values[entry] *= rowFactors[row] * columnUnits[indices[entry]];
  return {
    ...program,
    cost: program.cost.map((cost, column) => cost * columnUnits[column]),
    columnLower: program.columnLower.map((bound, column) => bound / columnUnits[column]),
    columnUpper: program.columnUpper.map((bound, column) => bound / columnUnits[column]),
    rowLower: program.rowLower.map((side, row) => side * rowFactors[row]),
    rowUpper: program.rowUpper.map((side, row) => side * rowFactors[row]),
    matrix: { starts, indices, values },
  };
}

export function scaledValues(values: Float64Array, scale: Scale | undefined): Float64Array {
  return scale ? values.map((value, column) => value / scale.columnUnits[column]) : values;
}

/** The way back: values of the first columns, in the model's own units. */
export function unscaledValues(values: Float64Array, scale: Scale | undefined): Float64Array {
  if (scale === undefined) return values;
  const own = shortLivedCopy(values);
  for (let column = 0; column < own.length; column++) own[column] *= scale.columnUnits[column];
  return own;
}

function hasTameCoefficients({ matrix: { indices, values }, isInteger }: Model): boolean {
  const most = 2 ** TAME_COEFFICIENT_POWER;
  for (let entry = 0; entry < values.length; entry++) {
    const size = Math.abs(values[entry]);
    if ((size > most || size * most < 1) && !isInteger[indices[entry]]) return false;
  }
  return true;
}

/** Continuous columns that share rows. A part goes by its first column; a row of integers alone has the part -1. */
interface Parts {
  readonly ofColumn: Int32Array;
  readonly ofRow: Int32Array;
}

function findConnectedParts(problem: Model): Parts {
  const { joined, firstOfRow } = joinByRows(problem, problem.isInteger);
  const ofColumn = numbersBelow(problem.cost.length).map((column) => joined.leaderOf(column));
  return { ofColumn, ofRow: firstOfRow.map((column) => (column < 0 ? column : ofColumn[column])) };
}

/**
 * Balancing leaves one factor open in each part: all its units can grow while its rows shrink. That
 * factor comes from the median of the part's right-hand sides. Bounds and the coefficients of
 * integers are often only stand-ins for infinity, so they count only in a part that has no sides.
 */
function findShifts(
  problem: Model,
  parts: Parts,
  { rowPowers, columnPowers }: Balance,
): Float64Array {
  const { matrix, isInteger, columnLower, columnUpper } = problem;
  const amounts = new Map<number, number[]>();
  const note = (part: number, amount: number, power: number): void => {
    if (part < 0 || amount === 0 || !Number.isFinite(amount)) return;
    if (!amounts.has(part)) amounts.set(part, []);
    amounts.get(part)?.push(Math.log2(Math.abs(amount)) + power);
  };
  parts.ofRow.forEach((part, row) => note(part, amountOfSides(problem, row), rowPowers[row]));
  const hasSides = new Uint8Array(isInteger.length);
  for (const part of amounts.keys()) hasSides[part] = 1;
  parts.ofColumn.forEach((part, column) => {
    if (isInteger[column] || hasSides[part]) return;
    note(part, columnLower[column], -columnPowers[column]);
    note(part, columnUpper[column], -columnPowers[column]);
  });
  parts.ofRow.forEach((part, row) => {
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1] && !hasSides[part]; entry++)
      if (isInteger[matrix.indices[entry]]) note(part, matrix.values[entry], rowPowers[row]);
  });

  const shifts = new Float64Array(isInteger.length);
  for (const [part, powers] of amounts) {
    const median = Float64Array.from(powers).sort()[(powers.length - 1) >> 1];
    if (median < TAME_AMOUNT_POWERS[0] || median > TAME_AMOUNT_POWERS[1])
      shifts[part] = median - WANTED_AMOUNT_POWER;
  }
  return shifts;
}

/** The smaller side; or less, where an integer at 1 cancels most of it, as in `a - b + M z <= M - 5`. */
function amountOfSides({ matrix, isInteger, rowLower, rowUpper }: Model, row: number): number {
  const side =
    Math.abs(rowLower[row] || Infinity) < Math.abs(rowUpper[row] || Infinity)
      ? rowLower[row]
      : rowUpper[row];
  if (side === 0 || !Number.isFinite(side)) return 0;
  let amount = Math.abs(side);
  for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++)
    if (isInteger[matrix.indices[entry]])
      amount = Math.min(amount, Math.abs(side - matrix.values[entry]));
  return amount;
}

/** One step of any integer must stand well above the tolerances. */
function powerOfIntegerRow(matrix: SparseMatrix, row: number): number {
  const power = -Math.round(Math.log2(rangeOfSizes(lineOf(matrix, row).values).smallest));
  return Number.isFinite(power) && Math.abs(power) > TAME_COEFFICIENT_POWER ? power : 0;
}

function headroom(
  { matrix, rowLower, rowUpper }: Model,
  row: number,
  columnUnits: Float64Array,
): number {
  const sizeOf = (side: number): number => (Number.isFinite(side) ? Math.abs(side) : 0);
  let largest = Math.max(sizeOf(rowLower[row]), sizeOf(rowUpper[row]));
  for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++)
    largest = Math.max(
      largest,
      Math.abs(matrix.values[entry] * columnUnits[matrix.indices[entry]]),
    );
  return Math.floor(LARGEST_POWER - Math.log2(largest));
}
