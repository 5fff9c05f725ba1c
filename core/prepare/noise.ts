import { productUp, sumDown, sumUp } from '../model/directed-rounding';
import type { Model } from '../model/model';
import { lineOf, rangeOfSizes, withoutZeros } from '../model/sparse-matrix';
import { TOLERANCES } from '../model/tolerances';
import { Amounts } from './amounts';

// Spreadsheets and scripts leave rounding noise where they mean 0, as 0.1 + 0.2 - 0.3 = 5.55e-17 does.

/** A number is noise below this, and below this share of the largest amount in its part of the model. */
const NOISE = 1e-9;
/** Large amounts leave larger noise, which is still below this share of them. */
const LAST_DIGITS = 1e-14;
/** Whatever the costs, no units are smaller than this. */
const SMALLEST_UNIT = 1e-4;
/** A larger cost is that of a small unit. */
const USUAL_COST = 1e3;
/** A variable with no bound is taken to reach this, when its coefficient is judged. */
const USUAL_REACH = 1e7;

/** The model as it was meant, with 0 for its noise. It is neither a relaxation nor a restriction, so it may only steer. */
export function withoutNoise(problem: Model): Model {
  const clean = withoutNoisyEntries(problem);
  const { rowLower, rowUpper, columnLower, columnUpper, matrix, isInteger } = clean;
  // Few models have a suspect number, and the others are spared the rest.
  let sizes: SizesOfParts | undefined;
  const ofRow = (side: number, row: number): number => {
    const isNoise = (rest: number): boolean =>
      isTiny(rest) && (sizes ??= new SizesOfParts(clean)).isNoiseInRow(rest, row);
    if (side === 0 || !Number.isFinite(side)) return side;
    if (isNoise(side)) return 0;
    // In y + M z <= M, the two M are meant to cancel.
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      if (!isInteger[matrix.indices[entry]]) continue;
      const rest = side - matrix.values[entry];
      if (Math.abs(rest) <= TOLERANCES.rounding * Math.abs(side) || isNoise(rest))
        return matrix.values[entry];
    }
    return side;
  };
  const ofColumn = (bound: number, column: number): number =>
    isTiny(bound) && (sizes ??= new SizesOfParts(clean)).isNoiseInColumn(bound, column) ? 0 : bound;
  const sides = {
    rowLower: mapped(rowLower, ofRow),
    rowUpper: mapped(rowUpper, ofRow),
    columnLower: mapped(columnLower, ofColumn),
    columnUpper: mapped(columnUpper, ofColumn),
  };
  const isSame = Object.entries(sides).every(([key, own]) => own === clean[key as keyof Model]);
  return isSame ? clean : { ...clean, ...sides };
}

/**
 * A relaxation in which noise forbids nothing. In exact arithmetic `y >= 5.55e-17` with `y <= M x` would force x to be 1,
 * although x = y = 0 passes every check. So sides and bounds give way, until they also hold every solution of the model as it was meant.
 */
export function withNoiseRelaxed(problem: Model): Model {
  const clean = withoutNoise(problem);
  if (clean === problem) return problem;
  const relaxed = {
    ...problem,
    rowLower: problem.rowLower.map((side, row) => Math.min(side, clean.rowLower[row])),
    rowUpper: problem.rowUpper.map((side, row) => Math.max(side, clean.rowUpper[row])),
    columnLower: problem.columnLower.map((bound, at) => Math.min(bound, clean.columnLower[at])),
    columnUpper: problem.columnUpper.map((bound, at) => Math.max(bound, clean.columnUpper[at])),
  };
  const { rowLower, rowUpper, columnLower, columnUpper, matrix } = relaxed;
  forEachNoisyEntry(problem, (row, entry) => {
    const [column, value] = [matrix.indices[entry], matrix.values[entry]];
    const [least, most] = value > 0 ? [columnLower, columnUpper] : [columnUpper, columnLower];
    if (!Number.isFinite(least[column] + most[column])) return;
    rowLower[row] = sumDown(rowLower[row], -Math.max(0, productUp(-value, least[column])));
    rowUpper[row] = sumUp(rowUpper[row], Math.max(0, productUp(value, most[column])));
  });
  return relaxed;
}

function withoutNoisyEntries(problem: Model): Model {
  let values: Float64Array | undefined;
  forEachNoisyEntry(problem, (_, entry) => ((values ??= problem.matrix.values.slice())[entry] = 0));
  return values ? { ...problem, matrix: withoutZeros({ ...problem.matrix, values }) } : problem;
}

/** A tiny entry is noise if no solver would see its term, wherever its variable is within its bounds. */
function forEachNoisyEntry(
  { matrix, rowLower, columnLower, columnUpper }: Model,
  visit: (row: number, entry: number) => void,
): void {
  const { starts, indices, values } = matrix;
  for (let row = 0; row < rowLower.length; row++) {
    let largest: number | undefined;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (Math.abs(values[entry]) >= NOISE) continue;
      largest ??= rangeOfSizes(lineOf(matrix, row).values).largest;
      const reach = Math.max(1, -columnLower[indices[entry]], columnUpper[indices[entry]]);
      const term = Math.abs(values[entry]) * (reach < Infinity ? reach : USUAL_REACH);
      if (term < TOLERANCES.linearSolver * Math.min(1, largest)) visit(row, entry);
    }
  }
}

/** What a tiny number is compared with: the largest amount in its part of the model, in balanced units. */
class SizesOfParts {
  private readonly amounts: Amounts;
  private readonly sizes: Float64Array;

  constructor(private readonly problem: Model) {
    const amounts = (this.amounts = new Amounts(problem));
    const { partOfColumn, balance } = amounts;
    const largest = new Float64Array(partOfColumn.length);
    amounts.forEach((part, power) => (largest[part] = Math.max(largest[part], 2 ** power)));
    // A part may have no amount but its noise. Its units are taken to be ordinary, unless its costs show that they are small.
    const floors = new Float64Array(largest.length).fill(1);
    partOfColumn.forEach((part, column) => {
      const cost = Math.abs(problem.cost[column]) * 2 ** balance.columnPowers[column];
      floors[part] = Math.min(floors[part], USUAL_COST / cost);
    });
    this.sizes = largest.map((size, part) => Math.max(size, floors[part], SMALLEST_UNIT));
  }

  isNoiseInRow(amount: number, row: number): boolean {
    const { partOfRow, balance } = this.amounts;
    const part = partOfRow[row];
    const size =
      part < 0 ? rangeOfSizes(lineOf(this.problem.matrix, row).values).largest : this.sizes[part];
    return isNoiseBeside(amount * 2 ** balance.rowPowers[row], size);
  }

  isNoiseInColumn(amount: number, column: number): boolean {
    const { partOfColumn, balance } = this.amounts;
    const size = this.sizes[partOfColumn[column]];
    return isNoiseBeside(amount / 2 ** balance.columnPowers[column], size);
  }
}

function isNoiseBeside(amount: number, size: number): boolean {
  return Math.abs(amount) < Math.max(NOISE * Math.min(1, size), LAST_DIGITS * size);
}

/** No solver would see it. */
function isTiny(number: number): boolean {
  return number !== 0 && Math.abs(number) < TOLERANCES.linearSolver;
}

/** Gives the same array if no number changes. */
function mapped(
  numbers: Float64Array,
  change: (number: number, at: number) => number,
): Float64Array {
  let copy: Float64Array | undefined;
  for (let at = 0; at < numbers.length; at++) {
    const changed = change(numbers[at], at);
    if (changed !== numbers[at]) (copy ??= numbers.slice())[at] = changed;
  }
  return copy ?? numbers;
}
