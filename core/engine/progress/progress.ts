import { findViolation, objectiveOf } from '../../model/check-solution';
import type { Model } from '../../model/model';
import { TOLERANCES } from '../../model/tolerances';
import type { Bounds, BoundsEvent, NoticeEvent, Phase, RunEvent } from '../../run/events';
import type { SolveOptions } from '../../run/options';
import type { Plan } from '../plan/plan';
import { DetailRecorder } from './details';
import { Ending, numericalFailure } from './ending';

/** What a run needs from whoever started it. */
export interface RunHost {
  /** The time since the run started. */
  readonly seconds: () => number;
  readonly isCancelled: () => boolean;
  readonly emit: (event: RunEvent) => void;
  /** Emits the event of a new best solution. The two travel together, so they always agree. */
  readonly emitSolution: (values: Float64Array, event: BoundsEvent) => void;
}

const SECONDS_BETWEEN_LINES = 1;
const SECONDS_BETWEEN_BOUND_REPORTS = 0.25;
/** ε is a little under the tolerance, so that z̄ - ε is within it after rounding. */
const EPSILON_SHARE_OF_TOLERANCE = 0.99;

/**
 * The bounds, best solution and limits of a run. Methods always minimise; values are turned into
 * the model's own sense only when they are reported.
 */
export class Progress {
  /** No solution is better than this. */
  bound = -Infinity;
  /** The objective of the best solution, which has been checked against the original model. */
  best = Infinity;
  /** Why the latest solution that was offered and broke the model was turned down. */
  lastViolation: string | undefined;
  iterations = 0;
  /** Totals over the run. */
  readonly work = { optimalityCuts: 0, feasibilityCuts: 0, masterSeconds: 0, blockSeconds: 0 };

  readonly details: DetailRecorder;

  private readonly model: Model;
  private readonly sign: number;
  private reportedWork = { ...this.work };
  private reported = { seconds: 0, bound: -Infinity, best: Infinity };
  private lastIterationAt: number;
  private isUnboundedIfFeasible = false;

  constructor(
    plan: Plan,
    readonly options: SolveOptions,
    private readonly host: RunHost,
  ) {
    this.model = plan.model;
    this.details = new DetailRecorder(plan, host.emit);
    this.sign = plan.model.sense === 'maximize' ? -1 : 1;
    this.lastIterationAt = host.seconds();
  }

  get seconds(): number {
    return this.host.seconds();
  }

  /** The difference between the bounds at which the run is done. */
  get tolerance(): number {
    return this.toleranceAt(Number.isFinite(this.best) ? this.best : 0);
  }

  /** A solution must be below this to be worth finding: z̄ - ε. */
  get cutoff(): number {
    return this.best - EPSILON_SHARE_OF_TOLERANCE * this.tolerance;
  }

  get relativeGap(): number {
    return (this.best - this.bound) / Math.max(Math.abs(this.best), TOLERANCES.gapDenominator);
  }

  /** A search that has gone this long without an iteration reports one, to show that it is alive. */
  get isLineDue(): boolean {
    return this.seconds - this.lastIterationAt >= SECONDS_BETWEEN_LINES;
  }

  get isClosed(): boolean {
    if (this.best === Infinity) return false;
    return this.isUnboundedIfFeasible || this.best - this.bound <= this.tolerance;
  }

  /** Whether what is left of the gap is within the solver's own precision. */
  get isClosedButForRounding(): boolean {
    return (
      this.best < Infinity &&
      this.best - this.bound <= TOLERANCES.roundingGap * Math.max(1, Math.abs(this.best))
    );
  }

  toleranceAt(objective: number): number {
    const { gap, absoluteGap } = this.options;
    return Math.max(absoluteGap, Math.max(gap, TOLERANCES.smallestGap) * Math.abs(objective));
  }

  /** `bound` must hold for every solution of the model. */
  raiseBound(bound: number): void {
    if (this.isUnboundedIfFeasible || !(bound > this.bound)) return;
    this.bound = bound;
    this.reconcileBounds();
  }

  /** Keeps the values if they are better than the best so far and satisfy the model. */
  offerSolution(values: Float64Array): boolean {
    const objective = this.sign * objectiveOf(this.model, values);
    if (objective >= this.best) return false;
    const violation = findViolation(this.model, values);
    if (violation !== undefined) {
      this.lastViolation = violation;
      return false;
    }
    this.best = objective;
    if (this.isUnboundedIfFeasible) return true;
    try {
      this.reconcileBounds();
    } finally {
      this.host.emitSolution(values, { type: 'bounds', ...this.takeBounds() });
    }
    return true;
  }

  /** The objective falls without end along some direction, so any solution settles the matter. */
  seekFeasibilityOnly(): void {
    this.isUnboundedIfFeasible = true;
    this.bound = -Infinity;
  }

  /** The limit that has been reached, if any. */
  interruption(): Ending | undefined {
    if (this.host.isCancelled()) return new Ending('cancelled');
    return this.seconds >= (this.options.timeLimit ?? Infinity)
      ? new Ending('time-limit')
      : undefined;
  }

  throwIfInterrupted(): void {
    const ending = this.interruption();
    if (ending !== undefined) throw ending;
  }

  beginIteration(): void {
    // The time spent on splitting the model is not the master's.
    if (this.iterations === 0) this.lastIterationAt = this.seconds - this.work.blockSeconds;
    this.throwIfInterrupted();
    if (this.iterations >= (this.options.iterationLimit ?? Infinity))
      throw new Ending('iteration-limit');
  }

  /** Reports the bounds, and the work done since the last iteration. */
  endIteration(phase: Phase, masterObjective?: number): void {
    const { work, reportedWork } = this;
    // All time that is not the blocks' is the master's.
    const { seconds } = this;
    const blockSeconds = work.blockSeconds - reportedWork.blockSeconds;
    work.masterSeconds += Math.max(0, seconds - this.lastIterationAt - blockSeconds);
    this.lastIterationAt = seconds;
    this.reportedWork = { ...work };
    this.details.endIteration(this.iterations + 1);
    this.host.emit({
      type: 'iteration',
      iteration: ++this.iterations,
      phase,
      ...this.takeBounds(),
      optimalityCuts: work.optimalityCuts - reportedWork.optimalityCuts,
      feasibilityCuts: work.feasibilityCuts - reportedWork.feasibilityCuts,
      masterSeconds: work.masterSeconds - reportedWork.masterSeconds,
      blockSeconds,
      ...(masterObjective !== undefined &&
        !this.isUnboundedIfFeasible && { masterObjective: this.sign * masterObjective }),
    });
  }

  /** Reports bounds that have moved since they were last reported. */
  reportBounds(): void {
    if (this.bound === this.reported.bound && this.best === this.reported.best) return;
    this.host.emit({ type: 'bounds', ...this.takeBounds() });
  }

  /** For long steps: keeps the views alive without flooding them. */
  reportBoundsNowAndThen(): void {
    if (this.seconds - this.reported.seconds >= SECONDS_BETWEEN_BOUND_REPORTS) this.reportBounds();
  }

  notice(message: string, suggestion?: NoticeEvent['suggestion']): void {
    this.host.emit({
      type: 'notice',
      seconds: this.seconds,
      message,
      ...(suggestion && { suggestion }),
    });
  }

  private reconcileBounds(): void {
    const crossing = this.bound - this.best;
    if (crossing <= 0) return;
    const allowed = Math.max(
      this.tolerance,
      TOLERANCES.boundCrossing * Math.max(1, Math.abs(this.best)),
    );
    if (crossing <= allowed) {
      this.bound = this.best;
      return;
    }
    this.bound = -Infinity;
    throw numericalFailure('A bound went past a checked solution, so it cannot be trusted.', true);
  }

  private takeBounds(): Bounds & { seconds: number } {
    const { seconds, bound, best, sign } = this;
    this.reported = { seconds, bound, best };
    if (this.isUnboundedIfFeasible) return { seconds, lower: null, upper: null, gap: null };
    const finite = (value: number): number | null => (Number.isFinite(value) ? value + 0 : null);
    return {
      seconds,
      lower: finite(sign > 0 ? bound : -best),
      upper: finite(sign > 0 ? best : -bound),
      gap: finite(this.relativeGap),
    };
  }
}
