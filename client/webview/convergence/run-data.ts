import type { PackedValues } from '../../../core/protocol/view-messages';
import type { RunAnswer } from '../../../core/run/checkpoint';
import type {
  DetailEvent,
  DetailLimitEvent,
  FinishedEvent,
  IterationEvent,
  MasterEvent,
  NoticeEvent,
  RunEvent,
} from '../../../core/run/events';
import type { Question, Reply } from '../../../core/run/study';
import { RunSummary } from '../../../core/run/summary';
import type { Axis, Moment } from './series';

export interface NamedValues extends Omit<PackedValues, 'names'> {
  readonly names: readonly string[];
}

/** All that the page knows of one run. */
export class RunData {
  readonly summary = new RunSummary();
  /** By time there are also the moves of the bounds within an iteration. */
  readonly moments: Record<Axis, Moment[]> = { iteration: [], seconds: [] };
  readonly iterations: IterationEvent[] = [];
  /** The first iteration of each phase. */
  readonly phases: {
    readonly phase: string;
    readonly iteration: number;
    readonly seconds: number;
  }[] = [];
  readonly details = new Map<number, DetailEvent>();
  readonly notices: NoticeEvent[] = [];
  master: MasterEvent | undefined;
  detailLimit: DetailLimitEvent | undefined;
  hasUnprovenObjective = false;
  /** Of a run that was cut short. */
  savedAnswer: RunAnswer | undefined;
  /** A sentence, while the model's text is not this run's. */
  change: string | undefined;
  /** They come after the answer. */
  solution: NamedValues | undefined;
  /** With their duals as the values. */
  rows: NamedValues | undefined;
  /** The latest reply to each kind of question, or that it is being worked on. */
  readonly studies = new Map<Question['kind'], Reply | 'working'>();

  constructor(
    readonly id = '',
    /** False for a run that is read from a file, even if it has no end. */
    public isLive = false,
  ) {}

  get result(): FinishedEvent | undefined {
    return this.summary.final?.type === 'finished' ? this.summary.final : undefined;
  }

  get answer(): RunAnswer | undefined {
    return this.result ?? this.savedAnswer;
  }

  get hasSolution(): boolean {
    return Boolean(this.answer?.solution);
  }

  /** Of the best solution that can be seen, now or when the run ends. */
  get objective(): number | null {
    return this.savedAnswer ? this.savedAnswer.objective : this.summary.objective;
  }

  get gap(): number | null {
    return this.savedAnswer ? this.savedAnswer.gap : this.summary.bounds.gap;
  }

  /** A direct solve has run beside Benders. */
  get hasRace(): boolean {
    return this.summary.race !== undefined && this.summary.method !== 'direct';
  }

  get isRunning(): boolean {
    return this.isLive && this.summary.started !== undefined && this.summary.final === undefined;
  }

  /** A question that another text was refused for can be asked again once the run's own is back. */
  noteChange(change: string | undefined): void {
    if (change === undefined && this.change !== undefined)
      for (const [kind, reply] of this.studies)
        if (reply !== 'working' && reply.kind === 'failure') this.studies.delete(kind);
    this.change = change;
  }

  add(event: RunEvent): void {
    this.summary.add(event);
    if (event.type === 'notice') this.notices.push(event);
    if (event.type === 'master') this.master = event;
    if (event.type === 'detail') this.details.set(event.iteration, event);
    if (event.type === 'detail-limit') this.detailLimit = event;
    if (
      event.type === 'bounds' ||
      event.type === 'race' ||
      (event.type === 'finished' && event.bound !== null)
    )
      this.addMoment(undefined);
    if (event.type === 'finished' && this.hasRace) this.carryToLastIteration();
    if (event.type !== 'iteration') return;

    const { phase, iteration, masterObjective } = event;
    if (phase !== this.iterations.at(-1)?.phase)
      this.phases.push({
        phase,
        iteration: iteration - 0.5,
        seconds: this.iterations.at(-1)?.seconds ?? 0,
      });
    this.hasUnprovenObjective ||= masterObjective !== undefined;
    this.iterations.push(event);
    this.moments.iteration.push(this.addMoment(event));
  }

  /** A direct solve ends the run between two iterations, and the chart by iteration must show that end too. */
  private carryToLastIteration(): void {
    const [last, end] = [this.moments.iteration.pop(), this.moments.seconds.at(-1)];
    if (last && end) this.moments.iteration.push({ ...end, event: last.event });
  }

  private addMoment(event: IterationEvent | undefined): Moment {
    const {
      seconds,
      iterations: iteration,
      objective: best,
      bound,
      bounds,
      ownBounds,
      race,
      masterSeconds,
      blockSeconds,
    } = this.summary;
    const side = this.summary.isMaximizing ? 'upper' : 'lower';
    const moment = {
      iteration,
      seconds,
      best,
      bound: this.hasRace ? ownBounds[side] : bound,
      ...(this.hasRace && { directBound: race?.[side] }),
      gap: bounds.gap,
      masterSeconds,
      blockSeconds,
      event,
      position: this.iterations.length - 1,
    };
    this.moments.seconds.push(moment);
    return moment;
  }
}
