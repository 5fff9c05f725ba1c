import { AccurateSum } from '../../model/accurate-sum';
import { findViolation, objectiveOf } from '../../model/check-solution';
import { withConstructsFixed } from '../../model/fix-constructs';
import type { Model } from '../../model/model';
import { relaxConstructs } from '../../model/relax-constructs';
import { padded } from '../../model/submodel';
import { tidyValues } from '../../model/tidy-values';
import { asMinimization } from '../../prepare/minimization';
import type { Plan } from './plan';

/**
 * Looks for a solution of the model as it is written that costs less than `bound`, as a minimisation sees it. A proof is
 * about the prepared model, so these points owe nothing to the preparing: all variables at 0 or at a bound, the start, and
 * the best solution with one variable moved. Each takes a pass or two over the matrix.
 */
export function findWitness(
  plan: Plan,
  bound: number,
  best: Float64Array | undefined,
): Float64Array | undefined {
  // The cost of a group of scenarios is a column that no row checks.
  if (plan.groups) return undefined;
  const model = asMinimization(plan.written ?? plan.original);
  const { length } = model.cost;
  const isWitness = (values: Float64Array, tolerance?: number): boolean =>
    objectiveOf(model, values) < bound &&
    findViolation(withConstructsFixed(model, values), values, tolerance) === undefined;

  const start = plan.start?.values?.subarray(0, length);
  // With no tolerance, so that a row in tiny numbers does not pass by being small.
  let witness = [...plainPoints(model), ...(start ? [start] : [])].find((own) => isWitness(own, 0));
  if (witness === undefined && best !== undefined) {
    const values = best.subarray(0, length);
    const moved = withBestMove(withConstructsFixed(model, values), values);
    if (isWitness(moved)) witness = moved;
  }
  return witness && padded(witness, plan.original.cost.length - length, 0);
}

/** All variables nearest to 0, at their lower bounds, at their upper bounds, and at their cheaper bounds. */
function plainPoints(written: Model): Float64Array[] {
  const model = relaxConstructs(written);
  const { cost, columnLower, columnUpper } = model;
  const zeros = tidyValues(new Float64Array(cost.length), model);
  const [lowest, highest, cheapest] = [zeros.slice(), zeros.slice(), zeros.slice()];
  for (let column = 0; column < cost.length; column++) {
    if (columnLower[column] > -Infinity) lowest[column] = columnLower[column];
    if (columnUpper[column] < Infinity) highest[column] = columnUpper[column];
    cheapest[column] = cost[column] < 0 ? highest[column] : lowest[column];
  }
  return [zeros, lowest, highest, cheapest];
}

/** The 1-opt heuristic: moves the one variable that gains most by going as far as its bound and its rows allow. */
function withBestMove(model: Model, values: Float64Array): Float64Array {
  const { cost, columnLower, columnUpper, rowLower, rowUpper, matrix, isInteger } = model;
  const steps = values.map((value, column) =>
    cost[column] > 0 ? value - columnLower[column] : columnUpper[column] - value,
  );
  const activity = new AccurateSum();
  for (let row = 0; row < rowLower.length; row++) {
    activity.clear().addLine(matrix, row, values);
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      const column = matrix.indices[entry];
      const rate = -Math.sign(cost[column]) * matrix.values[entry];
      if (rate === 0) continue;
      const room = activity.distanceTo((rate > 0 ? rowUpper : rowLower)[row]);
      steps[column] = Math.min(steps[column], room / rate);
    }
  }
  let best = { column: 0, step: 0, gain: 0 };
  steps.forEach((most, column) => {
    const step = isInteger[column] ? Math.floor(most) : most;
    const gain = step * Math.abs(cost[column]);
    if (gain > best.gain && gain < Infinity) best = { column, step, gain };
  });
  const moved = values.slice();
  moved[best.column] -= Math.sign(cost[best.column]) * best.step;
  return moved;
}
