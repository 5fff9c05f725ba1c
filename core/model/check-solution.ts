import { AccurateSum } from './accurate-sum';
import { breaksSwitch } from './constructs';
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
  for (let column = 0; column < model.cost.length; column++) {
    const value = values[column];
    const excess = Math.max(model.columnLower[column] - value, value - model.columnUpper[column]);
    if (Number.isNaN(value)) return `no sound value was found for "${model.columnNames[column]}"`;
    if (!Number.isFinite(value) || excess > toleranceFor(Math.abs(value), tolerance)) {
      return `"${model.columnNames[column]}" = ${value} is outside its bounds`;
    }
    if (model.isInteger[column] && !Number.isInteger(value)) {
      return `"${model.columnNames[column]}" = ${value} is not a whole number`;
    }
  }

  for (let row = 0; row < model.rowLower.length; row++) {
    const miss = missOfRow(model, row, values, tolerance);
    if (miss > 0) return `row "${model.rowNames[row]}" is missed by ${miss.toPrecision(3)}`;
  }
  const broken = model.switches?.find((own) => breaksSwitch(own, values, tolerance));
  return broken && `"${model.columnNames[broken.column]}" = ${values[broken.column]} must be 0`;
}

/** By how much `values` miss a row, or 0 if that is within the tolerance. */
export function missOfRow(
  { matrix, rowLower, rowUpper, isInteger }: Model,
  row: number,
  values: Float64Array,
  tolerance: number = TOLERANCES.feasibility,
): number {
  const { starts, indices, values: coefficients } = matrix;
  const first = starts[row];
  const end = starts[row + 1];
  // Most rows hold by more than a plain sum can be wrong.
  let sum = 0;
  let magnitude = 0;
  for (let entry = first; entry < end; entry++) {
    const term = coefficients[entry] * values[indices[entry]];
    sum += term;
    magnitude += Math.abs(term);
  }
  const room = tolerance - (end - first + 1) * Number.EPSILON * magnitude;
  if (rowLower[row] - sum <= room && sum - rowUpper[row] <= room) return 0;

  const activity = new AccurateSum().addLine(matrix, row, values);
  let largestTerm = 0;
  for (let entry = first; entry < end; entry++)
    if (!isInteger[indices[entry]])
      largestTerm = Math.max(largestTerm, Math.abs(coefficients[entry] * values[indices[entry]]));
  const miss = Math.max(activity.distanceTo(rowLower[row]), -activity.distanceTo(rowUpper[row]));
  // The last term is the error with which the row's decimals were read.
  return miss > toleranceFor(largestTerm, tolerance) + Number.EPSILON * magnitude ? miss : 0;
}

function toleranceFor(size: number, tolerance: number): number {
  return Math.max(tolerance, TOLERANCES.relativeFeasibility * size);
}
