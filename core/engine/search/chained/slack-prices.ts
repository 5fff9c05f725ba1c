import { MASTER } from '../../../model/parts';
import { rangeOfSizes } from '../../../model/sparse-matrix';
import type { BlockAnswer } from '../../blocks/block-evaluator';
import type { Search } from '../search';

/** A unit of a block's variable is first taken to be worth this share of the largest cost, which is often a penalty. */
const FIRST_SHARE_OF_LARGEST_COST = 0.1;
/** But some penalties only stand in for infinity, so it is at most this many times the median cost. */
const MOST_TIMES_USUAL_COST = 1e4;
const RISE = 4;
/** Beyond this, the slacks are there because the blocks have no solution without them. */
const MOST_RISES = 8;

/**
 * What a block pays for missing a boundary or a budget by 1: an exact penalty. At any price the
 * blocks are a relaxation, so their cuts hold; at a price above the true duals they miss nothing.
 */
export class SlackPrices {
  /** For each of the master's variables. */
  readonly values: Float64Array;
  private rises = 0;

  constructor(private readonly search: Search) {
    this.values = firstPrices(search);
    const earlierRises = Math.min(search.plan.start?.memory?.slackRises ?? 0, MOST_RISES / 2);
    while (this.rises < earlierRises) this.raise();
  }

  penaltyOf(answers: readonly BlockAnswer[]): number {
    let sum = 0;
    for (const { slacks } of answers)
      slacks?.values.forEach(
        (amount, entry) => (sum += amount * this.values[slacks.indices[entry]]),
      );
    return sum;
  }

  /** Returns false if they can go no higher. */
  raise(): boolean {
    this.values.forEach((price, column) => (this.values[column] = RISE * price));
    this.rises++;
    if (this.search.keeper) this.search.keeper.slackRises = this.rises;
    return this.rises <= MOST_RISES;
  }
}

/** In a row, a miss can be made up by the block's variable with the largest coefficient. */
function firstPrices({ plan: { problem, decomposition }, master }: Search): Float64Array {
  const { starts, indices, values } = problem.matrix;
  const { partOfColumn, partOfRow } = decomposition;
  const costs = problem.cost
    .filter((cost, column) => cost !== 0 && partOfColumn[column] !== MASTER)
    .map(Math.abs)
    .sort();
  const worth =
    Math.min(
      FIRST_SHARE_OF_LARGEST_COST * costs[costs.length - 1],
      MOST_TIMES_USUAL_COST * costs[(costs.length - 1) >> 1],
    ) ||
    rangeOfSizes(master.cost).largest ||
    1;

  const positions = new Int32Array(problem.cost.length).fill(-1);
  decomposition.master.columns.forEach(
    (column, position) => master.isElastic[position] && (positions[column] = position),
  );
  const prices = new Float64Array(master.size);
  for (let row = 0; row < partOfRow.length; row++) {
    for (let entry = starts[row]; partOfRow[row] !== MASTER && entry < starts[row + 1]; entry++) {
      const position = positions[indices[entry]];
      if (position < 0) continue;
      let largest = 0;
      for (let other = starts[row]; other < starts[row + 1]; other++)
        if (partOfColumn[indices[other]] !== MASTER)
          largest = Math.max(largest, Math.abs(values[other]));
      prices[position] = Math.max(prices[position], (worth * Math.abs(values[entry])) / largest);
    }
  }
  return prices;
}
