import type { LinearProgram } from '../../model/model';
import { shortLived } from '../../model/short-lived';
import { lineTimes } from '../../model/sparse-matrix';
import { numbersBelow } from '../../model/submodel';
import { TOLERANCES } from '../../model/tolerances';
import { checkOptimum, checkRay, type LpAnswer } from '../lp/lp-answer';

/**
 * A block with one row is a continuous knapsack (Dantzig 1957), which sorting solves. At the row's
 * multiplier π, a column is at the bound that d - π a prefers. So as π rises past d / a, the column changes
 * sides, and the row's activity rises. The optimum is at the critical column, where it reaches its side.
 */
export class Knapsack {
  /** The row's entries, by d / a. */
  private readonly order: Int32Array;
  private readonly rates: Float64Array;

  /** The costs and the row must stay as they are. */
  constructor({ cost, matrix: { indices, values } }: LinearProgram) {
    const rates = (this.rates = values.map((value, entry) => cost[indices[entry]] / value));
    this.order = numbersBelow(rates.length).sort((left, right) => rates[left] - rates[right]);
  }

  /** Gives nothing unless the columns have the bounds that their costs prefer. */
  solve(program: LinearProgram): LpAnswer | undefined {
    const { cost, columnLower, columnUpper, rowLower, rowUpper, matrix } = program;
    const { indices, values: entries } = matrix;
    const { order, rates } = this;
    const values = shortLived(cost.length);
    for (let column = 0; column < cost.length; column++) {
      values[column] = cost[column] < 0 ? columnUpper[column] : columnLower[column];
      if (!Number.isFinite(values[column])) return undefined;
    }
    const activity = lineTimes(matrix, 0, values);

    const way = activity < rowLower[0] ? 1 : -1;
    const side = way > 0 ? rowLower[0] : rowUpper[0];
    const noise = TOLERANCES.cancellation * Math.max(Math.abs(side), Math.abs(activity));
    let miss = way * (side - activity);
    let multiplier = 0;
    for (let rank = 0; miss > noise && rank < order.length; rank++) {
      const entry = order[way > 0 ? rank : order.length - 1 - rank];
      const column = indices[entry];
      const rate = way * entries[entry];
      const far = rate > 0 ? columnUpper[column] : columnLower[column];
      const most = rate * (far - values[column]);
      if (most === 0) continue;
      values[column] = most <= miss ? far : values[column] + miss / rate;
      miss -= most;
      multiplier = rates[entry];
    }
    return miss > noise
      ? checkRay(program, Float64Array.of(way))
      : checkOptimum(program, { values, multipliers: Float64Array.of(multiplier) });
  }
}
