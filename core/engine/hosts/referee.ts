import { DOMINANT_SHARE, shareOfLargestBlock } from '../../run/diagnosis';
import type { RunSummary } from '../../run/summary';

/** Why Benders is not paying, or that it is. */
export type Finding = 'paying' | 'one-block' | 'master-bound' | 'slow';

/** No run is judged sooner than this after it has been split. */
const LEAST_PATIENCE_SECONDS = 1;
/** One that keeps its threads busy gets this long, and this many times as long as reading took, since a direct solve takes longer too. */
const BUSY_PATIENCE_SECONDS = 2;
const BUSY_PATIENCE_IN_READINGS = 6;
/** With less of its time in the blocks, a run leaves its helper threads idle. */
const LEAST_BLOCK_SHARE = 0.25;
/** A run is on course if it will end, at its recent pace, within this many times what it has taken. */
const MOST_TIME_TO_COME = 3;
/** Judged by the rise of its bound alone, which flatters a tree's beginning. */
const MOST_TREE_TIME_TO_COME = 2.5;
const SMALLEST_TARGET = 1e-6;
/** A run has stalled if its gap has lost less than this share in this last share of its time. */
const LEAST_NARROWING = 0.02;
const STALL_SHARE = 1 / 8;
/** After this long, a run with one block that has stalled is not on course, however fast it began. */
const SECONDS_BEFORE_A_TAIL = 8;

interface Sighting {
  readonly seconds: number;
  readonly gap: number;
  /** As a minimisation sees them. */
  readonly bound: number;
  readonly best: number;
  readonly masterSeconds: number;
  readonly blockSeconds: number;
}

/** Judges a Benders run from its events, so that it can speak even while the solver is deep inside one LP. */
export class Referee {
  private readonly history: Sighting[] = [];
  /** Samples of scenarios give no gap, and are far less work than the direct solve of all. So patience begins after them. */
  private sampledUntil = 0;

  /** As of the latest judgement. The pace is that of half the run, and takes long to show this. */
  get hasStalled(): boolean {
    const { history } = this;
    const now = history[history.length - 1];
    const stretch = Math.max(
      LEAST_PATIENCE_SECONDS,
      STALL_SHARE * (now.seconds - history[0].seconds),
    );
    const earlier = history.findLast(({ seconds }) => seconds <= now.seconds - stretch);
    return earlier !== undefined && now.gap > (1 - LEAST_NARROWING) * earlier.gap;
  }

  /** Call often, from when the model has been split. */
  judge(run: RunSummary, seconds: number): Finding {
    const { masterSeconds, blockSeconds } = run;
    const [lower, upper] = [run.bounds.lower ?? -Infinity, run.bounds.upper ?? Infinity];
    const [bound, best] = run.isMaximizing ? [-upper, -lower] : [lower, upper];
    const now = { seconds, gap: paceGapOf(run), bound, best, masterSeconds, blockSeconds };
    this.history.push(now);
    if (run.model?.scenarios !== undefined && run.phase === 'sample') this.sampledUntil = seconds;
    const spent = seconds - this.history[0].seconds;
    if (spent < LEAST_PATIENCE_SECONDS) return 'paying';

    const earlier = this.history.findLast(
      (sighting) => sighting.seconds <= seconds - spent / 2,
    ) as Sighting;
    const target = Math.max(SMALLEST_TARGET, targetOf(run, now.gap));
    const isOnCourse =
      secondsToCome(earlier, now, target) <= MOST_TIME_TO_COME * spent ||
      secondsOfTreeToCome(earlier, now) <= MOST_TREE_TIME_TO_COME * spent;
    const isOneBlock =
      run.decomposition?.blocks === 1 || shareOfLargestBlock(run) >= DOMINANT_SHARE;
    const hasTailedOff = isOneBlock && spent >= SECONDS_BEFORE_A_TAIL && this.hasStalled;
    if (isOnCourse && !hasTailedOff) return 'paying';
    if (isOneBlock) return 'one-block';
    // The blocks' time is known only when an iteration ends, so a long one is not held against the master.
    const inMaster = masterSeconds - earlier.masterSeconds;
    const inBlocks = blockSeconds - earlier.blockSeconds;
    if (inBlocks < LEAST_BLOCK_SHARE * (inMaster + inBlocks)) return 'master-bound';
    // Scenarios are read in no time. It is writing them out that tells how large the model is.
    const reading = run.model?.scenarios ? this.history[0].seconds : (run.model?.seconds ?? 0);
    const patience = Math.max(BUSY_PATIENCE_SECONDS, BUSY_PATIENCE_IN_READINGS * reading);
    return Math.min(spent, seconds - this.sampledUntil) < patience ? 'paying' : 'slow';
  }
}

/** An LP that has reached its gap goes on for its prices, however long that takes. */
function targetOf({ started, isLp }: RunSummary, gap: number): number {
  const { gap: first = 0, duals = false } = started?.options ?? {};
  return isLp && duals && gap <= first ? (started?.lpGap ?? first) : first;
}

/** The gap by which solves are compared. It is infinite while there is none. */
export function paceGapOf({ bounds, unprovenGap }: RunSummary): number {
  return Math.min(bounds.gap ?? Infinity, unprovenGap ?? Infinity);
}

/** If the gap goes on shrinking by the same factor each second. A first gap counts from 100 %. */
function secondsToCome(earlier: Sighting, now: Sighting, target: number): number {
  if (now.gap <= target) return 0;
  const rate =
    Math.log((earlier.gap < Infinity ? earlier.gap : 1) / now.gap) /
    (now.seconds - earlier.seconds);
  return rate > 0 ? Math.log(now.gap / target) / rate : Infinity;
}

/** If the bound goes on rising by the same amount each second, as that of a tree does towards its end. */
function secondsOfTreeToCome(earlier: Sighting, now: Sighting): number {
  const rate = (now.bound - earlier.bound) / (now.seconds - earlier.seconds);
  return rate > 0 && rate < Infinity ? (now.best - now.bound) / rate : Infinity;
}
