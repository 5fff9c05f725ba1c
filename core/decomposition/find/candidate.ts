import type { Model } from '../../model/model';
import { findBoundaries } from '../boundaries';
import { type Decomposition, isSplit } from '../decompose';
import { countBudgets, sizesOfParts } from '../part-sizes';
import { expectedSecondsOfBenders, expectedSecondsOfDirect } from './expected-time';

/** A partition, with the figures that it is judged by. */
export interface Candidate {
  readonly decomposition: Decomposition;
  readonly budgets: number;
  /** The largest block's share of the variables outside the master. */
  readonly largestShare: number;
  readonly expectedSeconds: number;
}

/** Up to this share in one block a split is balanced, and up to the next it is still worth naming. */
export const BALANCED_SHARE = 0.6;
export const USEFUL_SHARE = 0.9;

export function asCandidate(model: Model, decomposition: Decomposition): Candidate {
  const split = { model, decomposition };
  const budgetCounts = countBudgets(split);
  const budgets = budgetCounts.reduce((sum, count) => sum + count, 0);
  const blocks = sizesOfParts(split)
    .map(({ columns, linked }, part) => ({ columns, linked: linked + budgetCounts[part] }))
    .slice(1);
  const masterColumns = decomposition.master.columns.length;
  const largest = blocks.reduce((most, { columns }) => Math.max(most, columns), 0);
  return {
    decomposition,
    budgets,
    largestShare: largest / Math.max(1, model.cost.length - masterColumns),
    expectedSeconds: isSplit(decomposition)
      ? expectedSecondsOfBenders(
          masterColumns + budgets,
          blocks,
          budgets > 0 || findBoundaries(split).length > 0,
        )
      : expectedSecondsOfDirect(model),
  };
}
