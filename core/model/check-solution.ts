import type { Model } from './model';
import { dot } from './sparse-matrix';
import { TOLERANCES } from './tolerances';

export function objectiveOf(model: Model, values: Float64Array): number {
  return dot(model.cost, values) + model.objectiveConstant;
}

/** Says in words the first way in which `values` break the model, or nothing if they satisfy it. */
export function findViolation(model: Model, values: Float64Array): string | undefined {
  for (let column = 0; column < model.cost.length; column++) {
    const value = values[column];
    const excess = Math.max(model.columnLower[column] - value, value - model.columnUpper[column]);
    if (Number.isNaN(value)) return `no sound value was found for "${model.columnNames[column]}"`;
    if (!Number.isFinite(value) || isTooLarge(excess, Math.abs(value))) {
      return `"${model.columnNames[column]}" = ${value} is outside its bounds`;
    }
    if (model.isInteger[column] && !Number.isInteger(value)) {
      return `"${model.columnNames[column]}" = ${value} is not a whole number`;
    }
  }

  const { starts, indices, values: coefficients } = model.matrix;
  for (let row = 0; row < model.rowLower.length; row++) {
    let activity = 0;
    let largestTerm = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const term = coefficients[entry] * values[indices[entry]];
      activity += term;
      largestTerm = Math.max(largestTerm, Math.abs(term));
    }
    const excess = Math.max(model.rowLower[row] - activity, activity - model.rowUpper[row]);
    if (isTooLarge(excess, largestTerm)) {
      return `row "${model.rowNames[row]}" is missed by ${excess.toPrecision(3)}`;
    }
  }
  return undefined;
}

function isTooLarge(excess: number, magnitude: number): boolean {
  return excess > TOLERANCES.feasibility * Math.max(1, magnitude);
}
