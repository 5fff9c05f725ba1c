import { Ending, type Verdict } from '../ending';
import { ENDLESS_SEARCH } from '../integer-search';
import { IntegerMaster, type IntegerRequest } from '../master/integer-master';
import type { Progress } from '../progress';
import type { Search } from './search';
import { concludeStall } from './stall';

/** How a method that solves the master anew in every iteration goes about it. */
export interface MasterPolicy {
  readonly request: (progress: Progress) => IntegerRequest;
  /** How many of the master's solutions go to the blocks. */
  readonly candidates: number;
}

/** A master that is "solved to optimality" gets this share of the run's gap. */
const MASTER_SHARE_OF_GAP = 0.1;
/** ε is a little under the tolerance, so that z̄ - ε is within it after rounding. */
const EPSILON_SHARE_OF_GAP = 0.99;

export const CLASSIC: MasterPolicy = { candidates: 1, request: toOptimality };

/** Stop at the first solution with c x + α <= z̄ - ε. When there is none, z̄ is optimal within ε. */
export const FIRST_FEASIBLE: MasterPolicy = {
  candidates: 1,
  request: (progress) => ({
    ...toOptimality(progress),
    stopsAtFirstSolution: true,
    cutoff: progress.best - EPSILON_SHARE_OF_GAP * progress.tolerance,
  }),
};

/** The Benders loop: solve the master, cut at its solution, and repeat until the bounds meet. */
export async function resolveMaster(search: Search, policy: MasterPolicy): Promise<Verdict> {
  const { progress } = search;
  const master = new IntegerMaster(search.highs, search.master, search.pool, progress);
  let isExact = policy === CLASSIC;
  try {
    while (!progress.isClosed) {
      progress.beginIteration();
      const request = isExact ? toOptimality(progress) : policy.request(progress);
      const solutions = progress.timeMaster(() => master.solve(request));
      const bestBefore = progress.best;
      let newCuts = 0;
      const distinct = new Map(solutions.map(({ point }) => [point.join(), point]));
      for (const point of [...distinct.values()].slice(0, policy.candidates)) {
        if (!progress.isClosed) newCuts += (await search.examineCandidate(point)).newCuts;
      }
      progress.endIteration(
        'integer',
        request.stopsAtFirstSolution ? solutions[0]?.objective : undefined,
      );

      if (solutions.length === 0 && progress.best === Infinity && !master.hasRunAway)
        return 'infeasible';
      if (progress.isClosed || newCuts > 0 || progress.best < bestBefore) continue;
      // The master gave a point that it should have known better than, and would give it again.
      if (master.becomeStrict()) continue;
      if (isExact && master.hasRunAway) throw new Ending('failed', ENDLESS_SEARCH);
      if (isExact) return concludeStall(progress);
      isExact = true;
      progress.notice(
        'The master returned a known point, so from here on it is solved to optimality.',
      );
    }
    return 'optimal';
  } finally {
    master.dispose();
  }
}

function toOptimality({ options }: Progress): IntegerRequest {
  return {
    gap: MASTER_SHARE_OF_GAP * options.gap,
    absoluteGap: MASTER_SHARE_OF_GAP * options.absoluteGap,
  };
}
