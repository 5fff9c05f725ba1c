import { objectiveOf } from '../../model/check-solution';
import { isSameArray } from '../../model/sparse-matrix';
import { allowedCrossing, NO_BOUNDS, relativeGapOf } from '../../run/bounds';
import type { Bounds, Prices } from '../../run/events';
import type { SolveOptions } from '../../run/options';
import type { Outcome } from '../../run/summary';
import { checkPrices } from '../explain/prices';
import { withIntegersFixed } from '../plan/fixed-plan';
import type { Plan } from '../plan/plan';
import type { Duals, RunHost } from '../progress/run-host';
import type { Engine } from './engine';
import { solveModel } from './solve-model';

export interface FinishingHost extends RunHost {
  /** The run is an optimal LP, and ends so at `deadline` or at any limit. Its rivals may still win. */
  readonly reach?: (outcome: Outcome, deadline: number) => void;
  /** Fixes the run's status, which nothing that befalls the finishing can then change. Gives the best solution of all its lanes. */
  readonly settle?: (outcome: Outcome, deadline: number) => Promise<Float64Array>;
}

interface Finished {
  readonly outcome: Outcome;
  readonly prices?: Prices;
}

/** Without prices, finishing may add this share to the time, or this long to a short run. */
const SHARE_OF_TIME = 0.5;
const LEAST_SECONDS = 0.2;

const REFUTED: Outcome = {
  status: 'failed',
  reason:
    'With its integers fixed, the solution could be made better than the bound said was possible.',
};

/** `solveModel`, and then the LP that is left with the integers fixed: exactly if no gap is given, and with its prices if they are asked for. */
export async function solveAndFinish(
  plan: Plan,
  options: SolveOptions,
  engine: Engine,
  host: FinishingHost,
): Promise<Finished> {
  if (!options.duals && options.gap !== null)
    return { outcome: await solveModel(plan, options, engine, host) };
  return new Finishing(plan, options, engine, host).run();
}

/** An LP's own run finishes it and gives its duals. With integers, or if the duals fail their check, the LP that is left is solved again. */
class Finishing {
  private values: Float64Array | undefined;
  /** The latest duals that have passed the check, with the values that they were checked against. */
  private priced: { duals: Duals; values: Float64Array; prices: Prices } | undefined;
  private bounds: Bounds = NO_BOUNDS;
  private isRefuted = false;
  /** The LP has been solved to `LP_GAP`. */
  private isExact = false;
  private readonly hasIntegers: boolean;
  private readonly sign: number;

  constructor(
    private readonly plan: Plan,
    private readonly options: SolveOptions,
    private readonly engine: Engine,
    private readonly host: FinishingHost,
  ) {
    this.hasIntegers = plan.original.isInteger.includes(1) || Boolean(plan.groups?.integers.length);
    this.sign = plan.original.sense === 'maximize' ? -1 : 1;
  }

  async run(): Promise<Finished> {
    const { plan, options, host } = this;
    const outcome = await this.solve();
    if (this.values === undefined) return { outcome };
    if (outcome.status !== 'optimal') {
      this.excusePrices(', since the run has not reached its gap');
      return { outcome };
    }
    this.isExact = !outcome.approximate;
    if (!options.duals && (this.isExact || !this.hasIntegers)) return { outcome };

    const deadline = options.duals ? Infinity : this.deadlineAfter(SHARE_OF_TIME);
    const final = (await host.settle?.(outcome, deadline)) ?? this.values;
    const lp = withIntegersFixed(plan, final);
    if (lp === undefined) {
      this.excusePrices(
        ': the integers of scenarios that are not written out cannot be fixed. Solve a sample of 200 or fewer',
      );
      return { outcome };
    }
    this.values = lp.start?.values ?? final;
    await this.solveWhatIsLeft(lp, deadline);
    if (this.isRefuted) return { outcome: REFUTED };

    const prices = this.pricesOf(lp);
    const approximate = !this.isExact || prices?.areComplementary === false;
    if (prices === undefined)
      this.excusePrices(
        this.isInterrupted ? ': the run ended before they were found' : ': none passed their check',
      );
    return { outcome: { ...outcome, approximate }, prices };
  }

  private async solveWhatIsLeft(lp: Plan, deadline: number): Promise<void> {
    const { plan, options, hasIntegers } = this;
    const isSplit = plan.summary.isSplit && options.method !== 'direct';
    const aim = options.duals ? 'for its prices' : 'for exact values';
    if (hasIntegers && isSplit) {
      this.notice(`Fixing the integers, and solving the LP that is left ${aim}.`);
      await this.solveAgain(lp, 'auto', deadline);
    }
    const prices = this.pricesOf(lp);
    const isWanted = options.duals ? !this.isContentWith(prices) : !isSplit;
    if (!isWanted || plan.groups || this.isInterrupted) return;
    if (prices && !isSplit) return;
    this.notice(`Solving the whole LP${hasIntegers ? ' with the integers fixed' : ''}, ${aim}.`);
    // The whole LP may be out of reach, and rough prices are better than none.
    await this.solveAgain(lp, 'direct', prices ? this.deadlineAfter(1) : deadline);
  }

  private deadlineAfter(shareOfTime: number): number {
    const seconds = this.host.seconds();
    return seconds + Math.max(LEAST_SECONDS, shareOfTime * seconds);
  }

  private get isInterrupted(): boolean {
    return this.host.isCancelled() || this.host.seconds() >= (this.options.timeLimit ?? Infinity);
  }

  private solve(): Promise<Outcome> {
    const { plan, options, host, hasIntegers } = this;
    return solveModel(plan, options, this.engine, {
      ...host,
      emit: (event) => {
        if (event.type === 'bounds' || event.type === 'iteration') this.bounds = event;
        host.emit(event);
      },
      emitSolution: (values, event) => {
        this.values = values.slice(0, plan.original.cost.length);
        host.emitSolution(values, (this.bounds = event));
      },
      ...(!hasIntegers && options.duals && { offerDuals: (duals) => this.offerDuals(plan, duals) }),
      ...(!hasIntegers && options.gap === null && { beginFinishing: () => this.beginFinishing() }),
    });
  }

  private beginFinishing(): number {
    const { plan, options } = this;
    const deadline = options.duals ? Infinity : this.deadlineAfter(SHARE_OF_TIME);
    const finishedBy = options.method === 'direct' || !plan.summary.isSplit ? 'direct' : 'benders';
    this.host.reach?.({ status: 'optimal', reason: null, approximate: true, finishedBy }, deadline);
    return deadline;
  }

  private async solveAgain(lp: Plan, method: 'auto' | 'direct', deadline: number): Promise<void> {
    const { options } = this;
    const { seconds, isCancelled, announce } = this.host;
    const { highs, openBlocks } = this.engine;
    const timeLimit = Math.min(options.timeLimit ?? Infinity, deadline);
    const { status, approximate } = await solveModel(
      lp,
      { ...options, method, cuts: 'per-block', iterationLimit: null, timeLimit },
      { highs, openBlocks },
      {
        seconds,
        isCancelled,
        announce,
        skipsDetails: true,
        emit: () => {},
        emitSolution: (values) => this.improve(values.slice(0, lp.original.cost.length)),
        ...(options.duals && { offerDuals: (duals) => this.offerDuals(lp, duals) }),
        ...(options.gap === null && { beginFinishing: () => deadline }),
      },
    );
    this.isExact ||= status === 'optimal' && !approximate;
  }

  private offerDuals(lp: Plan, duals: Duals): boolean {
    const { values, options, hasIntegers } = this;
    const checked = values && checkPrices(lp, values, duals, options);
    if (checked === undefined) return false;
    const prices = { ...checked, areIntegersFixed: hasIntegers };
    this.priced = { duals, values: values as Float64Array, prices };
    return this.isContentWith(prices);
  }

  /** Those that go with the best solution. */
  private pricesOf(lp: Plan): Prices | undefined {
    const { priced, values } = this;
    if (priced && !isSameArray(priced.values, values as Float64Array)) {
      this.priced = undefined;
      this.offerDuals(lp, priced.duals);
    }
    return this.priced?.prices;
  }

  /** A gap that the user has given is enough for the prices too. */
  private isContentWith(prices: Prices | undefined): boolean {
    return prices !== undefined && (prices.areComplementary || this.options.gap !== null);
  }

  /** A solution of the LP that is left is one of the model, and its prices go with the best. */
  private improve(values: Float64Array): void {
    const { sign, bounds, host } = this;
    const costOf = (own: Float64Array): number => sign * objectiveOf(this.plan.original, own);
    const best = costOf(values);
    if (best >= costOf(this.values as Float64Array)) return;
    this.values = values;
    const earlier = sign * ((sign > 0 ? bounds.lower : bounds.upper) as number);
    this.isRefuted ||= earlier - best > allowedCrossing(best);
    const bound = Math.min(earlier, best);
    const shown = this.isRefuted ? null : sign * bound;
    host.emitSolution(values, {
      type: 'bounds',
      seconds: host.seconds(),
      lower: sign > 0 ? shown : -best,
      upper: sign > 0 ? best : shown,
      ...(this.isRefuted
        ? { gap: null }
        : { gap: relativeGapOf(best, bound), proof: bounds.proof }),
    });
  }

  /** `why` completes the sentence. */
  private excusePrices(why: string): void {
    if (this.options.duals) this.notice(`There are no prices${why}.`);
  }

  private notice(message: string): void {
    this.host.emit({ type: 'notice', seconds: this.host.seconds(), message });
  }
}
