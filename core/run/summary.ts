import { type Answer, NO_ANSWER } from './answer';
import { bestOfBounds, NO_BOUNDS } from './bounds';
import type {
  ActivityEvent,
  Bounds,
  ClusterEvent,
  DecompositionEvent,
  Explanation,
  FinalEvent,
  FinishedEvent,
  Finisher,
  LpSteps,
  ModelEvent,
  Proof,
  RaceEvent,
  RunEvent,
  StartedEvent,
  Status,
  IterationEvent,
} from './events';
import type { Method } from './options';
import { describeSample } from './wording';

export const NEAR_GAP = 0.01;

/** How a run ends. */
export interface Outcome {
  readonly status: Status;
  readonly reason: string | null;
  /** For a status that has no bound to go by. */
  readonly proof?: Proof;
  readonly unconfirmed?: boolean;
  readonly approximate?: boolean;
  readonly finishedBy?: Finisher;
  /** The method has failed on the numbers, and another may not. */
  readonly isRecoverable?: boolean;
}

/** The state of a run, folded from its events. */
export class RunSummary {
  started: StartedEvent | undefined;
  model: ModelEvent | undefined;
  decomposition: DecompositionEvent | undefined;
  final: FinalEvent | undefined;
  /** The better of the run's own and the race's. */
  bounds = NO_BOUNDS;
  ownBounds = NO_BOUNDS;
  race: RaceEvent | undefined;
  cluster: ClusterEvent | undefined;
  steps: LpSteps | undefined;
  /** Present until the next iteration ends. */
  activity: ActivityEvent | undefined;
  unprovenGap: number | undefined;
  /** Of the latest iteration. */
  phase: IterationEvent['phase'] | undefined;
  seconds = 0;
  iterations = 0;
  optimalityCuts = 0;
  feasibilityCuts = 0;
  integerCuts = 0;
  masterSeconds = 0;
  blockSeconds = 0;
  /** When the gap first was at most `NEAR_GAP`. */
  secondsWhenNear: number | undefined;

  get isMaximizing(): boolean {
    return this.model?.sense === 'maximize';
  }

  /** The model has no integers and no constructs. */
  get isLp(): boolean {
    return this.model?.integers === 0 && this.model.constructs === undefined;
  }

  get method(): Method {
    return this.decomposition?.method ?? this.started?.options.method ?? 'auto';
  }

  /** The objective of the best solution. */
  get objective(): number | null {
    return this.isMaximizing ? this.bounds.lower : this.bounds.upper;
  }

  /** `bounds.proof` says whose word it is. */
  get bound(): number | null {
    return this.isMaximizing ? this.bounds.upper : this.bounds.lower;
  }

  add(event: RunEvent): void {
    if ('seconds' in event) this.seconds = event.seconds;
    if ('steps' in event) this.steps = { ...this.steps, ...event.steps };
    this.fold(event);
    if ((this.bounds.gap ?? Infinity) <= NEAR_GAP) this.secondsWhenNear ??= this.seconds;
  }

  private fold(event: RunEvent): void {
    switch (event.type) {
      case 'started':
        this.started = event;
        break;
      case 'model':
        this.model = event;
        break;
      case 'decomposition':
        this.decomposition = event;
        this.activity = undefined;
        break;
      case 'race':
        this.race = event;
        this.setOwnBounds(this.ownBounds);
        break;
      case 'activity':
        this.activity = event;
        break;
      case 'cluster':
        this.cluster = event;
        break;
      case 'bounds':
        this.setOwnBounds(event);
        break;
      case 'iteration':
        this.setOwnBounds(event);
        this.activity = undefined;
        this.unprovenGap = event.unprovenGap;
        this.iterations = event.iteration;
        this.phase = event.phase;
        this.optimalityCuts += event.optimalityCuts;
        this.feasibilityCuts += event.feasibilityCuts;
        this.integerCuts += event.integerCuts ?? 0;
        this.masterSeconds += event.masterSeconds;
        this.blockSeconds += event.blockSeconds;
        break;
      case 'finished': {
        const { objective, bound, gap } = event;
        const proof = event.proof ?? undefined;
        this.bounds = this.isMaximizing
          ? { lower: objective, upper: bound, gap, proof }
          : { lower: bound, upper: objective, gap, proof };
        this.final = event;
        break;
      }
      case 'refused':
        this.final = event;
        break;
      default:
        break;
    }
  }

  private setOwnBounds({ lower, upper, gap, proof }: Bounds): void {
    const own = (this.ownBounds = { lower, upper, gap, proof });
    this.bounds = this.race ? bestOfBounds([own, this.race], this.isMaximizing) : own;
  }

  /** The last event of a run that ends now, in its present state. */
  finish(
    { status, reason, proof, unconfirmed = false, approximate = false, finishedBy }: Outcome,
    seconds: number,
    answer: Partial<Answer>,
    { conflict = null, runaway = null }: Explanation = {},
  ): FinishedEvent {
    const hasValue = status !== 'infeasible' && status !== 'unbounded';
    const sample = this.model?.sample ?? null;
    const caveat =
      sample && `This is the result of ${describeSample(sample)}, not of the whole model.`;
    return {
      type: 'finished',
      status,
      reason: [reason, caveat].filter((sentence) => sentence !== null).join(' ') || null,
      objective: hasValue ? this.objective : null,
      bound: hasValue ? this.bound : null,
      gap: hasValue ? this.bounds.gap : null,
      proof: (hasValue ? this.bounds.proof : proof) ?? null,
      unconfirmed,
      approximate,
      method: this.method,
      finishedBy: finishedBy ?? null,
      iterations: this.iterations,
      optimalityCuts: this.optimalityCuts,
      feasibilityCuts: this.feasibilityCuts,
      blocks: this.decomposition?.blocks ?? 0,
      seconds,
      partition: this.method === 'direct' ? null : (this.decomposition?.source ?? null),
      sample,
      conflict,
      runaway,
      cluster: this.cluster
        ? { workers: this.cluster.workers, blockSolves: this.cluster.blockSolves }
        : null,
      ...NO_ANSWER,
      ...(hasValue && answer),
    };
  }
}
