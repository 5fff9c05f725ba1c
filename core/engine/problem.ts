import { type Model, wholeBounds } from '../model/model';
import { TOLERANCES } from '../model/tolerances';
import { Ending } from './ending';

/** The model as the methods want it: a minimisation, with whole bounds on its integers. */
export function asMinimization(model: Model): Model {
  const sign = model.sense === 'maximize' ? -1 : 1;
  return {
    ...model,
    sense: 'minimize',
    cost: sign > 0 ? model.cost : model.cost.map((cost) => -cost),
    objectiveConstant: sign * model.objectiveConstant,
    ...wholeBounds(model),
  };
}

export function withoutObjective(problem: Model): Model {
  return { ...problem, cost: new Float64Array(problem.cost.length), objectiveConstant: 0 };
}

/** One column or one row that is impossible by itself. HiGHS gives no proof for these. */
export function findImpossible({
  columnLower,
  columnUpper,
  rowLower,
  rowUpper,
  matrix: { starts },
}: Model): { column: number } | { row: number } | undefined {
  const column = columnLower.findIndex((lower, index) => lower > columnUpper[index]);
  if (column >= 0) return { column };
  const row = rowLower.findIndex(
    (lower, index) =>
      lower > rowUpper[index] ||
      (starts[index] === starts[index + 1] &&
        Math.max(lower, -rowUpper[index]) > TOLERANCES.linearSolver),
  );
  return row < 0 ? undefined : { row };
}

export function throwIfPlainlyInfeasible(problem: Model): void {
  const found = findImpossible(problem);
  if (found === undefined) return;
  if ('row' in found)
    throw new Ending(
      'infeasible',
      `Row "${problem.rowNames[found.row]}" cannot hold, whatever the variables are.`,
    );
  const value = problem.isInteger[found.column] ? 'whole value' : 'value';
  throw new Ending(
    'infeasible',
    `No ${value} is possible for "${problem.columnNames[found.column]}".`,
  );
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
