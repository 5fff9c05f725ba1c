import type { FinishedEvent, ModelEvent } from './events';

/** The long objects are written piece by piece: one with a million keys is slow to build. */
export function resultAsJson(result: FinishedEvent, warnings: ModelEvent['warnings']): string {
  const { type: _, solution, decisions, prices, ...figures } = result;
  const lists = {
    decisions: decisions && byName(decisions.names, decisions.values),
    solution: solution && byName(solution.names, solution.values),
    duals: prices && byName(prices.duals.names, prices.duals.values),
    reducedCosts: prices && solution && byName(solution.names, prices.reducedCosts),
    prices:
      prices &&
      JSON.stringify(prices, [
        'dualObjective',
        'areComplementary',
        'areIntegersFixed',
        'isFirstStageOnly',
      ]),
  };
  const fields = Object.entries(lists).map(([key, text]) => `,"${key}":${text}`);
  return `${JSON.stringify({ ...figures, warnings }).slice(0, -1)}${fields.join('')}}`;
}

function byName(names: readonly string[], values: readonly number[]): string {
  return `{${names.map((name, at) => `${JSON.stringify(name)}:${values[at]}`).join()}}`;
}
