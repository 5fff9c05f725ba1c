import type { RelaxedMaster } from '../master/relaxed-master';
import { tryRoundingUp } from './rounding';
import type { Search } from './search';

/** The share of the master's solution in the point where cuts are taken; the rest is the core. */
const STABILISED_SHARE = 0.2;
const STALLS_ALLOWED = 5;
/** A round that raises the bound by less than this share of it is a stall. */
const LEAST_PROGRESS = 1e-4;
const ROUNDS_BETWEEN_CLEANINGS = 5;
const FIRST_ROUNDING = 3;
const ROUNDS_BETWEEN_ROUNDINGS = 8;

/**
 * Cuts on the master's LP, stabilised "in and out". The master's solutions jump between extremes
 * where cuts say little, so cuts are taken near a core point that follows them slowly. Returns
 * false if the model is infeasible.
 */
export async function runRootPhase(search: Search, relaxed: RelaxedMaster): Promise<boolean> {
  const { progress, master } = search;
  let core: Float64Array | undefined;
  let share = STABILISED_SHARE;
  let stalls = 0;
  let lastBound = -Infinity;

  for (let round = 1; !progress.isClosed; round++) {
    progress.beginIteration();
    const solution = progress.timeMaster(() => relaxed.solve());
    if (solution === undefined) return false;
    const { point, objective } = solution;
    progress.raiseBound(objective);
    stalls = objective - lastBound > LEAST_PROGRESS * Math.abs(objective) ? 0 : stalls + 1;
    lastBound = objective;
    if (round % ROUNDS_BETWEEN_CLEANINGS === 0) relaxed.dropIdleCuts(ROUNDS_BETWEEN_CLEANINGS);

    // At their upper bounds, capacities leave the blocks feasible.
    core ??= master.columnUpper.map((upper, column) =>
      upper < Infinity ? upper : point[column] + 1,
    );
    core = core.map((value, column) => (value + point[column]) / 2);
    const { newCuts } = await search.examine(
      core.map((value, column) => share * point[column] + (1 - share) * value),
    );
    if (round % ROUNDS_BETWEEN_ROUNDINGS === FIRST_ROUNDING) await tryRoundingUp(search, point);
    progress.endIteration('root');

    if (share === 1 && (newCuts === 0 || stalls >= STALLS_ALLOWED)) break;
    if (newCuts === 0 || stalls >= STALLS_ALLOWED) [share, stalls] = [1, 0];
  }
  return true;
}
