import type { RelaxedMaster } from '../master/relaxed-master';
import { Ending } from '../progress/ending';
import { solveContinuousMaster } from './continuous-master';
import { solveByCuttingPlanes } from './cutting-planes';
import { recoverDuals } from './recover-duals';
import type { Search } from './search';

const MOST_STEPS_TO_A_VERTEX = 30;

/**
 * The end of an LP that has reached its gap. If the run's host wants it finished, the cutting planes go on to the narrow gap,
 * with all that they have learned. A limit or a stall only ends that, and the duals are recovered all the same.
 */
export async function finishLp(
  search: Search,
  relaxed: RelaxedMaster,
  isStabilised: boolean,
): Promise<void> {
  const { progress } = search;
  try {
    if (progress.beginFinishing()) {
      const verdict = isStabilised ? await solveContinuousMaster(search, relaxed) : undefined;
      if (verdict === undefined) await solveByCuttingPlanes(search, relaxed);
    }
    if (!progress.wantsDuals || recoverDuals(search) || !progress.isFinishing) return;
    await moveToVertex(search, relaxed);
  } catch (error) {
    if (!(error instanceof Ending) || error.taintsRun) throw error;
  }
  if (progress.wantsDuals) recoverDuals(search);
}

/**
 * A stabilised point lies between solutions of the master, and keeps a little of each poor one, however narrow the gap.
 * The master's own solution is complementary to its duals once the blocks have no cut to add there.
 */
async function moveToVertex(search: Search, relaxed: RelaxedMaster): Promise<void> {
  const { progress } = search;
  for (let step = 0; step < MOST_STEPS_TO_A_VERTEX; step++) {
    progress.beginIteration();
    const solution = relaxed.solve({ cutoff: Infinity, precision: () => 0 });
    if (solution === undefined) return;
    progress.raiseBound(solution.bound);
    const { newCuts } = await search.evaluateCandidate(solution.point);
    progress.endIteration('root');
    if (newCuts === 0) return;
  }
}
