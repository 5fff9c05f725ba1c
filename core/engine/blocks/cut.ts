import { AccurateSum } from '../../model/accurate-sum';
import { type SparseVector, vectorTimes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';

/**
 * With f(x) = constant + slope · x over the master's variables:
 *   an optimality cut says   α(block) >= f(x), where α estimates the block's cost;
 *   a feasibility cut says   0 >= f(x).
 */
export interface Cut {
  readonly kind: 'optimality' | 'feasibility';
  readonly block: number;
  readonly constant: number;
  readonly slope: SparseVector;
  /** The most that rounding can have added to f(x). A proof takes it off the constant. */
  readonly uncertainty?: number;
  /** For a feasibility cut from a block: the model's rows that it is a sum of. */
  readonly rows?: readonly number[];
}

export function safeConstant({
  constant,
  uncertainty = 0,
}: Pick<Cut, 'constant' | 'uncertainty'>): number {
  return constant - uncertainty;
}

export function cutValue(cut: Cut, point: Float64Array): number {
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

/** The optimality cut on the sum of several blocks' costs. `size` is the number of master variables. */
export function sumOfCuts(
  cuts: readonly Cut[],
  block: number,
  size: number,
  extraConstant = 0,
): Cut {
  const sums = new Float64Array(size);
  const magnitudes = new Float64Array(size);
  const constant = new AccurateSum().add(extraConstant);
  let uncertainty = 0;
  for (const cut of cuts) {
    const { indices, values } = cut.slope;
    constant.add(cut.constant);
    uncertainty += cut.uncertainty ?? 0;
    for (let entry = 0; entry < indices.length; entry++) {
      sums[indices[entry]] += values[entry];
      magnitudes[indices[entry]] += Math.abs(values[entry]);
    }
  }
  return {
    kind: 'optimality',
    block,
    constant: constant.value,
    slope: withoutNoise(sums, magnitudes),
    uncertainty: uncertainty + Number.EPSILON * constant.magnitude,
  };
}

/** The sums that are more than the rounding error of their terms. */
export function withoutNoise(sums: Float64Array, magnitudes: Float64Array): SparseVector {
  const indices = new Int32Array(sums.length);
  const values = new Float64Array(sums.length);
  let count = 0;
  for (let index = 0; index < sums.length; index++) {
    if (Math.abs(sums[index]) <= TOLERANCES.rounding * magnitudes[index]) continue;
    indices[count] = index;
    values[count++] = sums[index];
  }
  return { indices: indices.slice(0, count), values: values.slice(0, count) };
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
