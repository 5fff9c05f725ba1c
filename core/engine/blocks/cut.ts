import { sumDown } from '../../model/directed-rounding';
import { shortLived, shortLivedIndices } from '../../model/short-lived';
import { type SparseVector, vectorTimes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import type { CutFamily } from '../../run/events';

/**
 * With f(x) = constant + slope · x over the master's variables:
 *   an optimality cut says   α(block) >= f(x), where α estimates the block's cost;
 *   a feasibility cut says   0 >= f(x).
 */
export interface Cut {
  readonly kind: 'optimality' | 'feasibility';
  /** Absent for a cut from a block's LP. */
  readonly family?: CutFamily;
  readonly block: number;
  readonly constant: number;
  readonly slope: SparseVector;
  /** The most that rounding can have added to f(x). A proof takes it off the constant. */
  readonly uncertainty?: number;
  /** For a feasibility cut from a block: the model's rows that it is a sum of. */
  readonly rows?: readonly number[];
  /** If asked for: the multipliers that it is made of, by the model's rows. For a row that has become a bound, the index is ~row, and the multiplier is that of the bound. */
  readonly duals?: SparseVector;
}

export function safeConstant({
  constant,
  uncertainty = 0,
}: Pick<Cut, 'constant' | 'uncertainty'>): number {
  return sumDown(constant, -uncertainty);
}

export function cutValue(cut: Pick<Cut, 'constant' | 'slope'>, point: Float64Array): number {
  return cut.constant + vectorTimes(cut.slope, point);
}

/** The sum of the sizes of the terms of f(x), against which its rounding error is judged. */
export function cutMagnitude({ constant, slope }: Cut, point: Float64Array): number {
  let sum = Math.abs(constant);
  for (let entry = 0; entry < slope.indices.length; entry++) {
    sum += Math.abs(slope.values[entry] * point[slope.indices[entry]]);
  }
  return sum;
}

/** A copy of a slope that is to be stored. */
export function lasting({ indices, values }: SparseVector): SparseVector {
  return { indices: indices.slice(), values: values.slice() };
}

/** The sums that are more than the rounding error of their terms, in short-lived arrays. */
export function withoutNoise(sums: Float64Array, magnitudes: Float64Array): SparseVector {
  let count = 0;
  for (let index = 0; index < sums.length; index++)
    if (!(Math.abs(sums[index]) <= TOLERANCES.rounding * magnitudes[index])) count++;
  const indices = shortLivedIndices(count);
  const values = shortLived(count);
  for (let index = (count = 0); index < sums.length; index++) {
    if (Math.abs(sums[index]) <= TOLERANCES.rounding * magnitudes[index]) continue;
    indices[count] = index;
    values[count++] = sums[index];
  }
  return { indices, values };
}

/** Of feasibility cuts with the same direction, such as one for each hour of a year, keeps the strongest. */
export function withoutParallels(cuts: readonly Cut[]): Cut[] {
  const strongest = new Map<string, { cut: Cut; offset: number }>();
  for (const cut of cuts) {
    const size = Math.abs(cut.slope.values[0] ?? 1);
    const direction = `${cut.slope.indices.join()} ${cut.slope.values.map((value) => value / size).join()}`;
    const offset = cut.constant / size;
    if (!(offset <= (strongest.get(direction)?.offset ?? NaN)))
      strongest.set(direction, { cut, offset });
  }
  return [...strongest.values()].map(({ cut }) => cut);
}
