import type { Model } from '../../model/model';
import { lineOf } from '../../model/sparse-matrix';
import {
  boundOf,
  isBinary,
  objectiveTerms,
  sidesOf,
  termsOf,
  withoutLeadingPlus,
  wrapped,
  conditionOf,
  partsOfSet,
} from './algebra';

const WIDTH = 90;

/** Writes a model exactly. Its names must be legal, and for other solvers it should be `portable`. */
export function writeLp(model: Model, objectiveName: string): string {
  const { columnNames, matrix, constructs } = model;
  const conditions = new Map(
    constructs?.indicators.map((own) => [own.row, conditionOf(own, columnNames)]),
  );
  const lines: string[] = [];
  const section = (heading: string, body: readonly string[]): void => {
    if (body.length > 0) lines.push(heading, body.join('\n'));
  };
  const statement = (name: string, before: string[], terms: string[], after: string[]): string => {
    const sum =
      terms.length > 0 ? withoutLeadingPlus(terms) : [`0 ${columnNames[0] ?? ''}`.trimEnd()];
    return wrapped([`${name}:`, ...before, ...sum, ...after], ' ', '   ', WIDTH).join('\n');
  };

  // A variable exists only if it is in some sum, so one that is in no row gets a cost of 0.
  const isInRow = new Uint8Array(columnNames.length);
  for (const column of matrix.indices) isInRow[column] = 1;
  const costs = objectiveTerms(model, (column) => model.cost[column] !== 0 || !isInRow[column]);
  lines.push(
    model.sense === 'maximize' ? 'Maximize' : 'Minimize',
    statement(objectiveName, [], costs, []),
    'Subject To',
  );
  model.rowNames.forEach((name, row) => {
    const [before, after] = sidesOf(model.rowLower[row], model.rowUpper[row]);
    if (conditions.has(row)) before.unshift(conditions.get(row) as string);
    lines.push(statement(name, before, termsOf(lineOf(matrix, row), columnNames), [after]));
  });

  const others = [...columnNames.keys()].filter((column) => !isBinary(model, column));
  const bounded = others.filter(
    (column) => model.columnLower[column] !== 0 || model.columnUpper[column] !== Infinity,
  );
  const list = (names: readonly string[]): string[] => wrapped(names, ' ', ' ', WIDTH);
  section(
    'Bounds',
    bounded.map((column) => ` ${boundOf(model, column)}`),
  );
  section(
    'Generals',
    list(others.filter((column) => model.isInteger[column]).map((column) => columnNames[column])),
  );
  section('Binaries', list(columnNames.filter((_, column) => isBinary(model, column))));
  section(
    'Semi-Continuous',
    list(constructs?.semiContinuous.map((column) => columnNames[column]) ?? []),
  );
  section(
    'SOS',
    constructs?.sets.flatMap((set) => wrapped(partsOfSet(set, columnNames), ' ', '   ', WIDTH)) ??
      [],
  );
  return `${lines.join('\n')}\nEnd\n`;
}
