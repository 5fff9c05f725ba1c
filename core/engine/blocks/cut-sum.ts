import { AccurateSum, productError, sumError } from '../../model/accurate-sum';
import { sumDown } from '../../model/directed-rounding';
import { shortLived } from '../../model/short-lived';
import { TOLERANCES } from '../../model/tolerances';
import type { ColumnBounds } from '../../prepare/implied-bounds';
import { type Cut, lasting, withoutNoise } from './cut';

/** A weighted sum of cuts. Its slope is rounded down, which can only weaken it where x >= 0. */
export class CutSum {
  private readonly sums: Float64Array;
  /** What rounding has taken from each of the sums, at least. */
  private readonly errors: Float64Array;
  private readonly magnitudes: Float64Array;
  private readonly constant = new AccurateSum();
  private uncertainty = 0;

  /** `size` is the number of master variables. */
  constructor(size: number, constant = 0) {
    this.sums = shortLived(size);
    this.errors = shortLived(size);
    this.magnitudes = shortLived(size);
    this.constant.add(constant);
  }

  add(
    {
      constant,
      slope: { indices, values },
      uncertainty = 0,
    }: Pick<Cut, 'constant' | 'slope' | 'uncertainty'>,
    weight = 1,
  ): this {
    const { sums, errors, magnitudes } = this;
    this.constant.add(constant, weight);
    this.uncertainty += Math.abs(weight) * uncertainty;
    for (let entry = 0; entry < indices.length; entry++) {
      const column = indices[entry];
      const term = weight * values[entry];
      const sum = sums[column] + term;
      const error = sumDown(
        productError(weight, values[entry], term),
        sumError(sums[column], term, sum),
      );
      if (error !== 0) errors[column] = sumDown(errors[column], error);
      sums[column] = sum;
      magnitudes[column] += Math.abs(term);
    }
    return this;
  }

  /** The sum as an optimality cut. With `bounds`, it also gives up what rounding can add where x < 0, and what it drops as noise. */
  finish(block: number, bounds?: ColumnBounds): Cut {
    const { sums, errors, magnitudes } = this;
    let uncertainty = this.uncertainty + Number.EPSILON * this.constant.magnitude;
    const slope = shortLived(sums.length);
    for (let column = 0; column < sums.length; column++) {
      slope[column] = sumDown(sums[column], errors[column]);
      const noise = TOLERANCES.rounding * magnitudes[column];
      const isDropped = Math.abs(slope[column]) <= noise;
      if (bounds === undefined || (errors[column] === 0 && (slope[column] === 0 || !isDropped)))
        continue;
      const reach = Math.max(
        -bounds.columnLower[column],
        isDropped ? bounds.columnUpper[column] : 0,
      );
      if (reach > 0 && reach < TOLERANCES.farBound) uncertainty += 2 * noise * reach;
    }
    return {
      kind: 'optimality',
      block,
      constant: this.constant.value,
      slope: lasting(withoutNoise(slope, magnitudes)),
      uncertainty,
    };
  }
}

export function sumOfCuts(cuts: readonly Cut[], size: number, constant = 0): CutSum {
  return cuts.reduce((sum, cut) => sum.add(cut), new CutSum(size, constant));
}
