import { ENDLESS_SEARCH } from '../lp/integer-search';
import { Ending, type Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import { Stall } from '../progress/stall';

/** Our own tree gets this long to confirm HiGHS's word, or this many times what the run has taken. */
const LEAST_SECONDS = 10;
const SHARE_OF_RUN = 1;

/** Searches with our own tree. Gives nothing if it was paused, or seems endless. */
export type OwnSearch = (shouldPause: () => boolean) => Promise<Verdict | undefined>;

/**
 * The last step of every method that uses HiGHS's integer search. On tame numbers its verdict
 * stands. Otherwise our own tree proves the result, starting from the best solution. Where HiGHS
 * had a verdict and the tree can neither confirm nor refute it in its time, the verdict stands with
 * a warning.
 */
export async function confirmVerdict(
  given: Verdict | 'stuck',
  progress: Progress,
  searchOwn: OwnSearch,
): Promise<Verdict> {
  const { highsWord } = progress;
  const isRefuted = given !== 'stuck' && progress.restsOnHighs && progress.refuteByWitness();
  const verdict = isRefuted ? 'stuck' : given;
  if (verdict !== 'stuck' && !(progress.restsOnHighs && highsWord.isInDoubt)) return verdict;
  progress.notice(
    verdict === 'stuck'
      ? 'HiGHS can get no further, so our own tree takes over.'
      : "The result so far is HiGHS's word, on numbers that can mislead it. Our own tree is checking it.",
  );
  const deadline = progress.seconds + Math.max(LEAST_SECONDS, SHARE_OF_RUN * progress.seconds);
  const hasFallback = (): boolean => verdict !== 'stuck' && !highsWord.isRefuted;
  highsWord.setAside();
  try {
    const own = await searchOwn(() => hasFallback() && progress.seconds >= deadline);
    if (own !== undefined) {
      highsWord.forget();
      return own;
    }
    if (!hasFallback()) throw new Ending('failed', ENDLESS_SEARCH);
  } catch (error) {
    if (!isOnlyUnfinished(error) || !hasFallback()) throw error;
  }
  return endOnHighsWord(verdict as 'optimal' | 'infeasible', progress);
}

export function endOnHighsWord(status: 'optimal' | 'infeasible', { highsWord }: Progress): never {
  highsWord.accept();
  throw new Ending(
    status,
    "This is HiGHS's word, on numbers that can mislead it, and we could not confirm it. The log's notes say which numbers to change.",
  );
}

/** A tree that has been through every node and still has a gap speaks against HiGHS's word. One that met a limit does not. */
function isOnlyUnfinished(error: unknown): boolean {
  return (
    error instanceof Ending &&
    !(error instanceof Stall) &&
    error.status !== 'cancelled' &&
    !error.taintsRun
  );
}
