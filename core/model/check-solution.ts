import { AccurateSum } from './accurate-sum';
import type { Model } from './model';
import { dot } from './sparse-matrix';
import { TOLERANCES } from './tolerances';

export function objectiveOf(model: Model, values: Float64Array): number {
  return dot(model.cost, values) + model.objectiveConstant;
}

/**
 * Says in words the first way in which `values` break the model, or nothing if they satisfy it. The
 * integers count as part of the right-hand side, so that no big-M widens a row's tolerance.
 */
export function findViolation(
  model: Model,
  values: Float64Array,
  tolerance: number = TOLERANCES.feasibility,
): string | undefined {
  const toleranceFor = (size: number): number =>
    Math.max(tolerance, TOLERANCES.relativeFeasibility * size);
  for (let column = 0; column < model.cost.length; column++) {
    const value = values[column];
    const excess = Math.max(model.columnLower[column] - value, value - model.columnUpper[column]);
    if (Number.isNaN(value)) return `no sound value was found for "${model.columnNames[column]}"`;
    if (!Number.isFinite(value) || excess > toleranceFor(Math.abs(value))) {
      return `"${model.columnNames[column]}" = ${value} is outside its bounds`;
    }
    if (model.isInteger[column] && !Number.isInteger(value)) {
      return `"${model.columnNames[column]}" = ${value} is not a whole number`;
    }
  }

  const { starts, indices, values: coefficients } = model.matrix;
  const activity = new AccurateSum();
  for (let row = 0; row < model.rowLower.length; row++) {
    activity.clear();
    let largestTerm = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const value = values[indices[entry]];
      if (value === 0) continue;
      activity.add(coefficients[entry], value);
      if (!model.isInteger[indices[entry]])
        largestTerm = Math.max(largestTerm, Math.abs(coefficients[entry] * value));
    }
    const excess = Math.max(
      activity.distanceTo(model.rowLower[row]),
      -activity.distanceTo(model.rowUpper[row]),
    );
    // The last term is the error with which the row's decimals were read.
    if (excess > toleranceFor(largestTerm) + Number.EPSILON * activity.magnitude) {
      return `row "${model.rowNames[row]}" is missed by ${excess.toPrecision(3)}`;
    }
  }
  return undefined;
}
