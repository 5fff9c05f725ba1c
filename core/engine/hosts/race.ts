import { availableParallelism } from 'node:os';
import { bestOfBounds } from '../../run/bounds';
import type { RaceEvent, RunEvent } from '../../run/events';
import type { LpAlgorithm } from '../progress/run-host';
import type { Lane } from './lane';
import { type CoordinatorTask, Signal, Turn } from './messages';
import { type Finding, paceGapOf, Referee } from './referee';
import { StandIn } from './stand-in';

/** An LP that goes direct gets a second algorithm at this time, */
const SECONDS_BEFORE_A_SECOND = 1;
/** but the interior point method has the machine to itself for this many times as long as reading took. */
const READINGS_BEFORE_SIMPLEX = 6;
/** On an LP with this many rows the interior point method is the safer bet: it takes a few dozen steps however large the LP is. */
const ROWS_WORTH_IPM = 20_000;
const ALGORITHM_NAMES: Record<LpAlgorithm, string> = {
  simplex: 'simplex method',
  ipm: 'interior point method',
};
/** The rivals are paused only when Benders has been paying, and ahead, for this long. */
const SECONDS_TO_WIN_BACK = 1;
/** A pace can deceive, so they wait for at most this share of the run, unless their gap is this many times as wide. */
const MOST_PAUSED_SHARE = 0.25;
const FAR_AHEAD = 10;

const CAUSES: Record<Exclude<Finding, 'paying'>, string> = {
  'one-block': 'One block holds most of the model',
  'master-bound': 'The master takes most of the time',
  slow: 'The gap is closing slowly',
};

type Rival = Pick<CoordinatorTask, 'rivalAlgorithm' | 'isStandIn'>;

export interface RaceHost {
  readonly seconds: () => number;
  readonly emit: (event: RunEvent) => void;
  readonly openLane: (task: CoordinatorTask) => Lane;
}

/** For a run's own solve. With no second thread to make up for a poor choice, it is the simplex method. */
export function firstAlgorithmFor(rows: number, threads: number): LpAlgorithm {
  return rows >= ROWS_WORTH_IPM && Math.min(threads, availableParallelism()) > 1
    ? 'ipm'
    : 'simplex';
}

/**
 * Runs direct solves of the whole model beside the run's own, and shares out the threads. HiGHS uses
 * one. While it leads, Benders leaves it a core; while Benders leads and pays, it waits.
 */
export class Race {
  private readonly rivals: Lane[] = [];
  private readonly referee = new Referee();
  private state: RaceEvent['state'] | undefined;
  private splitAt: number | undefined;
  private lastBehindAt = 0;
  private lastReviewAt = 0;
  private pausedSeconds = 0;
  /** Each rival's least so far. One that checks HiGHS's word has a wide gap again, but is nearly done. */
  private readonly leastGaps = new Map<Lane, number>();
  /** Those whose bounds no longer count. */
  private readonly losers = new Set<Lane>();
  private readonly standIn: StandIn;

  constructor(
    private readonly task: CoordinatorTask,
    private readonly own: Lane,
    private readonly host: RaceHost,
    /** How the run's own solve takes an LP that goes direct. */
    private readonly ownAlgorithm: LpAlgorithm = 'simplex',
  ) {
    this.standIn = new StandIn(task.signals, task.options.threads ?? availableParallelism(), () =>
      this.start(
        [{ rivalAlgorithm: 'simplex', isStandIn: true }],
        'Benders is far behind, so a second direct solve, on another path, gets most of its time.',
      ),
    );
  }

  /** Call often. */
  review(): void {
    const { summary, isLive } = this.own;
    const { threads } = this.task.options;
    if (!isLive || summary.decomposition === undefined || threads === 1 || this.state === 'ended')
      return;
    const seconds = this.host.seconds();
    this.splitAt ??= seconds;
    if (summary.method !== 'direct')
      return this.mayRaceBenders ? this.reviewBenders(seconds) : undefined;
    if (this.state !== undefined || !this.own.summary.isLp) return;
    const other = this.ownAlgorithm === 'ipm' ? 'simplex' : 'ipm';
    const headStartEnd = this.splitAt + READINGS_BEFORE_SIMPLEX * (summary.model?.seconds ?? 0);
    const due = Math.max(SECONDS_BEFORE_A_SECOND, other === 'simplex' ? headStartEnd : 0);
    if (seconds >= due && availableParallelism() > 1)
      this.start(
        [{ rivalAlgorithm: other }],
        `The ${ALGORITHM_NAMES[other]} starts beside the ${ALGORITHM_NAMES[this.ownAlgorithm]}. The first to finish ends the run.`,
      );
  }

  /** The run's own solve is out. A rival goes on, if there is or may be one. */
  takeOver(reason: string | null, mayStart: boolean): void {
    const message = `${reason ?? ''} HiGHS on the whole model goes on alone.`.trimStart();
    this.standIn.giveTurn(Turn.Both);
    if (this.state === undefined && mayStart && this.mayRaceBenders)
      this.start(this.firstRivals, `Benders has failed. ${message}`);
    else if (this.liveRivals > 0)
      this.resume(
        `${this.own.summary.method === 'direct' ? `The ${ALGORITHM_NAMES[this.ownAlgorithm]}` : 'Benders'} has failed. ${message}`,
      );
  }

  /** A rival is out. Its solution stands, and its bound does not. */
  drop(rival: Lane, reason: string | null): void {
    rival.end();
    this.losers.add(rival);
    this.standIn.giveTurn(Turn.Both);
    this.setState(this.liveRivals > 0 ? 'running' : 'ended');
    this.notice(`The direct solve beside this one has failed. ${reason ?? ''}`.trimEnd());
  }

  /** Tells the views of the rivals' bounds. */
  report(): void {
    const { isMaximizing } = this.own.summary;
    const all = this.rivals.map((rival) =>
      this.losers.has(rival)
        ? { ...rival.summary.bounds, [isMaximizing ? 'upper' : 'lower']: null }
        : rival.summary.bounds,
    );
    const steps = this.rivals.flatMap(({ summary }) => Object.entries(summary.steps ?? {}));
    this.host.emit({
      type: 'race',
      seconds: this.host.seconds(),
      state: this.state ?? 'running',
      ...bestOfBounds(all, isMaximizing),
      ...(steps.length > 0 && { steps: Object.fromEntries(steps) }),
    });
  }

  /** With a winner, the result is its alone, so the other rivals' bounds go. */
  end(winner?: Lane): void {
    if (this.state === undefined || this.state === 'ended') return;
    for (const rival of this.rivals)
      if (winner !== undefined && rival !== winner) this.losers.add(rival);
    this.standIn.giveTurn(Turn.Both);
    this.setState('ended');
  }

  private get liveRivals(): number {
    return this.rivals.filter(({ isLive }) => isLive).length;
  }

  private get mayRaceBenders(): boolean {
    return this.task.options.race === 'on' && this.own.summary.method === 'auto';
  }

  private get firstRivals(): Rival[] {
    return [
      { rivalAlgorithm: 'simplex' },
      ...(this.own.summary.isLp ? [{ rivalAlgorithm: 'ipm' } as const] : []),
    ];
  }

  private reviewBenders(seconds: number): void {
    const finding = this.referee.judge(this.own.summary, seconds);
    if (this.state === undefined && finding !== 'paying' && this.own.summary.phase !== 'direct')
      this.start(
        this.firstRivals,
        `${CAUSES[finding]}, so HiGHS starts on the whole model beside Benders. They share their solutions, and the first to finish ends the run.`,
      );
    if (this.state === undefined) return;

    if (this.state === 'paused') this.pausedSeconds += seconds - this.lastReviewAt;
    this.lastReviewAt = seconds;
    const rivalGap = this.watchRivalGap();
    const ownGap = paceGapOf(this.own.summary);
    const isAhead = ownGap < rivalGap;
    if (!this.own.summary.isLp && this.losers.size === 0)
      this.standIn.review(ownGap, rivalGap, finding === 'paying', seconds);
    // A pause begins only with room for a long one.
    const share = this.state === 'paused' ? MOST_PAUSED_SHARE : MOST_PAUSED_SHARE / 2;
    const mayPause = FAR_AHEAD * ownGap < rivalGap || this.pausedSeconds <= share * seconds;
    Atomics.store(
      this.task.signals,
      Signal.LentThreads,
      isAhead || this.state === 'paused' ? 0 : this.liveRivals,
    );
    if (!isAhead || finding !== 'paying' || this.referee.hasStalled) {
      this.lastBehindAt = seconds;
      if (this.state === 'paused')
        this.resume('Benders has slowed down, so the direct solve goes on.');
    } else if (!mayPause) {
      if (this.state === 'paused') this.resume('The direct solve has waited long, so it goes on.');
    } else if (this.state === 'running' && seconds - this.lastBehindAt >= SECONDS_TO_WIN_BACK) {
      this.notice(
        'Benders is ahead and on course, so the direct solve waits and leaves it the threads.',
      );
      this.setState('paused');
    }
  }

  private watchRivalGap(): number {
    const { leastGaps } = this;
    const live = this.rivals.filter(({ isLive }) => isLive);
    for (const rival of live)
      leastGaps.set(rival, Math.min(leastGaps.get(rival) ?? Infinity, paceGapOf(rival.summary)));
    return Math.min(...live.map((rival) => leastGaps.get(rival) as number));
  }

  private start(rivals: readonly Rival[], message: string): void {
    const options = { ...this.task.options, method: 'direct', threads: 1 } as const;
    for (const rival of rivals)
      this.rivals.push(
        this.host.openLane({
          ...this.task,
          options,
          start: undefined,
          mayBeKept: false,
          link: undefined,
          ...rival,
        }),
      );
    this.resume(message);
  }

  private resume(message: string): void {
    this.notice(message);
    this.setState('running');
  }

  private setState(state: RaceEvent['state']): void {
    const { signals } = this.task;
    this.state = state;
    Atomics.store(signals, Signal.Pause, Number(state === 'paused'));
    Atomics.store(signals, Signal.RunningRivals, state === 'running' ? this.liveRivals : 0);
    Atomics.notify(signals, Signal.Pause);
    if (state !== 'running') Atomics.store(signals, Signal.LentThreads, 0);
    this.report();
  }

  private notice(message: string): void {
    this.host.emit({ type: 'notice', seconds: this.host.seconds(), message });
  }
}
