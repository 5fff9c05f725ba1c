import { rangeOfSizes } from '../../../model/sparse-matrix';
import { tidyValues } from '../../../model/tidy-values';
import { Solver } from '../../lp/highs';
import type { Search } from '../search';

/** A variable with no bound may go this many times as far as the largest one of its kind at the point. */
const INTEGER_REACH = 4;
const CONTINUOUS_REACH = 1e3;
const OPTIONS = { mip_rel_gap: 0.05, mip_max_nodes: 50 };

/**
 * The point that builds the most that the master's own rows allow, as where a link takes only one of
 * its sizes. The feasibility cuts so far say what is worth building. It is only a guess, so HiGHS is not checked.
 */
export function findGenerousPoint(search: Search, point: Float64Array): Float64Array | undefined {
  const { master, pool, highs, progress } = search;
  const { isInteger, columnLower, columnUpper, rows } = master;
  const cost = new Float64Array(master.size);
  for (const { slope, weight } of pool.feasibilityCuts)
    slope.indices.forEach((column, entry) => (cost[column] += weight * slope.values[entry]));
  if (cost.every((rate) => rate === 0)) return undefined;

  const [continuous, integer] = [CONTINUOUS_REACH, INTEGER_REACH].map(
    (reach, kind) =>
      reach *
      Math.ceil(1 + rangeOfSizes(point.filter((_, column) => isInteger[column] === kind)).largest),
  );
  const reachOf = (column: number): number => (isInteger[column] ? integer : continuous);
  const program = {
    ...rows,
    cost,
    isInteger,
    columnLower: columnLower.map((lower, column) => Math.max(lower, -reachOf(column))),
    columnUpper: columnUpper.map((upper, column) => Math.min(upper, reachOf(column))),
  };
  const solver = new Solver(highs, program, OPTIONS);
  try {
    let found: Float64Array | undefined;
    solver.solve({
      onProgress: () => progress.interruption() !== undefined,
      onImprovement: (values) => (found = values),
    });
    return found && tidyValues(found, master);
  } finally {
    solver.dispose();
  }
}
