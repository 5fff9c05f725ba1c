import type { LinearProgram, Model } from '../model/model';
import { shortLivedCopy } from '../model/short-lived';
import { lineOf, rangeOfSizes, type SparseMatrix } from '../model/sparse-matrix';
import { Amounts, TAME_COEFFICIENT_POWER } from './amounts';
import { withoutNoise } from './noise';

/**
 * New units for a model: x = columnUnits × the scaled x, and each row is multiplied by its factor.
 * All are powers of two, which change no digit. Integers keep the unit 1, and the objective its value.
 */
export interface Scale {
  readonly columnUnits: Float64Array;
  readonly rowFactors: Float64Array;
}

/** A smaller change of unit is not worth making. */
const LEAST_POWER = 4;
/** HiGHS's tolerances are absolute. It is reliable where typical amounts lie between these powers of two, */
const TAME_AMOUNT_POWERS = [0, 14];
/** so others are brought to this one. */
const WANTED_AMOUNT_POWER = 7;
/** No row is multiplied up to a coefficient or side that HiGHS would refuse. */
const LARGEST_POWER = 46;

/** Balances the continuous columns, and then gives each connected part of them amounts of a tame size. Gives nothing for a model that needs neither. */
export function findScale(noisy: Model): Scale | undefined {
  const problem = withoutNoise(noisy);
  const { matrix, isInteger } = problem;
  const amounts = new Amounts(problem);
  const { isTame, partOfColumn, partOfRow } = amounts;
  const { rowPowers, columnPowers } = amounts.balance;
  const shifts = findShifts(amounts);
  if (
    isTame &&
    shifts.every((shift) => shift === 0) &&
    partOfRow.every((part, row) => part >= 0 || powerOfIntegerRow(matrix, row) === 0)
  )
    return undefined;
  const snap = (power: number): number => (Math.abs(power) < LEAST_POWER ? 0 : Math.round(power));

  const columnUnits = columnPowers.map((power, column) =>
    isInteger[column] ? 1 : 2 ** snap(power + shifts[partOfColumn[column]]),
  );
  const rowFactors = rowPowers.map((power, row) => {
    const part = partOfRow[row];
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

/**
 * Balancing leaves one factor open in each part: all its units can grow while its rows shrink. That
 * factor comes from the median of the part's right-hand sides. Bounds and the coefficients of
 * integers are often only stand-ins for infinity, so they count only in a part that has no sides.
 */
function findShifts(amounts: Amounts): Float64Array {
  const byPart = new Map<number, { sides: number[]; others: number[] }>();
  amounts.forEach((part, power, isSide) => {
    if (!byPart.has(part)) byPart.set(part, { sides: [], others: [] });
    byPart.get(part)?.[isSide ? 'sides' : 'others'].push(power);
  });
  const shifts = new Float64Array(amounts.partOfColumn.length);
  for (const [part, { sides, others }] of byPart) {
    const powers = Float64Array.from(sides.length > 0 ? sides : others).sort();
    const median = powers[(powers.length - 1) >> 1];
    if (median < TAME_AMOUNT_POWERS[0] || median > TAME_AMOUNT_POWERS[1])
      shifts[part] = median - WANTED_AMOUNT_POWER;
  }
  return shifts;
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
