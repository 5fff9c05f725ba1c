import { IntegerMaster, type IntegerRequest } from '../master/integer-master';
import type { RelaxedMaster } from '../master/relaxed-master';
import type { Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import type { Search } from './search';

/** How a method that solves the master anew in every iteration goes about it. */
export interface MasterPolicy {
  readonly request: (search: Search) => IntegerRequest;
  /** How many of the master's solutions go to the blocks. */
  readonly candidates: number;
}

/** A master that is "solved to optimality" gets this share of the run's gap. */
const MASTER_SHARE_OF_GAP = 0.1;
/** While the run's gap is wide, a master that is solved roughly gets this share of it. */
const ROUGH_SHARE_OF_GAP = 0.25;

export const CLASSIC: MasterPolicy = {
  candidates: 1,
  request: ({ progress }) => toOptimality(progress),
};

/** Stop at the first solution with c x + α <= z̄ - ε. When there is none, z̄ is optimal within ε. */
export const FIRST_FEASIBLE: MasterPolicy = {
  candidates: 1,
  request: ({ progress }) => ({
    ...toOptimality(progress),
    stopsAtFirstSolution: true,
    cutoff: progress.cutoff,
  }),
};

/** Start from the best solution, go only as near the optimum as the run needs now, and cut at several solutions. */
export const ROUGH: MasterPolicy = {
  candidates: 5,
  request: ({ progress, incumbentPoint }) => {
    const openGap = progress.best - progress.bound;
    const absoluteGap = Math.max(
      progress.tolerance / 2,
      openGap < Infinity ? ROUGH_SHARE_OF_GAP * openGap : 0,
    );
    return { gap: MASTER_SHARE_OF_GAP * progress.gap, absoluteGap, start: incumbentPoint };
  },
};

/** The Benders loop: solve the master, cut at its solution, and repeat until the bounds meet. */
export class MasterLoop {
  private readonly master: IntegerMaster;
  private isExact: boolean;

  constructor(
    private readonly search: Search,
    private readonly policy: MasterPolicy,
    /** Gives the run a checked bound while HiGHS's is in doubt. It must have the master's own limits. */
    private readonly relaxed?: RelaxedMaster,
  ) {
    this.master = new IntegerMaster(search.highs, search.master, search.pool, search.progress);
    this.isExact = policy === CLASSIC;
  }

  /** A master that is paused keeps its solutions, but not its tree. */
  async run(shouldPause: () => boolean): Promise<Verdict | 'paused' | 'stuck'> {
    const { master, search } = this;
    const { progress } = search;
    while (!progress.isClosed) {
      if (shouldPause()) return 'paused';
      progress.beginIteration();
      const request = this.isExact ? toOptimality(progress) : this.policy.request(search);
      const { best, bound } = progress;
      const { solutions, ending } = master.solve(request, shouldPause);
      let newCuts = 0;
      const distinct = new Map(solutions.map(({ point }) => [point.join(), point]));
      for (const point of [...distinct.values()].slice(0, this.policy.candidates)) {
        if (!progress.isClosed) newCuts += (await search.evaluateCandidate(point)).newCuts;
      }
      if (search.integerBlocks && newCuts === 0 && solutions.length > 0 && !progress.isClosed)
        newCuts += (await search.evaluateCandidate(solutions[0].point, false, true)).newCuts;
      if (progress.highsWord.isInDoubt) this.raiseCheckedBound();
      progress.endIteration('integer', {
        masterObjective: request.stopsAtFirstSolution ? solutions[0]?.objective : undefined,
      });

      if (!progress.isClosed && (ending === 'failed' || progress.highsWord.isRefuted))
        return 'stuck';
      if (ending === 'proven' && solutions.length === 0 && progress.best === Infinity)
        return 'infeasible';
      const hasNarrowed = this.policy === ROUGH && progress.bound > bound;
      if (
        progress.isClosed ||
        newCuts > 0 ||
        progress.best < best ||
        hasNarrowed ||
        ending === 'paused'
      )
        continue;
      // The master gave a point that it should have known better than, and would give it again.
      if (master.becomeStrict()) continue;
      if (this.isExact) return 'stuck';
      this.isExact = true;
      progress.notice(
        'The master returned a known point, so from here on it is solved to optimality.',
      );
    }
    return 'optimal';
  }

  dispose(): void {
    this.master.dispose();
  }

  private raiseCheckedBound(): void {
    const { progress } = this.search;
    const solution = this.relaxed?.solve({
      cutoff: Infinity,
      precision: (objective) => progress.toleranceAt(objective),
    });
    if (solution !== undefined) progress.raiseBound(solution.bound);
  }
}

export async function resolveMaster(
  search: Search,
  policy: MasterPolicy,
  relaxed?: RelaxedMaster,
): Promise<Verdict | 'stuck'> {
  const loop = new MasterLoop(search, policy, relaxed);
  try {
    return (await loop.run(() => false)) as Verdict | 'stuck';
  } finally {
    loop.dispose();
  }
}

function toOptimality({ options, gap }: Progress): IntegerRequest {
  return {
    gap: MASTER_SHARE_OF_GAP * gap,
    absoluteGap: MASTER_SHARE_OF_GAP * options.absoluteGap,
  };
}
