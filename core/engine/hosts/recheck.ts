import { NO_ANSWER } from '../../run/answer';
import type { FinishedEvent } from '../../run/events';

/** How far this machine has come with checking scenarios that are not written out. */
export type Recheck = 'due' | 'passed' | 'failed';

const NOT_RECHECKED =
  "The solution's scenarios were checked by the workers. This machine has not been able to confirm their cost before the run's end.";
const REFUTED =
  "On this machine, the solution's scenarios cannot have the cost that the workers have reported. So none of the run's numbers stand. Solve without the cluster.";

export function afterRecheck(result: FinishedEvent, recheck: Recheck | undefined): FinishedEvent {
  if (recheck === 'failed') {
    const nothing = { objective: null, bound: null, gap: null, proof: null, finishedBy: null };
    return { ...result, ...NO_ANSWER, ...nothing, status: 'failed', reason: REFUTED };
  }
  return recheck === 'due' && result.solution && result.cluster?.blockSolves
    ? { ...result, reason: `${NOT_RECHECKED} ${result.reason ?? ''}`.trimEnd() }
    : result;
}
