import type { Constructs, Indicator } from '../model/constructs';
import { Float64List, MatrixBuilder } from '../model/growing-arrays';
import { type Model, integerBounds } from '../model/model';
import { padded } from '../model/submodel';
import { quote } from './diagnostics';
import { legalNames } from './legal-names';
import { rowForm } from './mps/write-mps';
import type { Format } from './reading';

export interface PortableModel {
  readonly model: Model;
  readonly objectiveName: string;
  /** Each way in which it differs from the original. */
  readonly notes: readonly string[];
}

/** A model with the same solutions and objective, using only what HiGHS, CBC and GLPK read alike. */
export function portable(original: Model, objectiveName: string, format: Format): PortableModel {
  const notes: string[] = [];
  const model = withWholeBounds(
    withSplitRanges(withConstantAsVariable(original, notes), format, notes),
    notes,
  );
  const columnNames = legalNames(model.columnNames, format);
  const rowNames = legalNames([...model.rowNames, objectiveName], format);
  const before = [...model.columnNames, ...model.rowNames];
  const after = [...columnNames, ...rowNames];
  const changed = [...before.keys()].filter((index) => before[index] !== after[index]);
  if (changed.length > 0) {
    notes.push(
      `Names made legal or unique: ${changed.length}, such as ${quote(before[changed[0]])} to ${quote(after[changed[0]])}.`,
    );
  }
  if (format === 'mps' && model.sense === 'maximize') {
    notes.push(
      'The model is maximised through OBJSENSE. CBC 2.10 ignores that unless it is run with -max, and GLPK refuses it.',
    );
  }
  const constructs = model.constructs && withLegalSets(model.constructs, format, notes);
  return {
    model: { ...model, columnNames, rowNames: rowNames.slice(0, -1), constructs },
    objectiveName: rowNames.at(-1) as string,
    notes,
  };
}

function withLegalSets(constructs: Constructs, format: Format, notes: string[]): Constructs {
  notes.push(
    'GLPK reads no sets, indicators or semi-continuous variables, and HiGHS only the last. CBC 2.10 misreads indicators.',
  );
  const names = legalNames(
    constructs.sets.map(({ name }) => name),
    format,
  );
  return { ...constructs, sets: constructs.sets.map((set, at) => ({ ...set, name: names[at] })) };
}

/** Solvers disagree on the sign of a constant, and on whether it counts. They also want at least one variable. */
function withConstantAsVariable(model: Model, notes: string[]): Model {
  if (model.objectiveConstant === 0 && model.cost.length > 0) return model;
  notes.push("The objective's constant is the cost of an added variable that is fixed to 1.");
  const extended = (values: Float64Array, last: number): Float64Array => padded(values, 1, last);
  return {
    ...model,
    objectiveConstant: 0,
    columnNames: [...model.columnNames, 'constant'],
    cost: extended(model.cost, model.objectiveConstant),
    columnLower: extended(model.columnLower, 1),
    columnUpper: extended(model.columnUpper, 1),
    isInteger: Uint8Array.from([...model.isInteger, 0]),
  };
}

/** LP has no range that all read, and in MPS a side plus a range does not give every pair of doubles. */
function withSplitRanges(model: Model, format: Format, notes: string[]): Model {
  const { starts, indices, values } = model.matrix;
  const matrix = new MatrixBuilder();
  const [rowLower, rowUpper] = [new Float64List(), new Float64List()];
  const rowNames: string[] = [];
  const indicatorsOfRow = new Map<number, Indicator[]>();
  for (const own of model.constructs?.indicators ?? [])
    indicatorsOfRow.set(own.row, [...(indicatorsOfRow.get(own.row) ?? []), own]);
  const indicators: Indicator[] = [];
  // LP has one condition for a row, so a row with more is written once for each.
  const add = (row: number, name: string, lower: number, upper: number): void => {
    for (const indicator of indicatorsOfRow.get(row) ?? [undefined]) {
      if (indicator) indicators.push({ ...indicator, row: rowNames.length });
      for (let entry = starts[row]; entry < starts[row + 1]; entry++)
        matrix.add(indices[entry], values[entry]);
      matrix.endLine();
      rowNames.push(name);
      rowLower.push(lower);
      rowUpper.push(upper);
    }
  };
  let split = 0;
  model.rowNames.forEach((name, row) => {
    const [lower, upper] = [model.rowLower[row], model.rowUpper[row]];
    const isRange = lower !== upper && Number.isFinite(lower) && Number.isFinite(upper);
    if (!isRange || (format === 'mps' && rowForm(lower, upper) && !indicatorsOfRow.has(row)))
      return add(row, name, lower, upper);
    split++;
    add(row, `${name}_lo`, lower, Infinity);
    add(row, `${name}_up`, -Infinity, upper);
  });

  if (split > 0) notes.push(`Ranges written as two rows, ending in _lo and _up: ${split}.`);
  if (rowNames.length === 0 && format === 'lp') {
    notes.push('An empty row is added, because GLPK wants at least one.');
    add(0, 'empty', 0, Infinity);
  }
  return {
    ...model,
    rowNames,
    rowLower: rowLower.toArray(),
    rowUpper: rowUpper.toArray(),
    matrix: matrix.toMatrix(),
    constructs: model.constructs && { ...model.constructs, indicators },
  };
}

/** GLPK refuses an integer with a fractional bound. */
function withWholeBounds(model: Model, notes: string[]): Model {
  const { columnLower, columnUpper } = integerBounds(model);
  const count = columnLower.filter(
    (lower, column) =>
      lower !== model.columnLower[column] || columnUpper[column] !== model.columnUpper[column],
  ).length;
  if (count > 0)
    notes.push(`Integers whose bounds were rounded inwards to whole numbers: ${count}.`);
  return { ...model, columnLower, columnUpper };
}
