import type { Limits } from '../../lp/branching/node';
import type { Search } from '../search';
import { ChainedDescent } from './chained-descent';
import { diveToIntegers } from './dive';
import { startFromSample } from './sample-start';
import { SlackPrices } from './slack-prices';

/** A boundary is usually worth far less than the price of missing it. */
const USUAL_SHARE_OF_PRICE = 0.1;

/**
 * The root of a master whose variables chain the blocks. With dozens of blocks, nearly every point is
 * infeasible at some boundary, and a descent would never move. So the blocks may first miss their
 * boundaries at a price. Near the optimum those slacks are shut, and a descent in a small box finds a
 * solution. Integers are relaxed, and then fixed by a dive. It leaves its cuts, bound and best solution to the run.
 */
export async function searchChainedMaster(search: Search, resumed?: Float64Array): Promise<void> {
  const { master, progress } = search;
  const prices = new SlackPrices(search);
  master.rates = master.cost.map((cost, column) =>
    Math.max(Math.abs(cost), USUAL_SHARE_OF_PRICE * prices.values[column]),
  );
  const start = resumed ?? (await startFromSample(search, prices));
  const whole: Limits = { lower: master.columnLower, upper: master.columnUpper };
  const descent = new ChainedDescent(search, prices, whole);
  try {
    await descent.runWithSlacks(start, resumed ? 'near' : start ? 'first' : 'none');
    if (master.isInteger.includes(1) && descent.hasCentre && !progress.isClosed) {
      const dived = diveToIntegers(search, descent.relaxed);
      if (dived === undefined) return;
      descent.narrowTo(dived.limits);
      await descent.runWithSlacks(dived.point, 'small');
    }
    await descent.runWithoutSlacks();
  } finally {
    descent.dispose();
  }
  if (!progress.isClosed) await fitToBlockIntegers(search, prices);
}

/**
 * Fix and optimise. Capacities and budgets that are cut to fit the blocks' LPs are a little short for whole units,
 * which can cost a large penalty. So the best solution's integers are held, and all else is fitted to them.
 */
async function fitToBlockIntegers(search: Search, prices: SlackPrices): Promise<void> {
  const { master, progress, incumbentPoint } = search;
  const held = search.withIntegersHeld();
  if (held === undefined || incumbentPoint === undefined) return;
  progress.notice(
    "Holding the best solution's integers, and fitting the rest to them. The cuts of that are not kept.",
  );
  const withIntegers = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, column) => (master.isInteger[column] ? incumbentPoint[column] : bound));
  const limits = {
    lower: withIntegers(master.columnLower),
    upper: withIntegers(master.columnUpper),
  };
  const descent = new ChainedDescent(held, prices, limits);
  try {
    descent.narrowTo(limits);
    await descent.runWithSlacks(incumbentPoint, 'small');
    await descent.runWithoutSlacks();
  } finally {
    descent.dispose();
  }
}
