import { Ending, numericalFailure, type Verdict } from './ending';
import type { Progress } from './progress';

/** A search has come to its end with the gap still open. */
export class Stall extends Ending {}

/** The search can learn nothing more. That is success only if the gap left is mere rounding. */
export function concludeStall(progress: Progress): Verdict {
  if (progress.isClosedButForRounding) {
    progress.notice('The gap that is left is below the precision of the solver.');
    return 'optimal';
  }
  const detail = progress.lastViolation
    ? ` A solution was turned down because ${progress.lastViolation}.`
    : '';
  throw new Stall(
    'failed',
    numericalFailure(`The search stalled before the bounds met.${detail}`).reason,
  );
}
