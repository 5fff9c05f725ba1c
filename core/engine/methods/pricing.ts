import { objectiveOf } from '../../model/check-solution';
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

export interface PricingHost extends RunHost {
  /** Fixes the run's status, which nothing that befalls the prices can then change. Gives the best solution of all its lanes. */
  readonly settle?: (outcome: Outcome) => Promise<Float64Array>;
}

const REFUTED: Outcome = {
  status: 'failed',
  reason:
    'With its integers fixed, the solution could be made better than the bound said was possible.',
};

/** `solveModel`, with the prices if the options ask for them. */
export async function solveWithPrices(
  plan: Plan,
  options: SolveOptions,
  engine: Engine,
  host: PricingHost,
): Promise<{ outcome: Outcome; prices?: Prices }> {
  if (!options.duals) return { outcome: await solveModel(plan, options, engine, host) };
  return new Pricing(plan, options, engine, host).run();
}

/** An LP's own run gives its duals. With integers, or if those fail their check, the LP that is left is solved again. */
class Pricing {
  private values: Float64Array | undefined;
  private duals: Duals | undefined;
  private bounds: Bounds = NO_BOUNDS;
  private isRefuted = false;
  private readonly hasIntegers: boolean;
  private readonly sign: number;

  constructor(
    private readonly plan: Plan,
    private readonly options: SolveOptions,
    private readonly engine: Engine,
    private readonly host: PricingHost,
  ) {
    this.hasIntegers = plan.original.isInteger.includes(1) || Boolean(plan.groups?.integers.length);
    this.sign = plan.original.sense === 'maximize' ? -1 : 1;
  }

  async run(): Promise<{ outcome: Outcome; prices?: Prices }> {
    const { plan, options, host } = this;
    const outcome = await this.solve();
    if (this.values === undefined) return { outcome };
    if (outcome.status !== 'optimal') {
      this.notice('There are no prices, since the run has not reached its gap.');
      return { outcome };
    }
    this.values = (await host.settle?.(outcome)) ?? this.values;
    const lp = withIntegersFixed(plan, this.values);
    if (lp === undefined) {
      this.notice(
        'There are no prices: the integers of scenarios that are not written out cannot be fixed. Solve a sample of 200 or fewer.',
      );
      return { outcome };
    }
    this.values = lp.start?.values ?? this.values;
    if (this.hasIntegers && plan.summary.isSplit && options.method !== 'direct')
      await this.solveAgain(
        lp,
        'auto',
        'Fixing the integers, to find the prices of the LP that is left.',
      );
    if (this.duals === undefined && plan.groups === undefined && !this.isInterrupted)
      await this.solveAgain(
        lp,
        'direct',
        `Solving the whole LP${this.hasIntegers ? ' with the integers fixed' : ''}, for its prices.`,
      );
    if (this.isRefuted) return { outcome: REFUTED };

    const prices = this.duals && checkPrices(lp, this.values, this.duals, options);
    if (prices) return { outcome, prices: { ...prices, areIntegersFixed: this.hasIntegers } };
    this.notice(
      `There are no prices: ${this.isInterrupted ? 'the run ended before they were found' : 'none passed their check'}.`,
    );
    return { outcome };
  }

  private get isInterrupted(): boolean {
    return this.host.isCancelled() || this.host.seconds() >= (this.options.timeLimit ?? Infinity);
  }

  private solve(): Promise<Outcome> {
    const { plan, host } = this;
    return solveModel(plan, this.options, this.engine, {
      ...host,
      emit: (event) => {
        if (event.type === 'bounds' || event.type === 'iteration') this.bounds = event;
        host.emit(event);
      },
      emitSolution: (values, event) => {
        this.values = values.slice(0, plan.original.cost.length);
        host.emitSolution(values, (this.bounds = event));
      },
      offerDuals: this.hasIntegers ? undefined : (duals) => this.offerDuals(plan, duals),
    });
  }

  private async solveAgain(lp: Plan, method: 'auto' | 'direct', message: string): Promise<void> {
    const { seconds, isCancelled, announce } = this.host;
    const { highs, openBlocks } = this.engine;
    this.notice(message);
    await solveModel(
      lp,
      { ...this.options, method, cuts: 'per-block', iterationLimit: null },
      { highs, openBlocks },
      {
        seconds,
        isCancelled,
        announce,
        skipsDetails: true,
        emit: () => {},
        emitSolution: (values) => this.improve(values.slice(0, lp.original.cost.length)),
        offerDuals: (duals) => this.offerDuals(lp, duals),
      },
    );
  }

  private offerDuals(lp: Plan, duals: Duals): boolean {
    const passes = this.values && checkPrices(lp, this.values, duals, this.options);
    if (passes) this.duals = duals;
    return passes !== undefined;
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

  private notice(message: string): void {
    this.host.emit({ type: 'notice', seconds: this.host.seconds(), message });
  }
}
