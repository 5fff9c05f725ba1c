import type { Model } from '../model/model';

/** A side is mostly big-M if an integer at 1 leaves less than this share of it. */
const LEFT_SHARE = 1e-4;

/**
 * In `a - b + M z <= M - 2.3`, the side cannot be read exactly: with M = 1e9 it is off by up to 6e-8.
 * Once M cancels, that is no rounding noise any more, and could make jobs that fit exactly overlap.
 * So such a side gives way by its last digit.
 */
export function withRoundedSidesWidened(problem: Model): Model {
  const { starts, indices, values } = problem.matrix;
  const widened = (sides: Float64Array, outwards: number): Float64Array => {
    const copy = sides.slice();
    for (let row = 0; row < sides.length; row++) {
      const side = sides[row];
      if (Number.isInteger(side) || !Number.isFinite(side)) continue;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const left = Math.abs(side - values[entry]);
        if (problem.isInteger[indices[entry]] && left > 0 && left < LEFT_SHARE * Math.abs(side))
          copy[row] = side + outwards * Number.EPSILON * Math.abs(side);
      }
    }
    return copy;
  };
  return {
    ...problem,
    rowLower: widened(problem.rowLower, -1),
    rowUpper: widened(problem.rowUpper, 1),
  };
}
