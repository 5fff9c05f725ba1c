import { MASTER } from '../../model/parts';
import { lineOf } from '../../model/sparse-matrix';
import type { PooledCut } from '../master/cut-pool';
import { type MasterMultipliers, RelaxedMaster } from '../master/relaxed-master';
import type { Duals } from '../progress/run-host';
import type { Search } from './search';

/** Multipliers on a block's cuts that sum to within this of 1 are meant to be 1. */
const ROUNDING = 1e-6;

/**
 * The duals of the whole LP. Those of the blocks at the last point miss the rent that pays for the master's variables.
 * But the master's multipliers λ on a block's optimality cuts sum to 1, and with the duals π behind all its cuts,
 *
 *   y = Σ λ[k] π[k]
 *
 * is dual feasible for the block's columns and, with the master's own rows, for the master's (Dantzig and Wolfe 1960, dualised).
 * Returns true if the run's host is content with them.
 */
export function recoverDuals(search: Search): boolean {
  const { highs, master, pool, progress } = search;
  const relaxed = new RelaxedMaster(highs, master, pool);
  try {
    for (const isStrict of [false, true]) {
      relaxed.solve({ cutoff: Infinity, precision: () => 0, isStrict });
      const multipliers = relaxed.multipliers();
      if (multipliers && progress.offerDuals(combine(search, multipliers))) return true;
    }
    return false;
  } finally {
    relaxed.dispose();
  }
}

function combine(search: Search, multipliers: MasterMultipliers): Duals {
  const { problem, decomposition, groups } = search.plan;
  const { weights, atBounds } = normalise(search, multipliers.cuts);
  const rows = new Float64Array(problem.rowLower.length);
  decomposition.master.rows.forEach((row, at) => (rows[row] = multipliers.rows[at]));
  if (groups) return { rows, recourse: sumOf(weights, atBounds, search.master.size) };

  const divisorOf = (row: number): number => {
    const { indices, values } = lineOf(problem.matrix, row);
    return values[indices.findIndex((column) => decomposition.partOfColumn[column] !== MASTER)];
  };
  for (const [{ duals }, weight] of weights)
    duals?.indices.forEach((index, entry) => {
      const term = weight * duals.values[entry];
      if (index >= 0) rows[index] += term;
      else rows[~index] += term / divisorOf(~index);
    });
  return { rows };
}

/** What a block's multipliers lack of 1 rests on the bound of its α. `atBounds` is the cost of that. */
function normalise(
  { master: { estimateLower } }: Search,
  cuts: ReadonlyMap<PooledCut, number>,
): { weights: [PooledCut, number][]; atBounds: number } {
  const sums = new Float64Array(estimateLower.length);
  for (const [{ kind, block }, weight] of cuts) if (kind === 'optimality') sums[block] += weight;
  const isFull = (block: number): boolean => sums[block] > 1 - ROUNDING;
  return {
    weights: Array.from(cuts, ([cut, weight]) => [
      cut,
      cut.kind === 'optimality' && isFull(cut.block) ? weight / sums[cut.block] : weight,
    ]),
    atBounds: sums.reduce(
      (sum, own, block) => sum + (isFull(block) ? 0 : (1 - own) * estimateLower[block]),
      0,
    ),
  };
}

function sumOf(
  weights: readonly [PooledCut, number][],
  constant: number,
  size: number,
): Duals['recourse'] {
  const slope = new Float64Array(size);
  for (const [cut, weight] of weights) {
    constant += weight * cut.constant;
    cut.slope.indices.forEach(
      (column, entry) => (slope[column] += weight * cut.slope.values[entry]),
    );
  }
  return { constant, slope };
}
