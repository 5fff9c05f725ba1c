import { rangeOfSizes } from './sparse-matrix';

/** Euclid's algorithm on positive doubles, where a remainder under the largest ÷ `mostSteps` counts as none. */
export function nearDivisor(sizes: Float64Array, mostSteps: number): number {
  const { largest } = rangeOfSizes(sizes);
  let step = largest;
  for (let size of sizes) while (size > largest / mostSteps) [step, size] = [size, step % size];
  // The remainders gather rounding error, which this takes out again.
  return largest / Math.round(largest / step);
}
