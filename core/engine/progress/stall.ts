import { numericalFailure, type Verdict } from './ending';
import type { Progress } from './progress';

/** The search can learn nothing more. That is success only if the gap left is mere rounding. */
export function concludeStall(progress: Progress): Verdict {
  if (progress.isClosedButForRounding) {
    progress.notice('The gap that is left is below the precision of the solver.');
    return 'optimal';
  }
  const detail = progress.lastViolation
    ? ` A solution was turned down because ${progress.lastViolation}.`
    : '';
  throw numericalFailure(`The search stalled before the bounds met.${detail}`);
}
