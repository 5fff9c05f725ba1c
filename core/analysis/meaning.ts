import { quote, relatedTo } from '../formats/diagnostics';
import type { Constructs } from '../model/constructs';
import type { Model } from '../model/model';
import { lineOf } from '../model/sparse-matrix';
import { TOLERANCES } from '../model/tolerances';
import type { Findings } from './findings';

const MOST_RELATED_COLUMNS = 5;
const enum Limit {
  Below = 1,
  Above = 2,
}

/** Finds what makes a model infeasible or unbounded at a glance, and rows that say nothing. `constructs` may hold a column back too. */
export function checkMeaning(model: Model, findings: Findings, constructs?: Constructs): void {
  const limits = new Uint8Array(model.cost.length);
  const held = [
    ...(constructs?.sets.map(({ columns }) => columns) ?? []),
    ...(constructs?.indicators.map(({ row }) => lineOf(model.matrix, row).indices) ?? []),
  ];
  for (const columns of held)
    for (const column of columns) limits[column] = Limit.Below | Limit.Above;
  for (let row = 0; row < model.rowLower.length; row++) checkRow(model, row, limits, findings);
  for (let column = 0; column < limits.length; column++)
    checkColumn(model, column, limits[column], findings);
}

/** Also notes in `limits` from which sides the row holds each of its columns back. */
function checkRow(model: Model, row: number, limits: Uint8Array, findings: Findings): void {
  const { starts, indices, values } = model.matrix;
  const lower = model.rowLower[row];
  const upper = model.rowUpper[row];
  const ifPositive = (lower > -Infinity ? Limit.Below : 0) | (upper < Infinity ? Limit.Above : 0);
  const ifNegative = (lower > -Infinity ? Limit.Above : 0) | (upper < Infinity ? Limit.Below : 0);
  let least = 0;
  let most = 0;
  let hasCrossedBounds = false;
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
    const column = indices[entry];
    const value = values[entry];
    limits[column] |= value > 0 ? ifPositive : ifNegative;
    least += value * (value > 0 ? model.columnLower : model.columnUpper)[column];
    most += value * (value > 0 ? model.columnUpper : model.columnLower)[column];
    hasCrossedBounds ||= model.columnLower[column] > model.columnUpper[column];
  }
  // Crossed bounds have their own warning.
  if (hasCrossedBounds) return;

  const exceeds = (left: number, right: number): boolean =>
    left - right > TOLERANCES.feasibility * Math.max(1, Math.min(Math.abs(left), Math.abs(right)));
  if (exceeds(lower, upper))
    reportImpossible(model, row, `it must be at least ${lower} and at most ${upper}`, findings);
  else if (exceeds(lower, most))
    reportImpossible(
      model,
      row,
      `it must be at least ${lower}, but its terms reach at most ${short(most)}`,
      findings,
    );
  else if (exceeds(least, upper))
    reportImpossible(
      model,
      row,
      `it must be at most ${upper}, but its terms are at least ${short(least)}`,
      findings,
    );
  else if (starts[row] === starts[row + 1]) {
    findings.report('empty-row', () => ({
      span: findings.row(row),
      message: `Row ${quote(model.rowNames[row])} has no variable, so it limits nothing. Check for a missing term, or remove it.`,
    }));
  }
}

function reportImpossible(model: Model, row: number, why: string, findings: Findings): void {
  findings.report('impossible-row', () => {
    const columns = [...lineOf(model.matrix, row).indices.subarray(0, MOST_RELATED_COLUMNS)];
    return {
      span: findings.row(row),
      message: `Row ${quote(model.rowNames[row])} cannot hold, so the model is infeasible: ${why}. Check its numbers and its variables' bounds.`,
      ...relatedTo(
        'A bound that limits the row.',
        ...columns.flatMap((column) => findings.declarations(column)),
      ),
    };
  });
}

function checkColumn(model: Model, column: number, limits: number, findings: Findings): void {
  const lower = model.columnLower[column];
  const upper = model.columnUpper[column];
  if (
    model.isInteger[column] &&
    lower <= upper &&
    Math.ceil(lower - TOLERANCES.linearSolver) > upper + TOLERANCES.linearSolver
  ) {
    findings.report('no-whole-value', () => {
      const [first = findings.column(column), ...others] = findings.declarations(column);
      const message = `${quote(model.columnNames[column])} is an integer, but no whole number lies between ${lower} and ${upper}, so the model is infeasible. Widen its bounds.`;
      return { span: first, message, ...relatedTo('Also declared here.', ...others) };
    });
  }

  const gain = (model.sense === 'maximize' ? 1 : -1) * model.cost[column];
  const isFree =
    gain > 0
      ? upper === Infinity && !(limits & Limit.Above)
      : lower === -Infinity && !(limits & Limit.Below);
  if (gain === 0 || !isFree) return;
  findings.report('unbounded-variable', () => ({
    span: findings.column(column),
    message:
      `The objective improves without end as ${quote(model.columnNames[column])} ${gain > 0 ? 'rises' : 'falls'}, and no row or bound ` +
      `stops it, so the model has no optimum. Give it ${gain > 0 ? 'an upper' : 'a lower'} bound, or check the sign of its cost.`,
    ...relatedTo('Declared here.', ...findings.declarations(column)),
  }));
}

function short(value: number): number {
  return Number(value.toPrecision(10));
}
