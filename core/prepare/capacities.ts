import { productUp, quotientUp, sumUp, UpperSum } from '../model/directed-rounding';
import type { Model } from '../model/model';
import { type SparseMatrix, transpose } from '../model/sparse-matrix';

/** A capacity may pass through this many continuous variables on its way from the master. */
const MOST_PASSES = 4;
/** A longer row does not define a capacity. */
const LONGEST_ROW = 50;
/** An equation says the most, and a row with a single switch the least. */
const WEIGHT_OF_AN_EQUATION = 100;

/** The upper limit  constant + Σ rate × x,  in the master's columns. No rate is negative. */
export interface Capacity {
  readonly constant: number;
  readonly rates: ReadonlyMap<number, number>;
}

/** Follows limits through the model's rows, as from a link's flows to its load, its capacity and its modules. */
export class Capacities {
  private readonly byColumn: SparseMatrix;
  private readonly known = new Map<number, Capacity>();

  constructor(
    private readonly model: Model,
    private readonly isInMaster: Uint8Array,
  ) {
    this.byColumn = transpose(model.matrix, isInMaster.length);
  }

  /**
   * With the row read as Σ (a / divisor) y <= side, a limit on the sum of its terms that `isWanted`. The other terms are
   * replaced by the least that they can be.
   */
  ofRow(
    row: number,
    divisor: number,
    isWanted: (column: number) => boolean,
    passes = 0,
  ): Capacity | undefined {
    const { matrix, rowLower, rowUpper, columnLower } = this.model;
    const [sign, size] = [Math.sign(divisor), Math.abs(divisor)];
    const constant = new UpperSum().addWritten(sign, (sign > 0 ? rowUpper : rowLower)[row]);
    const rates = new Map<number, number>();
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      if (constant.value === Infinity) return undefined;
      const column = matrix.indices[entry];
      const value = sign * matrix.values[entry];
      if (value > 0) {
        if (!isWanted(column)) constant.addWritten(-value, columnLower[column]);
        continue;
      }
      const inner = this.ofColumn(column, passes + 1);
      constant.addWritten(-value, inner.constant);
      for (const [master, rate] of inner.rates)
        rates.set(master, sumUp(rates.get(master) ?? 0, quotientUp(productUp(-value, rate), size)));
    }
    return constant.value < Infinity
      ? { constant: quotientUp(constant.value, size), rates }
      : undefined;
  }

  /** Of the limits that its rows give, the one with the most integers. */
  private ofColumn(column: number, passes: number): Capacity {
    const { matrix, isInteger, columnUpper, rowLower, rowUpper } = this.model;
    const { starts, indices, values } = this.byColumn;
    const known = this.known.get(column);
    if (known !== undefined) return known;
    let best: Capacity = this.isInMaster[column]
      ? { constant: 0, rates: new Map([[column, 1]]) }
      : { constant: columnUpper[column], rates: new Map() };
    if (isInteger[column] || passes > MOST_PASSES) return best;
    // A way that leads back to the column ends there.
    this.known.set(column, best);
    let bestScore = best.rates.size > 0 ? 0 : -1;
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      const row = indices[entry];
      if (matrix.starts[row + 1] - matrix.starts[row] > LONGEST_ROW) continue;
      const found = this.ofRow(row, values[entry], (other) => other === column, passes);
      if (!found?.rates.size) continue;
      const integers = [...found.rates.keys()].filter((other) => isInteger[other]).length;
      const score = (rowLower[row] === rowUpper[row] ? WEIGHT_OF_AN_EQUATION : 1) * integers;
      if (score > bestScore) [best, bestScore] = [found, score];
    }
    this.known.set(column, best);
    return best;
  }
}
