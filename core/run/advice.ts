import { formatCount } from '../formats/counts';
import { DOMINANT_SHARE, percent, shareOfLargestBlock } from './diagnosis';
import type { NoticeEvent } from './events';
import { formatGap } from './format-values';
import type { RunSummary } from './summary';

/** No run is judged sooner than this. */
const PATIENCE_SECONDS = 10;
/** A run is hopeless if, at its recent pace, closing the gap takes this many times what it has taken. */
const HOPELESS_FACTOR = 10;
const SMALL_GAP = 0.005;

/** Watches a run from outside, so that it can speak even while the solver is deep inside one LP. */
export class Adviser {
  private readonly history: { readonly seconds: number; readonly gap: number | null }[] = [];
  private hasSpoken = false;

  /** Call now and then. Says once, with the reason, that decomposition is plainly not paying. */
  review(run: RunSummary, seconds: number): NoticeEvent | undefined {
    const isDirect = run.method === 'direct' || run.phase === 'direct';
    if (this.hasSpoken || run.decomposition === undefined || isDirect || run.race) return undefined;
    const { gap } = run.bounds;
    this.history.push({ seconds, gap });
    const spent = seconds - (run.model?.seconds ?? 0);
    if (spent < PATIENCE_SECONDS) return undefined;

    const earlier =
      this.history.findLast((entry) => entry.seconds <= seconds - spent / 2)?.gap ?? null;
    if (
      gap !== null &&
      (gap < SMALL_GAP || earlier === null || 2 * HOPELESS_FACTOR * (earlier - gap) > gap)
    )
      return undefined;
    const cause = findCause(run);
    if (cause === undefined) return undefined;

    this.hasSpoken = true;
    const state =
      gap === null
        ? `there is no ${run.objective === null ? 'solution' : 'bound'} yet`
        : `the gap is ${formatGap(gap)} and hardly moving`;
    const message = `Decomposition is not paying on this model: after ${Math.round(seconds)} s ${state}. ${cause} The method "direct" may do better.`;
    return { type: 'notice', seconds, message, suggestion: 'solve-directly' };
  }
}

/** A run that spreads its time over many blocks is what Benders is for, however slow it is. */
function findCause(run: RunSummary): string | undefined {
  const { decomposition, blockSeconds, masterSeconds } = run;
  const masterColumns = decomposition?.masterColumns ?? 0;
  if (masterSeconds > 2 * blockSeconds) {
    const share = masterSeconds / (masterSeconds + blockSeconds);
    return `The master, with ${formatCount(masterColumns)} variables, takes ${percent(share)} of the time, so the blocks are not the hard part.`;
  }
  const share = shareOfLargestBlock(run);
  if (share < DOMINANT_SHARE) return undefined;
  return `One block holds ${percent(share)} of the variables outside the master, so each iteration solves most of the model.`;
}
