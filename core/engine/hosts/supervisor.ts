import { Adviser } from '../../run/advice';
import { answerOf, type Outline } from '../../run/answer';
import { isRefuted } from '../../run/bounds';
import type { Incumbent } from '../../run/checkpoint';
import {
  type Explanation,
  type FinalEvent,
  type Prices,
  type RunEvent,
  startedEvent,
} from '../../run/events';
import { type Outcome, RunSummary } from '../../run/summary';
import type { Memory } from '../plan/start';
import { LESS_MEMORY } from '../progress/crash';
import { CONTRADICTION } from '../progress/ending';
import { Checkpoints } from './checkpoints';
import type { ClusterLink } from './cluster-link';
import { Heartbeat, newBoard } from './heartbeat';
import { Lane } from './lane';
import { watchMemory } from './memory-limits';
import {
  type CoordinatorMessage,
  type CoordinatorTask,
  type LinkMessage,
  LONGEST_TIMER_MILLISECONDS,
  now,
  type Runtime,
  Signal,
} from './messages';
import { Race } from './race';
import { afterRecheck, type Recheck } from './recheck';
import type { WaitingThreads } from './waiting-threads';

/** How long the solver has to stop by itself before its thread is ended. */
const GRACE_MILLISECONDS = 400;
const REVIEW_MILLISECONDS = 100;
const ADVICE_MILLISECONDS = 1000;
const CHECKPOINT_MILLISECONDS = 2000;

/** A smaller model is solved again about as soon by a new thread. */
const NONZEROS_WORTH_A_THREAD = 200_000;

const NOT_EXPLAINED =
  'No small part of the model was found to blame. More conflict time may find one, unless the model is very large or only just fails.';
const OUT_OF_TIME: Outcome = { status: 'time-limit', reason: null };
const REFUTED: Outcome = {
  status: 'failed',
  reason: 'A checked solution is better than HiGHS said was possible.',
};

/**
 * Keeps the bounds and the best solution outside the solver's threads. Whatever becomes of those,
 * and however deep inside HiGHS they are ended, the run still has its result.
 */
export class Supervisor {
  readonly finished: Promise<FinalEvent>;
  memory: Memory | undefined;
  private readonly startedAt = now();
  private readonly summary = new RunSummary();
  private readonly heartbeat = new Heartbeat();
  private readonly signals = new Int32Array(
    new SharedArrayBuffer(Signal.Count * Int32Array.BYTES_PER_ELEMENT),
  );
  private readonly timers: NodeJS.Timeout[] = [];
  /** The run's own solve first, and then its rivals. */
  private readonly lanes: Lane[] = [];
  private race: Race | undefined;
  private outcome: Outcome | undefined;
  /** That of the run's own solve, while a rival goes on. */
  private failure: Outcome | undefined;
  /** Present once the solver has begun to look for one. */
  private explanation: Explanation | undefined;
  private outline: Outline | undefined;
  private values: Float64Array | undefined;
  /** Of the scenarios in the solution, on this machine. It matters only if workers have solved them. */
  private recheck: Recheck | undefined;
  /** Present once an LP is optimal and is being finished: what the run is, if it ends before that is done. */
  private reached: { readonly lane: Lane; readonly outcome: Outcome } | undefined;
  /** A lane has the final solution, and solves the LP that is left. */
  private isSettled = false;
  private prices: Prices | undefined;
  private readonly checkpoints = new Checkpoints();

  constructor(
    private readonly order: Pick<
      CoordinatorTask,
      'source' | 'options' | 'skipsDetails' | 'start' | 'keepsMemory' | 'mayBeKept'
    >,
    loadRuntime: () => Promise<Runtime>,
    private readonly coordinators: WaitingThreads,
    private readonly onEvent: (event: RunEvent) => void,
    private readonly openLink?: (receive: (message: LinkMessage) => void) => ClusterLink,
  ) {
    this.finished = this.run(loadRuntime);
  }

  stop(): void {
    Atomics.store(this.signals, Signal.Cancel, 1);
    this.endAfter(0, { status: 'cancelled', reason: null });
  }

  get best(): Incumbent | undefined {
    const { outline, values, seconds } = this;
    const { objective } = this.summary;
    return outline && values && objective !== null
      ? { outline, values, objective, seconds }
      : undefined;
  }

  private get seconds(): number {
    return (now() - this.startedAt) / 1000;
  }

  /** One thread is kept at most, since it holds on to its memory. */
  private get isWorthKeeping(): boolean {
    return (
      this.coordinators.isEmpty && (this.summary.model?.nonzeros ?? 0) >= NONZEROS_WORTH_A_THREAD
    );
  }

  private async run(loadRuntime: () => Promise<Runtime>): Promise<FinalEvent> {
    const { order, startedAt, signals } = this;
    const { source, options } = order;
    const started = startedEvent(source.entry, options);
    this.emit(started);
    if (options.timeLimit !== null) this.endAfter(1000 * options.timeLimit, OUT_OF_TIME);
    const adviser = new Adviser();
    this.repeat(ADVICE_MILLISECONDS, () => {
      const advice = adviser.review(this.summary, this.seconds);
      if (advice !== undefined) this.emit(advice);
    });
    this.repeat(REVIEW_MILLISECONDS, () => this.race?.review());
    // These two go on after the status is known, while the prices or a conflict are sought.
    if (!order.skipsDetails)
      this.timers.push(setInterval(() => this.saveCheckpoint(), CHECKPOINT_MILLISECONDS));
    this.timers.push(setInterval(() => this.breakSilence(), REVIEW_MILLISECONDS));
    this.timers.push(watchMemory(options.memoryLimit, (reason) => this.saveMemory(reason)));
    const link = this.openLink?.((message) => this.hearFromLink(message));
    try {
      const runtime = await loadRuntime();
      if (this.outcome === undefined)
        this.openLane({
          role: 'coordinator',
          runtime,
          ...order,
          startedAt,
          signals,
          link: link?.port,
        }).summary.add(started);
      // Rivals join the list while it is gone through.
      for (const lane of this.lanes) await lane.exited;
    } catch (error) {
      this.outcome ??= { status: 'failed', reason: `The solver could not start: ${String(error)}` };
    }
    await link?.close();
    this.timers.forEach(clearTimeout);
    return this.summary.final ?? this.finish();
  }

  private repeat(milliseconds: number, act: () => void): void {
    const isOpen = (): boolean =>
      this.outcome === undefined && Atomics.load(this.signals, Signal.Cancel) === 0;
    this.timers.push(setInterval(() => isOpen() && act(), milliseconds));
  }

  private saveCheckpoint(): void {
    const checkpoint = this.best && this.checkpoints.take(this.best);
    if (checkpoint) this.emit(checkpoint);
  }

  /** A rival has its own copy of the model, so it goes first. */
  private saveMemory(reason: string): void {
    const [first, ...rivals] = this.lanes.filter(({ isLive }) => isLive);
    // The bound of a rival that is dropped no longer counts.
    if (this.reached && rivals.includes(this.reached.lane)) this.reached = undefined;
    if (rivals.length > 0) return rivals.forEach((rival) => this.race?.drop(rival, reason));
    if (first) this.cutShort({ status: 'failed', reason: `${reason} ${LESS_MEMORY}` });
  }

  private hearFromLink(message: LinkMessage): void {
    if (this.summary.final === undefined) this.emit({ ...message, seconds: this.seconds });
  }

  private breakSilence(): void {
    const lane = this.lanes.find(({ isLive }) => isLive);
    const event = lane && this.heartbeat.review(lane.board, this.seconds);
    if (event) this.emit(event);
  }

  private openLane(order: Omit<CoordinatorTask, 'board'>): Lane {
    const task = { ...order, board: newBoard() };
    const lane = new Lane(
      this.coordinators.take(task, task.link ? [task.link] : []),
      task.board,
      (from, message) => this.receive(from, message, task),
    );
    this.lanes.push(lane);
    if (this.values) lane.share(this.values);
    return lane;
  }

  private receive(lane: Lane, message: CoordinatorMessage, task: CoordinatorTask): void {
    // What a loser still had on its way would change the winner's result.
    if (!lane.isLive && this.outcome?.finishedBy !== undefined) return;
    switch (message.kind) {
      case 'planned':
        this.outline = message.outline;
        if (!message.isWrittenOut) this.recheck = 'due';
        if (message.isWrittenOut)
          this.race = new Race(
            task,
            lane,
            {
              seconds: () => this.seconds,
              emit: (event) => this.emit(event),
              openLane: (rival) => this.openLane(rival),
            },
            message.lpAlgorithm,
          );
        return;
      case 'event':
        return this.passOn(lane, message.event);
      case 'solution': {
        const before = this.summary.objective;
        this.passOn(lane, message.event);
        if (this.summary.objective === before) return;
        this.values = message.values;
        for (const other of this.lanes) if (other !== lane) other.share(message.values);
        return;
      }
      case 'refused':
        return lane.end();
      case 'rechecked':
        this.recheck = message.isSound ? 'passed' : 'failed';
        // Its cuts are from the same workers.
        if (!message.isSound) this.memory = undefined;
        return;
      case 'memory':
        this.memory = message.memory;
        return;
      case 'verdict':
        if (!this.settle(lane, message.outcome)) return;
        this.explanation = {};
        return this.endAfter(1000 * this.order.options.conflictTime, message.outcome);
      case 'explanation':
        this.explanation = message.explanation;
        return;
      case 'reached':
        if (!lane.isLive || this.reached || this.isContradicted(lane, message.outcome)) return;
        this.reached = { lane, outcome: message.outcome };
        return this.endAfter(
          1000 * (message.deadline - this.seconds),
          OUT_OF_TIME,
          () => this.reached !== undefined,
        );
      case 'settled':
        if (!this.settle(lane, message.outcome)) return;
        this.isSettled = true;
        this.endAfter(1000 * (message.deadline - this.seconds), OUT_OF_TIME);
        return lane.giveFinal(this.values as Float64Array);
      case 'outcome':
        if (lane.isLive) this.hearLastWord(lane, message);
        if (!this.settle(lane, message.outcome)) return;
        if (message.isLastWord && task.mayBeKept && this.isWorthKeeping)
          lane.release(this.coordinators);
        return this.end(message.outcome);
    }
  }

  /** What a lane has learned since its status was known may change that. A crash does not. */
  private hearLastWord(
    lane: Lane,
    { outcome, prices, isLastWord }: CoordinatorMessage & { kind: 'outcome' },
  ): void {
    const { reached } = this;
    if (this.isSettled) {
      this.prices = prices;
      if (isLastWord) this.outcome = outcome;
      else this.excusePrices(outcome.reason);
    } else if (this.explanation && outcome.reason === CONTRADICTION) {
      [this.outcome, this.explanation] = [outcome, undefined];
    } else if (reached?.lane === lane) {
      if (isLastWord || lane !== this.lanes[0]) this.reached = undefined;
      else this.excusePrices(outcome.reason);
    } else if (reached?.lane.isLive && outcome.status !== 'optimal') {
      // It must not end the run before the lane that is finishing has given its prices.
      lane.end();
    }
  }

  private excusePrices(reason: string | null): void {
    if (!this.order.options.duals) return;
    const message = `There are no prices. ${reason ?? 'The run ended before they were found.'}`;
    this.emit({ type: 'notice', seconds: this.seconds, message });
  }

  private passOn(lane: Lane, event: RunEvent): void {
    if (lane === this.lanes[0] || (this.isSettled && event.type === 'notice')) this.emit(event);
    else if (event.type === 'bounds' || event.type === 'iteration') this.race?.report();
  }

  /** Returns true if the run ends on a lane's outcome. One that has failed leaves the run to the others. */
  private settle(lane: Lane, given: Outcome): boolean {
    if (!lane.isLive) return false;
    if (this.outcome !== undefined) return true;
    const { race } = this;
    const outcome = this.isContradicted(lane, given) ? REFUTED : given;
    if (outcome.status !== 'failed') {
      this.outcome = outcome;
      race?.end(outcome.finishedBy && lane);
      for (const other of this.lanes) if (other !== lane) other.end();
      return true;
    }

    if (lane === this.lanes[0]) {
      this.failure = outcome;
      lane.end();
      race?.takeOver(outcome.reason, outcome.isRecoverable === true);
    } else {
      race?.drop(lane, outcome.reason);
    }
    if (!this.lanes.some(({ isLive }) => isLive)) this.outcome = this.failure ?? outcome;
    return false;
  }

  /** By a solution of another lane. */
  private isContradicted(lane: Lane, { status }: Outcome): boolean {
    const { summary } = this;
    return status === 'infeasible'
      ? summary.objective !== null
      : status === 'optimal' &&
          isRefuted(lane.summary.bounds, summary.bounds, summary.isMaximizing);
  }

  private endAfter(milliseconds: number, outcome: Outcome, isStillDue = () => true): void {
    const delay = milliseconds + GRACE_MILLISECONDS;
    if (delay > LONGEST_TIMER_MILLISECONDS || this.summary.final) return;
    this.timers.push(setTimeout(() => isStillDue() && this.cutShort(outcome), delay));
  }

  private cutShort(outcome: Outcome): void {
    const isFinishing = (this.isSettled || this.reached) && this.lanes.some(({ isLive }) => isLive);
    if (isFinishing) this.excusePrices(outcome.reason);
    this.end(outcome);
  }

  private end(outcome: Outcome): void {
    this.outcome ??= outcome;
    this.race?.end();
    for (const lane of this.lanes) lane.end();
  }

  private finish(): FinalEvent {
    const { outline, values, explanation } = this;
    const answer = outline && values && answerOf(outline, values, this.summary.objective ?? 0);
    if (explanation && !explanation.conflict && !explanation.runaway)
      this.emit({ type: 'notice', seconds: this.seconds, message: NOT_EXPLAINED });
    const event = afterRecheck(
      this.summary.finish(
        this.outcome?.status === 'optimal'
          ? this.outcome
          : (this.reached?.outcome ?? (this.outcome as Outcome)),
        this.seconds,
        { ...answer, prices: this.prices ?? null },
        explanation,
      ),
      this.recheck,
    );
    this.emit(event);
    return event;
  }

  private emit(event: RunEvent): void {
    this.summary.add(event);
    this.heartbeat.hear(event, this.seconds);
    this.onEvent(event);
  }
}
