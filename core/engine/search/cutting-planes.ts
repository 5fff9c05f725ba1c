import type { RelaxedMaster } from '../master/relaxed-master';
import type { Verdict } from '../progress/ending';
import { concludeStall } from '../progress/stall';
import type { Search } from './search';

/** The master follows the pool to within this share of the run's tolerance. */
const PRECISION_SHARE_OF_TOLERANCE = 0.1;

/**
 * Kelley's cutting planes, for a master with no integers: solve its LP, cut at the solution, and
 * repeat until the bounds meet. Once a round teaches nothing, both sides work to the last digit.
 */
export async function solveByCuttingPlanes(
  search: Search,
  relaxed: RelaxedMaster,
): Promise<Verdict> {
  const { progress } = search;
  const precision = (objective: number): number =>
    PRECISION_SHARE_OF_TOLERANCE * progress.toleranceAt(objective);
  for (let isStrict = false; !progress.isClosed;) {
    progress.beginIteration();
    const { bound, best } = progress;
    const solution = relaxed.solve({ cutoff: Infinity, precision, isStrict });
    if (solution === undefined) return best === Infinity ? 'infeasible' : concludeStall(progress);
    progress.raiseBound(solution.bound);
    const newCuts: number = progress.isClosed
      ? 0
      : (await search.evaluateCandidate(solution.point, isStrict)).newCuts;
    progress.endIteration('integer');
    if (progress.isClosed || newCuts > 0 || progress.best < best || progress.bound > bound)
      continue;
    if (isStrict) return concludeStall(progress);
    isStrict = true;
  }
  return 'optimal';
}
