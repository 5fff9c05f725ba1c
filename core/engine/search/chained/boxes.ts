import type { Search } from '../search';
import type { Trial } from '../descent/descent';
import { MoveLimits } from '../descent/move-limits';
import { columnBehindBudget, pointOfRest } from './rest';

/** In the first box a capacity may move by this share of itself and this share of the objective, and a budget by this share of an even one. */
const SHARE_OF_CAPACITY = 0.4;
const SHARE_OF_OBJECTIVE = 0.004;
const SHARE_OF_BUDGET = 0.8;
/** In a small box, a capacity's cost may move this many times as far as a boundary's price. */
const CAPACITY_ROOM = 10;

/** For a start from a sample, whose capacities are about right. The capacities limit the boundaries, through the master's rows. */
export function firstBox(search: Search, { point, value }: Trial): MoveLimits {
  const { cost, isElastic } = search.master;
  const rest = pointOfRest(search);
  const radiusOf = (own: number, column: number): number => {
    if (columnBehindBudget(search, column) !== undefined)
      return SHARE_OF_BUDGET * Math.abs(rest[column]);
    if (isElastic[column]) return Infinity;
    return (
      SHARE_OF_CAPACITY * Math.abs(own) +
      (SHARE_OF_OBJECTIVE * Math.abs(value)) / Math.abs(cost[column])
    );
  };
  return new MoveLimits(point.map((own, column) => radiusOf(own, column) || Infinity));
}

/** For a start near the optimum: each variable can move far enough to make up for this much money. */
export function smallBox({ master }: Search, prices: Float64Array, money: number): MoveLimits {
  return new MoveLimits(
    master.cost.map(
      (cost, column) =>
        money / (master.isElastic[column] ? prices[column] : Math.abs(cost) / CAPACITY_ROOM) ||
        Infinity,
    ),
  );
}
