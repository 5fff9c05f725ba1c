import type { Model } from '../../model/model';
import { type Assignment, decompose, flagMaster } from '../decompose';
import { MOST_BUDGETS_A_COLUMN } from '../spanning-rows';
import { asCandidate, BALANCED_SHARE, type Candidate } from './candidate';
import { byFallingSize, countsBeforeGaps } from './graph';

const LARGEST_SHARE_OF_ROWS = 0.1;
const MOST_ROWS = 2000;
/** So few rows are shared out whenever that gives balanced blocks, however small the model. */
const FEW_ROWS = 3;

/** Sets of rows that have far more variables than the rest, the smallest set first. Each is in rising order. */
export function findLongRows(
  { matrix: { starts, indices }, isInteger, rowLower }: Model,
  isInMaster: Uint8Array,
): Int32Array[] {
  const lengths = new Int32Array(rowLower.length);
  for (let row = 0; row < lengths.length; row++)
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      lengths[row] += 1 - (isInteger[indices[entry]] & isInMaster[indices[entry]]);
  const order = byFallingSize(lengths);
  const most = Math.min(MOST_ROWS, Math.max(FEW_ROWS, LARGEST_SHARE_OF_ROWS * lengths.length));
  const counts = countsBeforeGaps(order, lengths, most);
  return counts
    .filter((_, index) => index === 0 || index >= counts.length - 2)
    .map((count) => order.slice(0, count).sort());
}

/** The partition with this master, and with those long rows shared out that are worth it. */
export function withBestSharing(model: Model, assignment: Assignment): Candidate {
  let best = asCandidate(model, decompose(model, assignment));
  for (const rows of findLongRows(model, flagMaster(model, assignment))) {
    const shared = asCandidate(model, decompose(model, assignment, rows));
    const balances =
      best.largestShare > BALANCED_SHARE &&
      shared.largestShare <= BALANCED_SHARE &&
      shared.decomposition.sharedRows.length <= FEW_ROWS;
    if (shared.budgets > MOST_BUDGETS_A_COLUMN * model.cost.length) break;
    if (balances || shared.expectedSeconds < best.expectedSeconds) best = shared;
  }
  return best;
}
