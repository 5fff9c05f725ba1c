import {
  dot,
  lineOf,
  lineTimes,
  rangeOfSizes,
  type SparseMatrix,
  transpose,
} from '../../../model/sparse-matrix';
import { indicesWhere } from '../../../model/submodel';
import { tidyValues } from '../../../model/tidy-values';
import { TOLERANCES } from '../../../model/tolerances';
import { scatter } from '../simplex/basis';
import type { IntegerProgram } from './integer-program';

/** A move is not taken back for so many steps, and for up to as many again. */
const LEAST_TENURE = 3;
/** After each step, a broken row's weight grows by this factor. All shrink by the second when none is broken. */
const GROWTH = 1.01;
const SHRINKING = 0.9;

/**
 * Tabu search with strategic oscillation (Glover 1989), for programs whose continuous variables only take up
 * what one row is over or under. A step moves an integer by 1, or switches the chosen one in a row that
 * chooses one. It packs tight knapsacks, where the LP's bound is flat and tells a tree nothing.
 */
export class LocalSearch {
  /** The continuous variables rest at their cheaper bounds. */
  private readonly values: Float64Array;
  private readonly byColumn: SparseMatrix;
  private readonly activities: Float64Array;
  /** For each row, what a unit under its lower side and then over its upper one truly costs. */
  private readonly prices: Float64Array;
  /** The same, as the search counts them. */
  private readonly weights: Float64Array;
  /** The columns of each row that chooses one, and the integers that are in none. */
  private readonly choices: Int32Array[];
  private readonly singles: Int32Array;
  private readonly tabuUntil: Int32Array;
  private steps = 0;

  static suits({ matrix, isInteger, cost, columnLower, columnUpper }: IntegerProgram): boolean {
    const rows = new Int32Array(cost.length);
    for (const column of matrix.indices) rows[column]++;
    return isInteger.every(
      (flag, column) =>
        flag === 1 ||
        (rows[column] <= 1 &&
          Number.isFinite((cost[column] < 0 ? columnUpper : columnLower)[column])),
    );
  }

  /** `guess` is a solution of the LP. */
  constructor(
    private readonly program: IntegerProgram,
    guess: Float64Array,
  ) {
    const { cost, matrix, isInteger, columnLower, columnUpper, rowLower } = program;
    this.byColumn = transpose(matrix, cost.length);
    this.tabuUntil = new Int32Array(cost.length);
    this.values = tidyValues(guess, program);
    this.prices = new Float64Array(2 * rowLower.length).fill(Infinity);
    isInteger.forEach((flag, column) => flag || this.rest(column));
    this.choices = findChoices(program);
    const isChosenAmong = new Set(this.choices.flatMap((columns) => [...columns]));
    this.singles = indicesWhere(
      cost.length,
      (column) =>
        isInteger[column] === 1 &&
        columnLower[column] < columnUpper[column] &&
        !isChosenAmong.has(column),
    );
    for (const columns of this.choices) {
      const chosen = columns.reduce((best, column) =>
        guess[column] > guess[best] ? column : best,
      );
      for (const column of columns) this.values[column] = Number(column === chosen);
    }
    this.activities = rowLower.map((_, row) => lineTimes(matrix, row, this.values));
    const ownCost = rangeOfSizes(cost.filter((_, column) => isInteger[column])).largest || 1;
    this.weights = this.prices.map((price, side) =>
      Math.min(price, ownCost / (rangeOfSizes(lineOf(matrix, side >> 1).values).largest || 1)),
    );
  }

  /** Gives the integers of the best point it meets that seems to cost less than `toBeat`. It stops at one that costs `enough`. */
  run(steps: number, toBeat: number, enough: number): Float64Array | undefined {
    const { values, program } = this;
    let best: Float64Array | undefined;
    let cost = dot(program.cost, values);
    for (const last = this.steps + steps; this.steps < last && toBeat > enough; this.steps++) {
      const objective = cost + this.reweigh();
      if (objective < toBeat) [best, toBeat] = [values.slice(), objective];
      cost += this.step();
    }
    return best;
  }

  private rest(column: number): void {
    const { cost, columnLower, columnUpper } = this.program;
    const way = cost[column] < 0 ? -1 : 1;
    this.values[column] = (way > 0 ? columnLower : columnUpper)[column];
    const { indices, values } = lineOf(this.byColumn, column);
    if (indices.length === 0 || columnLower[column] === columnUpper[column]) return;
    const side = 2 * indices[0] + Number(way * values[0] < 0);
    this.prices[side] = Math.min(this.prices[side], Math.abs(cost[column] / values[0]));
  }

  /** Gives what the broken rows truly cost. */
  private reweigh(): number {
    const { activities, weights, prices } = this;
    const { rowLower, rowUpper } = this.program;
    let penalty = 0;
    for (let row = 0; row < activities.length; row++) {
      const over = activities[row] - rowUpper[row];
      const miss = Math.max(over, rowLower[row] - activities[row]);
      if (miss <= TOLERANCES.strictSolver) continue;
      const side = 2 * row + Number(over > 0);
      penalty += prices[side] * miss;
      weights[side] = Math.min(prices[side], GROWTH * weights[side], TOLERANCES.largestCoefficient);
    }
    for (let side = 0; penalty === 0 && side < weights.length; side++)
      weights[side] = Math.max(
        SHRINKING * weights[side],
        Math.min(prices[side], TOLERANCES.cancellation),
      );
    return penalty;
  }

  /** Makes the best move that is not tabu, and gives what that adds to the integers' cost. */
  private step(): number {
    const { values, tabuUntil, steps, singles } = this;
    const { columnLower, columnUpper } = this.program;
    let [least, lowered, raised] = [Infinity, -1, -1];
    for (const columns of this.choices) {
      let chosen = 0;
      while (values[columns[chosen]] === 0) chosen++;
      const from = columns[chosen];
      if (tabuUntil[from] > steps) continue;
      const ofLeaving = this.changeBy(from, -1);
      this.move(from, -1);
      for (let at = 0; at < columns.length; at++) {
        const change = at === chosen ? Infinity : ofLeaving + this.changeBy(columns[at], 1);
        if (change < least) [least, lowered, raised] = [change, from, columns[at]];
      }
      this.move(from, 1);
    }
    for (const column of singles) {
      if (tabuUntil[column] > steps) continue;
      const down = values[column] > columnLower[column] ? this.changeBy(column, -1) : Infinity;
      const up = values[column] < columnUpper[column] ? this.changeBy(column, 1) : Infinity;
      if (down < least) [least, lowered, raised] = [down, column, -1];
      if (up < least) [least, lowered, raised] = [up, -1, column];
    }
    if (least === Infinity) return 0;
    tabuUntil[raised < 0 ? lowered : raised] = steps + LEAST_TENURE * (1 + scatter(steps)) + 1;
    return (lowered < 0 ? 0 : this.move(lowered, -1)) + (raised < 0 ? 0 : this.move(raised, 1));
  }

  /** In the cost and the weighted misses. */
  private changeBy(column: number, way: number): number {
    const { activities, weights } = this;
    const { rowLower, rowUpper, cost } = this.program;
    const { starts, indices, values } = this.byColumn;
    let change = way * cost[column];
    for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
      const row = indices[entry];
      const before = activities[row];
      const after = before + way * values[entry];
      const lower = rowLower[row];
      const upper = rowUpper[row];
      if (before < lower) change -= weights[2 * row] * (lower - before);
      else if (before > upper) change -= weights[2 * row + 1] * (before - upper);
      if (after < lower) change += weights[2 * row] * (lower - after);
      else if (after > upper) change += weights[2 * row + 1] * (after - upper);
    }
    return change;
  }

  private move(column: number, way: number): number {
    const { starts, indices, values } = this.byColumn;
    this.values[column] += way;
    for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++)
      this.activities[indices[entry]] += way * values[entry];
    return way * this.program.cost[column];
  }
}

/** Rows Σ x = 1 over binaries, of which no two share one. */
function findChoices(program: IntegerProgram): Int32Array[] {
  const { matrix, rowLower, rowUpper, isInteger, columnLower, columnUpper } = program;
  const isFree = isInteger.map(
    (flag, column) => flag & Number(columnLower[column] === 0 && columnUpper[column] >= 1),
  );
  const choices: Int32Array[] = [];
  rowLower.forEach((side, row) => {
    const { indices, values } = lineOf(matrix, row);
    const choosesOne =
      side === rowUpper[row] &&
      indices.length > 0 &&
      indices.every((column, at) => isFree[column] && values[at] === side);
    if (!choosesOne) return;
    choices.push(indices);
    for (const column of indices) isFree[column] = 0;
  });
  return choices;
}
