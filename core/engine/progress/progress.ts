import { findViolation, objectiveOf } from '../../model/check-solution';
import { withoutDust } from '../../model/tidy-values';
import { TOLERANCES } from '../../model/tolerances';
import { withBudgetValues } from '../../prepare/budgets';
import { findViolationInBoth } from '../../prepare/prepare';
import { scaledValues, unscaledValues } from '../../prepare/scaling';
import { allowedCrossing, relativeGapOf } from '../../run/bounds';
import type { Activity, Bounds, IterationEvent, NoticeEvent, Phase } from '../../run/events';
import { gapOf, LP_GAP, type SolveOptions } from '../../run/options';
import type { PreparedPlan } from '../plan/prepare-plan';
import { findWitness } from '../plan/witnesses';
import { DetailRecorder } from './details';
import { CONTRADICTION, Ending, numericalFailure } from './ending';
import { HighsWord } from './highs-word';
import type { Duals, LpAlgorithm, RunHost } from './run-host';
import { Work } from './work';

export type Offer = 'kept' | 'no-better' | 'broken';

/** A long direct solve has no bound but HiGHS's, so after this time it shows that even in doubt. Benders has its master's LP. */
const SECONDS_HELD_BACK = 2;
const SECONDS_BETWEEN_LINES = 1;
const SECONDS_BETWEEN_BOUND_REPORTS = 0.25;
/** ε is a little under the tolerance, so that z̄ - ε is within it after rounding. */
const EPSILON_SHARE_OF_TOLERANCE = 0.99;

/**
 * The bounds, best solution and limits of a run. Methods always minimise; values are turned into
 * the model's own sense only when they are reported.
 */
export class Progress {
  /** No solution is better than this, by our own arithmetic. */
  checkedBound = -Infinity;
  readonly highsWord: HighsWord;
  /** The objective of the best solution, which has been checked against the original model. */
  best = Infinity;
  /** Why the latest solution that was offered and broke the model was turned down. */
  lastViolation: string | undefined;
  iterations = 0;
  /** The relative gap at which the search ends. */
  gap: number;
  /** The run is an optimal LP, and goes on to a narrower gap. */
  isFinishing = false;
  /** The best solution is the start, or that of another solve. */
  isBestShared = false;
  readonly work: Work;
  readonly details: DetailRecorder;
  /** The model is not decomposed, so its iterations are not Benders iterations. */
  isDirect: boolean;
  /** Some cut or node has a block's bound that only HiGHS vouches for, so every later bound of that search is its word. */
  leansOnHighs = false;

  private readonly sign: number;
  private deadline: number;
  private reported = { seconds: 0, bound: -Infinity, best: Infinity };
  private isUnboundedIfFeasible = false;
  /** The best solution, in the model's own units. */
  private values: Float64Array | undefined;
  private startingValues: Float64Array | undefined;

  constructor(
    private readonly plan: PreparedPlan,
    readonly options: SolveOptions,
    private readonly host: RunHost,
  ) {
    this.gap = gapOf(options);
    this.deadline = options.timeLimit ?? Infinity;
    this.isDirect = options.method === 'direct' || !plan.summary.isSplit;
    const isAlone = this.isDirect && !host.isRival;
    this.highsWord = new HighsWord(host.seconds, isAlone ? SECONDS_HELD_BACK : Infinity);
    if (plan.risks.length > 0) this.highsWord.doubt();
    this.details = new DetailRecorder(plan, host.emit, !host.skipsDetails);
    this.sign = plan.model.sense === 'maximize' ? -1 : 1;
    this.work = new Work(host.seconds());
    // The cost of a group of scenarios is a column that no row checks.
    if (plan.groups === undefined) this.startingValues = plan.start?.values;
  }

  get seconds(): number {
    return this.host.seconds();
  }

  get lpAlgorithm(): LpAlgorithm {
    return this.host.lpAlgorithm ?? 'simplex';
  }

  get randomSeed(): number {
    return this.host.randomSeed ?? 0;
  }

  /** The bound that steers and ends the run, whoever's word it is. */
  get bound(): number {
    const { bound, isSetAside } = this.highsWord;
    return isSetAside || bound === Infinity
      ? this.checkedBound
      : Math.max(this.checkedBound, bound);
  }

  /** Whether the run would not have its result without HiGHS's word. */
  get restsOnHighs(): boolean {
    if (this.best === Infinity) return this.highsWord.bound === Infinity;
    return (
      !this.isUnboundedIfFeasible &&
      this.highsWord.bound > this.checkedBound &&
      this.best - this.checkedBound > this.tolerance
    );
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
    return relativeGapOf(this.best, this.bound);
  }

  get secondsLeft(): number {
    return this.deadline - this.seconds;
  }

  /** A search that has gone this long without an iteration reports one, to show that it is alive. */
  get isLineDue(): boolean {
    return this.seconds - this.work.lastIterationAt >= SECONDS_BETWEEN_LINES;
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
    const gap = Math.max(this.gap, TOLERANCES.smallestGap);
    return Math.max(this.options.absoluteGap, gap * Math.abs(objective));
  }

  /** For an LP that has reached its gap: narrows that, if the host wants the LP finished. Returns true if there is work left. */
  beginFinishing(): boolean {
    const { beginFinishing } = this.host;
    if (beginFinishing === undefined || this.isUnboundedIfFeasible) return false;
    if (!this.isFinishing) {
      // From here on the run is optimal whatever befalls it, so the witnesses come first.
      this.refuteByWitness();
      this.reportBounds();
      this.isFinishing = true;
      this.gap = LP_GAP;
      this.deadline = Math.min(this.deadline, beginFinishing());
    }
    return !this.isClosed;
  }

  /** The best solution is as good as an exact solve would give, as far as the bound shows. */
  get isExact(): boolean {
    const absolute = Math.min(this.options.absoluteGap, TOLERANCES.roundingGap);
    return this.best - this.bound <= Math.max(absolute, LP_GAP * Math.abs(this.best));
  }

  /** `bound` must hold for every solution of the model, by multipliers that we have checked. */
  raiseBound(bound: number): void {
    if (this.leansOnHighs) return this.hearFromHighs(bound);
    if (this.isUnboundedIfFeasible || !(bound > this.checkedBound)) return;
    this.checkedBound = bound;
    this.reconcileBounds();
  }

  /** A bound that HiGHS's integer search claims; infinite if it finds no solution. */
  hearFromHighs(bound: number): void {
    if (this.isUnboundedIfFeasible && bound < Infinity) return;
    this.highsWord.hear(bound);
    this.reconcileBounds();
  }

  /** Keeps a solution of the prepared model if it satisfies the original, and is the best so far. */
  offerSolution(values: Float64Array): Offer {
    const clean = withoutDust(values, this.plan.problem);
    const offer = this.judge(clean);
    return offer === 'broken' && clean !== values ? this.judge(values) : offer;
  }

  /** Takes up the start, or else the latest solution of a solve beside this one. Gives it as a solution of the prepared model if it is kept. */
  takeSharedSolution(): Float64Array | undefined {
    const shared = this.startingValues ?? this.host.takeSharedSolution?.();
    this.startingValues = undefined;
    const values = shared && this.asPrepared(shared);
    if (values === undefined || this.offerSolution(values) !== 'kept') return undefined;
    this.isBestShared = true;
    return values;
  }

  private asPrepared(values: Float64Array): Float64Array {
    return scaledValues(withBudgetValues(this.plan.model, values), this.plan.scale);
  }

  private judge(values: Float64Array): Offer {
    const { original, scale } = this.plan;
    const ownValues = unscaledValues(values, scale);
    const objective = this.sign * objectiveOf(original, ownValues);
    if (objective >= this.best) return 'no-better';
    const violation = findViolationInBoth(original, this.plan, values);
    if (violation !== undefined) {
      this.lastViolation = violation;
      return 'broken';
    }
    this.keep(ownValues, objective);
    return 'kept';
  }

  private keep(values: Float64Array, objective: number): void {
    [this.values, this.best, this.isBestShared] = [values, objective, false];
    if (this.isUnboundedIfFeasible) return;
    try {
      this.reconcileBounds();
    } finally {
      this.host.emitSolution(values, { type: 'bounds', ...this.takeBounds() });
    }
  }

  /**
   * Tries to contradict a verdict of `optimal` or `infeasible` with a solution of the model as it is written. Returns true
   * if one refutes HiGHS's word. One that refutes our own proof ends the run.
   */
  refuteByWitness(): boolean {
    if (this.isUnboundedIfFeasible) return false;
    const { plan, bound, best } = this;
    const least = best === Infinity ? best : bound - allowedCrossing(best);
    const witness = findWitness(plan, least, this.values);
    if (witness === undefined) return false;
    // A solution that the prepared model lacks speaks against every search of that model.
    const isOfHighs =
      this.restsOnHighs && findViolation(plan.problem, this.asPrepared(witness)) === undefined;
    if (!isOfHighs) {
      this.checkedBound = -Infinity;
      this.highsWord.forget();
    }
    this.keep(witness, this.sign * objectiveOf(plan.original, witness));
    if (!isOfHighs) throw new Ending('failed', CONTRADICTION, true);
    return true;
  }

  get wantsDuals(): boolean {
    return this.host.offerDuals !== undefined && !this.isUnboundedIfFeasible;
  }

  /** For the prepared model. Returns false if they are wanted, and do not pass the check. */
  offerDuals({ rows, recourse }: Duals): boolean {
    const { original, scale } = this.plan;
    return (
      this.host.offerDuals?.({
        rows: original.rowLower.map((_, row) => rows[row] * (scale?.rowFactors[row] ?? 1)),
        recourse: recourse && { ...recourse, slope: scaledValues(recourse.slope, scale) },
      }) ?? true
    );
  }

  /** The objective falls without end along some direction, so any solution settles the matter. */
  seekFeasibilityOnly(): void {
    this.isUnboundedIfFeasible = true;
    this.checkedBound = -Infinity;
    this.highsWord.forget();
  }

  /** The limit that has been reached, if any. */
  interruption(): Ending | undefined {
    if (this.host.isCancelled()) return new Ending('cancelled');
    return this.secondsLeft <= 0 ? new Ending('time-limit') : undefined;
  }

  throwIfInterrupted(): void {
    const ending = this.interruption();
    if (ending !== undefined) throw ending;
  }

  beginIteration(): void {
    // The time spent on splitting the model is not the master's.
    if (this.iterations === 0) this.work.lastIterationAt = this.seconds - this.work.blockSeconds;
    this.throwIfInterrupted();
    this.takeSharedSolution();
    if (this.isAtIterationLimit) throw new Ending('iteration-limit');
  }

  get isAtIterationLimit(): boolean {
    return !this.isDirect && this.iterations >= (this.options.iterationLimit ?? Infinity);
  }

  /** Reports the bounds, and the work done since the last iteration. */
  endIteration(
    phase: Phase,
    {
      masterObjective,
      ...more
    }: Pick<IterationEvent, 'masterObjective' | 'unprovenGap' | 'steps'> = {},
  ): void {
    this.details.endIteration(this.iterations + 1);
    this.host.emit({
      type: 'iteration',
      iteration: ++this.iterations,
      phase: this.isDirect ? 'direct' : phase,
      ...this.takeBounds(),
      ...this.work.endIteration(this.seconds),
      ...more,
      ...(masterObjective !== undefined &&
        !this.isUnboundedIfFeasible && { masterObjective: this.sign * masterObjective }),
    });
  }

  /** Reports bounds that have moved since they were last reported. */
  reportBounds(): void {
    if (this.shownBound === this.reported.bound && this.best === this.reported.best) return;
    this.host.emit({ type: 'bounds', ...this.takeBounds() });
  }

  /** For long steps: keeps the views alive without flooding them. */
  reportBoundsNowAndThen(): void {
    if (this.seconds - this.reported.seconds >= SECONDS_BETWEEN_BOUND_REPORTS) this.reportBounds();
  }

  announce(activity: Activity): void {
    this.host.announce?.(activity);
  }

  notice(message: string, suggestion?: NoticeEvent['suggestion']): void {
    this.host.emit({
      type: 'notice',
      seconds: this.seconds,
      message,
      ...(suggestion && { suggestion }),
    });
  }

  private get shownBound(): number {
    return Math.max(this.checkedBound, this.highsWord.shownBound);
  }

  private reconcileBounds(): void {
    if (this.best === Infinity) return;
    if (this.highsWord.weighAgainst(this.best))
      this.notice(
        'A checked solution is better than HiGHS said was possible, so its bounds no longer count.',
      );
    const crossing = this.checkedBound - this.best;
    if (crossing < -TOLERANCES.cancellation * Math.abs(this.best)) return;
    if (crossing <= allowedCrossing(this.best)) {
      this.checkedBound = this.best;
      return;
    }
    this.checkedBound = -Infinity;
    throw numericalFailure('A bound went past a checked solution, so it cannot be trusted.', true);
  }

  private takeBounds(): Bounds & { seconds: number } {
    const { seconds, shownBound: bound, best, sign } = this;
    this.reported = { seconds, bound, best };
    if (this.isUnboundedIfFeasible) return { seconds, lower: null, upper: null, gap: null };
    const finite = (value: number): number | null => (Number.isFinite(value) ? value + 0 : null);
    return {
      seconds,
      lower: finite(sign > 0 ? bound : -best),
      upper: finite(sign > 0 ? best : -bound),
      gap: finite(relativeGapOf(best, bound)),
      ...(Number.isFinite(bound) && { proof: bound > this.checkedBound ? 'highs' : 'checked' }),
    };
  }
}
