import { tidyValues } from '../../../model/tidy-values';
import { TOLERANCES } from '../../../model/tolerances';
import { relativeGapOf } from '../../../run/bounds';
import type { Limits } from '../../lp/branching/node';
import type { RelaxedMaster } from '../../master/relaxed-master';
import type { Search } from '../search';
import { firstBox, smallBox } from './boxes';
import { Descent, type Trial } from '../descent/descent';
import { limitsBelow } from './implied-limits';
import type { SlackPrices } from './slack-prices';

/** The slacks are too cheap if the gap is less than this share of their price. */
const GAP_SHARE_OF_PENALTY = 0.5;
/** Below this gap the slacks and the box only get in the way. */
const SMALLEST_GAP = 1e-6;
/** Blocks with integers need most of the tolerance for those, but a gap below this one is lost in their rounding. */
const SHARE_BESIDE_INTEGERS = 0.2;
const GAP_LOST_IN_ROUNDING = 2e-4;
/** A box in which less than this share of the aim is left to gain is widened, unless the bound has come. */
const FLAT_SHARE_OF_AIM = 0.7;
const WIDENING = 2;
/** An earlier run's plan is taken to be within this share of the optimum. */
const NEAR_SHARE = 3e-3;
/** Bounds and solutions that only keep the user informed each get this share of the time, */
const SHARE_OF_TIME = 0.05;
/** and solutions a larger one while the gap that is shown is this many times the centre's. */
const SHARE_OF_TIME_WHEN_STALE = 0.14;
const STALE_RATIO = 30;
/** Showing a large block infeasible can take long, so it is tried again only once the slacks have shrunk to this share. */
const SHARE_OF_HOPELESS_PENALTY = 0.2;

/** A descent over all blocks, with the bounds and solutions that it leads to. */
export class ChainedDescent {
  private readonly descent: Descent;
  /** Proven within the descent's limits, which are the master's own until they are narrowed. */
  private bound: number;
  private isNarrowed = false;
  private readonly started: number;
  private readonly spent = { onBounds: 0, onSolutions: 0 };
  private offered: Trial | undefined;
  /** That of the latest centre at which a block had no solution without its slacks. */
  private hopelessPenalty = Infinity;

  constructor(
    private readonly search: Search,
    private readonly prices: SlackPrices,
    limits: Limits,
  ) {
    this.descent = new Descent(search, { blocks: search.allBlocks, costShare: 1, limits });
    this.bound = search.progress.checkedBound;
    this.started = search.progress.seconds;
  }

  get hasCentre(): boolean {
    return this.descent.centre !== undefined;
  }

  get relaxed(): RelaxedMaster {
    return this.descent.relaxed;
  }

  /** The next run must have a start within them. */
  narrowTo(limits: Limits): void {
    this.descent.scope = { ...this.descent.scope, limits };
    this.isNarrowed = true;
  }

  /** Brings the centre near the bound, and raises the prices until its slacks are no more than that gap. */
  async runWithSlacks(
    start: Float64Array | undefined,
    box: 'none' | 'first' | 'near' | 'small',
  ): Promise<void> {
    const { descent, prices, search } = this;
    descent.slackPrices = prices.values;
    descent.box = undefined;
    for (let restart = start; this.isOpen;) {
      const canGoOn = await this.move(restart);
      const { centre } = descent;
      if (centre && box !== 'none')
        descent.box ??=
          box === 'first'
            ? firstBox(search, centre)
            : smallBox(
                search,
                prices.values,
                box === 'near' ? NEAR_SHARE * Math.abs(centre.value) : centre.value - this.bound,
              );
      const aim = Math.max(this.tolerance, GAP_SHARE_OF_PENALTY * this.penalty);
      const isNear = await this.endIteration(aim);
      const isTooCheap = descent.hasBlockFailed || (isNear && aim > this.tolerance);
      if (isTooCheap ? !prices.raise() : isNear || !canGoOn) return;
      restart = isTooCheap ? centre?.point : undefined;
    }
  }

  /** Goes on from the centre, to a solution near the bound. */
  async runWithoutSlacks(): Promise<void> {
    const { descent, prices, search } = this;
    if (descent.centre === undefined) return;
    descent.box = smallBox(search, prices.values, Math.max(this.penalty, this.tolerance));
    descent.slackPrices = undefined;
    for (
      let restart: Float64Array | undefined = descent.centre.point;
      this.isOpen;
      restart = undefined
    ) {
      const canGoOn = await this.move(restart);
      if ((await this.endIteration(this.tolerance)) || !canGoOn || descent.hasBlockFailed) return;
    }
  }

  dispose(): void {
    this.descent.dispose();
  }

  /** A better solution may lie within the limits. */
  private get isOpen(): boolean {
    const { progress, plan } = this.search;
    const enough = plan.summary.blockIntegers ? progress.best - this.tolerance : progress.cutoff;
    return !progress.isClosed && !(this.isNarrowed && this.bound >= enough);
  }

  private get penalty(): number {
    return this.prices.penaltyOf(this.descent.centre?.answers ?? []);
  }

  private get tolerance(): number {
    const value = this.descent.centre?.value ?? 0;
    const whole = Math.max(this.search.progress.toleranceAt(value), SMALLEST_GAP * Math.abs(value));
    if (this.search.plan.summary.blockIntegers === undefined) return whole;
    const lost = Math.min(whole, GAP_LOST_IN_ROUNDING * Math.abs(value));
    return Math.max(SHARE_BESIDE_INTEGERS * whole, lost);
  }

  /** Returns false if the descent can go no further. */
  private async move(restart: Float64Array | undefined): Promise<boolean> {
    this.search.progress.beginIteration();
    if (restart === undefined) return this.descent.step();
    await this.descent.startAt(restart);
    return true;
  }

  /** Brings the bound and the best solution up to date, if they are due. Returns true if the centre is within `aim` of the bound. */
  private async endIteration(aim: number): Promise<boolean> {
    const { descent, spent } = this;
    const { progress } = this.search;
    const { centre } = descent;
    const elapsed = progress.seconds - this.started;
    const isFlat = descent.gain <= FLAT_SHARE_OF_AIM * aim;
    if (centre && (isFlat || !descent.box || spent.onBounds <= SHARE_OF_TIME * elapsed)) {
      const before = progress.seconds;
      this.raiseBound(centre, aim);
      spent.onBounds += progress.seconds - before;
    }
    const gap = descent.value - this.bound;
    if (isFlat && gap > aim) descent.box?.widen(WIDENING);

    const isStale = progress.best - this.bound > STALE_RATIO * gap;
    const isDue =
      spent.onSolutions <= (isStale ? SHARE_OF_TIME_WHEN_STALE : SHARE_OF_TIME) * elapsed;
    if (centre && centre !== this.offered && this.isWorthOffering(gap, aim, isDue)) {
      const before = progress.seconds;
      await this.offer(centre, gap <= aim && descent.slackPrices === undefined);
      spent.onSolutions += progress.seconds - before;
    }
    const unprovenGap = relativeGapOf(descent.value, this.bound);
    progress.endIteration('root', Number.isFinite(unprovenGap) ? { unprovenGap } : {});
    return gap <= aim;
  }

  /** The blocks' integers take far longer than their LPs, so they wait for the last descent to come near its end. */
  private isWorthOffering(gap: number, aim: number, isDue: boolean): boolean {
    const { integerBlocks, master } = this.search;
    const isLast = this.isNarrowed || !master.isInteger.includes(1);
    if (integerBlocks) return isLast && gap <= Math.min(aim, this.tolerance);
    return (
      gap <= aim || (isDue && this.penalty <= SHARE_OF_HOPELESS_PENALTY * this.hopelessPenalty)
    );
  }

  private raiseBound({ value }: Trial, aim: number): void {
    const { relaxed, scope } = this.descent;
    const { master, progress } = this.search;
    const { lower, upper } = limitsBelow(master, progress.best, scope.limits);
    relaxed.restrict(lower, upper);
    const precision = (objective: number): number => Math.max(aim, value - objective) / 10;
    let solution = relaxed.solve({ cutoff: Infinity, precision, isSteering: true });
    // A careful proof is worth its time only if it is all that is missing.
    if (solution && value - solution.objective <= aim && value - solution.bound > aim)
      solution = relaxed.solve({ cutoff: Infinity, precision });
    // What lies outside those limits costs more than the best solution.
    this.bound = Math.max(this.bound, Math.min(progress.best, solution?.bound ?? -Infinity));
    if (!this.isNarrowed) progress.raiseBound(this.bound);
  }

  /** Blocks that have used their slacks, or have left their solutions out, are solved again without slacks. Their cuts would be steeper than the descent's function, so they are left out. */
  private async offer(centre: Trial, isLast: boolean): Promise<void> {
    const { search } = this;
    const { master } = search;
    this.offered = centre;
    const point = tidyValues(
      centre.point.map((value, column) =>
        master.isInteger[column] ? Math.ceil(value - TOLERANCES.integrality) : value,
      ),
      master,
    );
    if (centre.value >= search.progress.best || master.findBrokenRow(point) !== undefined) return;
    const isMoved = point.some((value, column) => value !== centre.point[column]);
    const again = search.allBlocks.filter((block) => {
      const { slacks, solution } = centre.answers[block];
      return isMoved || slacks || (solution === undefined && !search.integerBlocks);
    });
    const answers = [...centre.answers];
    (await search.solveBlocks(point, again)).forEach((answer, at) => (answers[again[at]] = answer));
    if (answers.some(({ status }) => status !== 'optimal')) this.hopelessPenalty = this.penalty;
    else if (search.integerBlocks) await search.completeIntegers(point, answers, isLast);
    else search.offer(point, answers);
  }
}
