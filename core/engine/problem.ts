import type { Model } from '../model/model';
import { TOLERANCES } from '../model/tolerances';
import { Ending } from './ending';

/** The model as the methods want it: a minimisation, with whole bounds on its integers. */
export function asMinimization(model: Model): Model {
  const sign = model.sense === 'maximize' ? -1 : 1;
  const columnLower = model.columnLower.slice();
  const columnUpper = model.columnUpper.slice();
  for (let column = 0; column < columnLower.length; column++) {
    if (!model.isInteger[column]) continue;
    columnLower[column] = Math.ceil(columnLower[column] - TOLERANCES.linearSolver) + 0;
    columnUpper[column] = Math.floor(columnUpper[column] + TOLERANCES.linearSolver);
  }
  return {
    ...model,
    sense: 'minimize',
    cost: sign > 0 ? model.cost : model.cost.map((cost) => -cost),
    objectiveConstant: sign * model.objectiveConstant,
    columnLower,
    columnUpper,
  };
}

export function withoutObjective(problem: Model): Model {
  return { ...problem, cost: new Float64Array(problem.cost.length), objectiveConstant: 0 };
}

/** Ends the run if one column or one row is impossible by itself. HiGHS gives no proof for these. */
export function throwIfPlainlyInfeasible(problem: Model): void {
  for (let column = 0; column < problem.cost.length; column++) {
    if (problem.columnLower[column] <= problem.columnUpper[column]) continue;
    const value = problem.isInteger[column] ? 'whole value' : 'value';
    throw new Ending('infeasible', `No ${value} is possible for "${problem.columnNames[column]}".`);
  }
  const { starts } = problem.matrix;
  for (let row = 0; row < problem.rowLower.length; row++) {
    const lower = problem.rowLower[row];
    const upper = problem.rowUpper[row];
    const isEmpty = starts[row] === starts[row + 1];
    if (lower > upper || (isEmpty && Math.max(lower, -upper) > TOLERANCES.linearSolver)) {
      throw new Ending(
        'infeasible',
        `Row "${problem.rowNames[row]}" cannot hold, whatever the variables are.`,
      );
    }
  }
}

/** A copy of a solver's values, within the bounds and with the integers made whole. */
export function tidyValues(
  values: Float64Array,
  columns: Pick<Model, 'isInteger' | 'columnLower' | 'columnUpper'>,
): Float64Array {
  return columns.columnLower.map((lower, column) => {
    const value = columns.isInteger[column] ? Math.round(values[column]) : values[column];
    return Math.min(Math.max(value, lower), columns.columnUpper[column]) + 0;
  });
}
