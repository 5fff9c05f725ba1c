import { checkpointOf, type Incumbent } from '../../run/checkpoint';
import type { CheckpointEvent } from '../../run/events';

/** Checkpoints are at least this share of the run apart. */
const USUAL_SHARE = 0.1;
/** After this many values in all, the run must double in length for each, so that its file can still be opened. */
const PLENTY_OF_VALUES = 5_000_000;

/** Chooses the best solutions that go among a run's events. */
export class Checkpoints {
  private last: Pick<Incumbent, 'values' | 'seconds'> | undefined;
  private savedValues = 0;

  /** Gives nothing if it has been saved, or if it is too soon. */
  take(best: Incumbent): CheckpointEvent | undefined {
    const { last } = this;
    const share = this.savedValues < PLENTY_OF_VALUES ? USUAL_SHARE : 1;
    if (last && (best.values === last.values || best.seconds < (1 + share) * last.seconds))
      return undefined;
    this.last = best;
    this.savedValues += best.outline.cost.length;
    return checkpointOf(best, last === undefined);
  }
}
