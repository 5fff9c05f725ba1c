import { joinByRows } from '../decomposition/decompose';
import type { Model } from '../model/model';
import { numbersBelow } from '../model/submodel';
import { type Balance, balanceMatrix } from './balance';

/** Coefficients within this power of two from 1 are left to HiGHS's own scaling. */
export const TAME_COEFFICIENT_POWER = 10;

/** The amounts in a model: its sides, its bounds and the coefficients of its integers, in units that balance its matrix. */
export class Amounts {
  /** The matrix needs no balancing. */
  readonly isTame: boolean;
  readonly balance: Balance;
  /** A part is a set of continuous columns that share rows, and goes by its first. A row of integers alone has the part -1. */
  readonly partOfColumn: Int32Array;
  readonly partOfRow: Int32Array;

  constructor(private readonly problem: Model) {
    const { matrix, isInteger, cost, rowLower } = problem;
    this.isTame = hasTameCoefficients(problem);
    this.balance = this.isTame
      ? {
          rowPowers: new Float64Array(rowLower.length),
          columnPowers: new Float64Array(cost.length),
        }
      : balanceMatrix(matrix, cost.length, isInteger);
    const { joined, firstOfRow } = joinByRows(problem, isInteger);
    this.partOfColumn = numbersBelow(cost.length).map((column) => joined.leaderOf(column));
    this.partOfRow = firstOfRow.map((column) => (column < 0 ? column : this.partOfColumn[column]));
  }

  /** Visits those that are neither 0 nor infinite. `power` is the amount's log₂. */
  forEach(visit: (part: number, power: number, isSide: boolean) => void): void {
    const { matrix, isInteger, columnLower, columnUpper } = this.problem;
    const { rowPowers, columnPowers } = this.balance;
    const note = (part: number, amount: number, power: number, isSide = false): void => {
      if (amount !== 0 && Number.isFinite(amount))
        visit(part, Math.log2(Math.abs(amount)) + power, isSide);
    };
    this.partOfRow.forEach((part, row) => {
      if (part < 0) return;
      note(part, amountOfSides(this.problem, row), rowPowers[row], true);
      for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++)
        if (isInteger[matrix.indices[entry]]) note(part, matrix.values[entry], rowPowers[row]);
    });
    this.partOfColumn.forEach((part, column) => {
      if (isInteger[column]) return;
      note(part, columnLower[column], -columnPowers[column]);
      note(part, columnUpper[column], -columnPowers[column]);
    });
  }
}

function hasTameCoefficients({ matrix: { indices, values }, isInteger }: Model): boolean {
  const most = 2 ** TAME_COEFFICIENT_POWER;
  for (let entry = 0; entry < values.length; entry++) {
    const size = Math.abs(values[entry]);
    if ((size > most || size * most < 1) && !isInteger[indices[entry]]) return false;
  }
  return true;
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
