import type { Condition, OrderedSet } from '../../model/constructs';
import type { Model } from '../../model/model';
import type { SparseVector } from '../../model/sparse-matrix';
import { indicesWhere } from '../../model/submodel';

/** Short text that reads back as exactly this double. It is never "-0". */
export function exactNumber(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? '+inf' : '-inf';
  const plain = String(value);
  // Nobody can count six zeros at a glance.
  return (plain.endsWith('000000') ? value.toExponential() : plain).replace('e+', 'e');
}

/** "+ 2 x", "- y" and so on. */
export function termsOf({ indices, values }: SparseVector, names: readonly string[]): string[] {
  return Array.from(
    values,
    (value, entry) =>
      `${value < 0 ? '-' : '+'} ${Math.abs(value) === 1 ? '' : `${exactNumber(Math.abs(value))} `}${names[indices[entry]]}`,
  );
}

export function withoutLeadingPlus(terms: readonly string[]): string[] {
  return terms.map((term, index) => (index === 0 ? term.replace(/^\+ /, '') : term));
}

/** What stands before and after a row's terms. */
export function sidesOf(lower: number, upper: number): [before: string[], after: string] {
  if (lower === upper) return [[], `= ${exactNumber(lower)}`];
  // GLPK wants a number on the right, and every reader takes this one to be no limit.
  if (upper === Infinity) return [[], `>= ${lower === -Infinity ? '-1e30' : exactNumber(lower)}`];
  return [lower === -Infinity ? [] : [`${exactNumber(lower)} <=`], `<= ${exactNumber(upper)}`];
}

export function boundOf(model: Model, column: number): string {
  const name = model.columnNames[column];
  const lower = model.columnLower[column];
  const upper = model.columnUpper[column];
  if (lower === upper) return `${name} = ${exactNumber(lower)}`;
  if (upper < Infinity) return `${exactNumber(lower)} <= ${name} <= ${exactNumber(upper)}`;
  return lower === -Infinity ? `${name} free` : `${name} >= ${exactNumber(lower)}`;
}

/** What stands before the terms of an indicator's row. */
export function conditionOf({ binary, value }: Condition, names: readonly string[]): string {
  return `${names[binary]} = ${value} ->`;
}

/** The parts of a set's statement. */
export function partsOfSet(
  { name, order, columns, weights }: OrderedSet,
  names: readonly string[],
): string[] {
  return [
    `${name}: S${order}::`,
    ...columns.map((column, at) => `${names[column]}:${exactNumber(weights[at])}`),
  ];
}

export function isBinary(model: Model, column: number): boolean {
  return (
    model.isInteger[column] === 1 &&
    model.columnLower[column] === 0 &&
    model.columnUpper[column] === 1
  );
}

export function objectiveTerms(
  model: Model,
  isIncluded = (column: number): boolean => model.cost[column] !== 0,
): string[] {
  const indices = indicesWhere(model.cost.length, isIncluded);
  const terms = termsOf(
    { indices, values: Float64Array.from(indices, (column) => model.cost[column]) },
    model.columnNames,
  );
  const constant = model.objectiveConstant;
  return constant === 0
    ? terms
    : [...terms, `${constant < 0 ? '-' : '+'} ${exactNumber(Math.abs(constant))}`];
}

/** Joins the parts of a statement into lines, the later ones indented further. */
export function wrapped(
  parts: readonly string[],
  indent: string,
  laterIndent: string,
  width: number,
): string[] {
  const lines: string[] = [];
  let line = '';
  for (const part of parts) {
    if (line !== '' && line.length + part.length >= width) {
      lines.push(line);
      line = '';
    }
    line += (line !== '' ? ' ' : lines.length === 0 ? indent : laterIndent) + part;
  }
  return line === '' ? lines : [...lines, line];
}
