import type { Model } from '../../core/model/model';
import type { FinishedEvent } from '../../core/run/events';

/**
 * Everything that is wrong with a run's prices, by LP duality alone: the reduced costs are c - Aᵀy, no price leans on
 * a side that is missing, and the dual objective meets the solution's. Uses none of the engine's checks.
 */
export function faultsOfPrices(
  model: Model,
  { prices, solution, objective }: FinishedEvent,
  gap: number,
) {
  if (prices === null) return ['no prices'];
  const faults: string[] = [];
  const sign = model.sense === 'maximize' ? -1 : 1;
  const { starts, indices, values } = model.matrix;
  const rates = Array.from(model.cost);
  const sizes = rates.map(Math.abs);
  let dualObjective = model.objectiveConstant;
  const lean = (name: string, price: number, lower: number, upper: number) => {
    const side = sign * price > 0 ? lower : upper;
    if (price !== 0 && !Number.isFinite(side)) faults.push(`${name} has the price ${price}`);
    else if (price !== 0) dualObjective += price * side;
  };
  prices.duals.values.forEach((dual, row) => {
    lean(model.rowNames[row], dual, model.rowLower[row], model.rowUpper[row]);
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      rates[indices[entry]] -= dual * values[entry];
      sizes[indices[entry]] += Math.abs(dual * values[entry]);
    }
  });
  prices.reducedCosts.forEach((rate, column) => {
    const [name, value] = [model.columnNames[column], solution!.values[column]];
    if (Math.abs(rate - rates[column]) > 1e-7 * sizes[column] + 1e-8)
      faults.push(`${name} has the reduced cost ${rate}, not ${rates[column]}`);
    dualObjective += (rates[column] - rate) * value;
    if (model.isInteger[column]) lean(name, rate, value, value);
    else lean(name, rate, model.columnLower[column], model.columnUpper[column]);
  });
  if (
    Math.abs(dualObjective - objective!) >
    gap * Math.abs(objective!) + 3e-6 * (1 + Math.abs(objective!))
  )
    faults.push(`the dual objective is ${dualObjective}, not ${objective}`);
  if (prices.areIntegersFixed !== model.isInteger.includes(1)) faults.push('the label is wrong');
  return faults;
}
