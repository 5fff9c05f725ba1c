import { tidyValues } from '../../model/tidy-values';
import type { RelaxedMaster } from '../master/relaxed-master';
import type { Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import { followingCore } from './root-phase';
import type { Evaluation, Search } from './search';

/** The share of the master's solution in the point that the blocks are asked about. It grows while that finds better solutions. */
const FIRST_SHARE = 0.5;
const SMALLEST_SHARE = 0.1;
const GROWTH = 1.2;
const SHRINKING = 0.8;
/** While the gap is wide, the master follows the pool only to within this share of it. */
const PRECISION_SHARE_OF_GAP = 0.05;
const LEAST_RISE_SHARE_OF_TOLERANCE = 0.01;

/**
 * The L-shaped method (Van Slyke and Wets 1969) with in-out stabilisation (Ben-Ameur and Neto 2007),
 * for a master with no integers, where every point of its LP is a candidate. The blocks are asked at
 *
 *   λ x* + (1 - λ) incumbent,
 *
 * for the LP's solution x*, which damps the jumps between extremes. Gives nothing if it can learn
 * no more within the tolerances.
 */
export async function solveContinuousMaster(
  search: Search,
  relaxed: RelaxedMaster,
): Promise<Verdict | undefined> {
  const { progress, master } = search;
  let share = FIRST_SHARE;
  let core: Float64Array | undefined;
  let wasFruitless = false;
  const precision = (objective: number): number => precisionAt(objective, progress, wasFruitless);

  while (!progress.isClosed) {
    progress.beginIteration();
    const solution = relaxed.solve({ cutoff: Infinity, precision });
    if (solution === undefined) return progress.best === Infinity ? 'infeasible' : undefined;
    const { bound, best } = progress;
    progress.raiseBound(solution.bound);

    // After a round that taught nothing, only the master's own point can make progress certain.
    // It also gives the first solution, where the blocks accept a core that the master's rows do not.
    const step: number = wasFruitless ? 1 : share;
    const anchor = search.incumbentPoint ?? (core = followingCore(core, solution.point, master));
    const point = tidyValues(
      anchor.map((value, column) => step * solution.point[column] + (1 - step) * value),
      master,
    );
    const isCandidate = step === 1 || master.findBrokenRow(point) === undefined;
    const { newCuts, objective } = progress.isClosed
      ? { newCuts: 0, objective: undefined }
      : await (isCandidate ? search.evaluateCandidate(point) : search.evaluate(point));
    progress.endIteration('root');

    const hasImproved = progress.best < best;
    if (wasFruitless && newCuts === 0 && !hasImproved && !progress.isClosed) return undefined;
    share = hasImproved ? Math.min(1, GROWTH * share) : Math.max(SMALLEST_SHARE, SHRINKING * share);
    const hasMoved = hasImproved || hasBoundRisen(bound, progress);
    wasFruitless = !wasFruitless && isFruitless({ newCuts, objective }, hasMoved, isCandidate);
  }
  return 'optimal';
}

/** How nearly the master follows the pool, when only its bound and a direction are wanted. */
export function precisionAt(objective: number, progress: Progress, isFine = false): number {
  const gap = isFine || progress.best === Infinity ? 0 : progress.best - objective;
  return Math.max(progress.toleranceAt(objective) / 10, PRECISION_SHARE_OF_GAP * gap);
}

function hasBoundRisen(before: number, progress: Progress): boolean {
  return (
    progress.bound - before > LEAST_RISE_SHARE_OF_TOLERANCE * progress.toleranceAt(progress.bound)
  );
}

/** A round is also wasted if the blocks accept a point that the master's own rows do not. */
function isFruitless(
  { newCuts, objective }: Pick<Evaluation, 'newCuts' | 'objective'>,
  hasMoved: boolean,
  isCandidate: boolean,
): boolean {
  return newCuts === 0 || !hasMoved || (!isCandidate && objective !== Infinity);
}
