import { quotientDown, quotientUp, sumUp } from '../../../model/directed-rounding';
import { lineOf, type SparseVector } from '../../../model/sparse-matrix';
import { CutSum } from '../../blocks/cut-sum';
import type { MasterFormulation } from '../../master/formulation';
import type { Knapsack } from './mir';

/** The row `terms · x <= limit`, in which the one continuous variable has the coefficient 1. */
interface Capacity extends Knapsack {
  readonly integers: number;
}

/**
 * The master's rows that hold a continuous variable below a sum of integers, as a link's capacity is below its
 * modules. A rounding does nothing for a continuous variable, so the integers take its place first (Marchand and Wolsey 2001).
 */
export class CapacityRows {
  private readonly byColumn = new Map<number, Capacity>();

  constructor(private readonly master: MasterFormulation) {
    const { matrix, rowLower, rowUpper } = master.rows;
    for (let row = 0; row < rowLower.length; row++) {
      const { indices, values } = lineOf(matrix, row);
      const continuous = [...indices.keys()].filter((entry) => !master.isInteger[indices[entry]]);
      if (continuous.length !== 1 || indices.length === 1) continue;
      const [column, value] = [indices[continuous[0]], values[continuous[0]]];
      const limit = quotientUp((value > 0 ? rowUpper : rowLower)[row], value);
      const integers = rowLower[row] === rowUpper[row] ? Infinity : indices.length - 1;
      // An equation says the most, and a row with a single switch the least.
      if (limit === Infinity || integers <= (this.byColumn.get(column)?.integers ?? 0)) continue;
      const quotients = values.map((own, entry) =>
        (master.columnLower[indices[entry]] >= 0 ? quotientDown : quotientUp)(own, value),
      );
      this.byColumn.set(column, { terms: { indices, values: quotients }, limit, integers });
    }
  }

  /** A row that `row` and the master's own imply. */
  withIntegers(row: Knapsack): Knapsack {
    if (this.byColumn.size === 0) return row;
    const asCut = (slope: SparseVector, limit: number): Parameters<CutSum['add']>[0] => ({
      constant: -limit,
      slope,
    });
    const sum = new CutSum(this.master.size).add(asCut(row.terms, row.limit));
    row.terms.indices.forEach((column, entry) => {
      const capacity = this.byColumn.get(column);
      if (capacity && row.terms.values[entry] < 0)
        sum.add(asCut(capacity.terms, capacity.limit), -row.terms.values[entry]);
    });
    const { slope, constant, uncertainty = 0 } = sum.finish(0, this.master);
    return { terms: slope, limit: sumUp(uncertainty, -constant) };
  }
}
