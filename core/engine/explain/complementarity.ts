import type { LinearProgram } from '../../model/model';
import { TOLERANCES } from '../../model/tolerances';
import { price } from '../lp/dual-proof';

/**
 * Complementary slackness: a row with a dual is at that side, and a variable with a reduced cost at that bound. A duality gap
 * only limits the sum of all  price × slack,  in which one hour of a year is lost. So each pair is judged by itself: the
 * slack as a share of the amounts around it, the price as a share of the costs around it, and one of the two must be noise.
 *
 * Gives the largest such share that is the smaller of its pair.
 */
export function missOfComplementarity(
  program: LinearProgram,
  values: Float64Array,
  duals: Float64Array,
): number {
  const { cost, columnLower, columnUpper, rowLower, rowUpper, matrix } = program;
  const { reducedCosts, magnitudes } = price(program, duals);
  const amounts = usualAmounts(program, values);
  const shareOfCosts = (rate: number, column: number): number =>
    Math.abs(rate) / (Math.abs(cost[column]) + magnitudes[column]);
  // Where all the prices around a pair are noise, its share of them says nothing.
  const noise =
    TOLERANCES.cancellation * cost.reduce((sum, own, at) => sum + Math.abs(own * values[at]), 0);
  let worst = 0;
  const judge = (rate: number, priceShare: number, slack: number, amount: number): void => {
    if (slack > TOLERANCES.feasibility && Math.abs(rate) * slack > noise)
      worst = Math.max(worst, Math.min(priceShare, slack / amount));
  };

  reducedCosts.forEach((rate, column) => {
    const slack =
      rate > 0 ? values[column] - columnLower[column] : columnUpper[column] - values[column];
    // One that leans on an infinite bound has been found to be noise.
    if (rate !== 0 && slack < Infinity)
      judge(rate, shareOfCosts(rate, column), slack, amounts[column]);
  });
  duals.forEach((dual, row) => {
    if (dual === 0) return;
    let [activity, amount, priceShare] = [0, 0, 0];
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      const [column, value] = [matrix.indices[entry], matrix.values[entry]];
      activity += value * values[column];
      amount = Math.max(amount, Math.abs(value) * amounts[column]);
      priceShare = Math.max(priceShare, shareOfCosts(dual * value, column) || 0);
    }
    judge(dual, priceShare, dual > 0 ? activity - rowLower[row] : rowUpper[row] - activity, amount);
  });
  return worst;
}

/** For each variable that is not fixed, the largest term beside it in a row, in its own units: for unserved energy, about the demand. */
function usualAmounts(
  { columnLower, columnUpper, matrix: { starts, indices, values: entries } }: LinearProgram,
  values: Float64Array,
): Float64Array {
  const isFree = (column: number): boolean => columnLower[column] < columnUpper[column];
  const amounts = values.map((value, column) => (isFree(column) ? Math.abs(value) : 0));
  for (let row = 0; row + 1 < starts.length; row++) {
    let largest = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      if (isFree(indices[entry]))
        largest = Math.max(largest, Math.abs(entries[entry] * values[indices[entry]]));
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      // A tiny coefficient says little of its variable's size.
      if (isFree(column))
        amounts[column] = Math.max(
          amounts[column],
          largest / Math.max(1, Math.abs(entries[entry])),
        );
    }
  }
  return amounts;
}
