import { type SparseVector, vectorTimes } from '../model/sparse-matrix';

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
