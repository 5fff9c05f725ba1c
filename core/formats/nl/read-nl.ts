import type { OrderedSet } from '../../model/constructs';
import { MatrixBuilder } from '../../model/growing-arrays';
import type { Model } from '../../model/model';
import { groupByPart, MASTER } from '../../model/parts';
import { lineOf, pickLines, type SparseMatrix } from '../../model/sparse-matrix';
import { numbersBelow } from '../../model/submodel';
import { countOf } from '../counts';
import { DiagnosticList, quote, START_OF_FILE } from '../diagnostics';
import { checkNameCount } from '../name-limit';
import { BlockLabels } from '../partition/listing';
import type { NameFiles, NlDetails, Reading } from '../reading';
import { NlFault, type NlHeader, readHeader } from './header';
import { inputOf, type NlInput } from './input';
import { Segments, type Sides, type Suffix } from './segments';

const NO_SIDES: Sides = {
  lower: new Float64Array(0),
  upper: new Float64Array(0),
  positions: { starts: new Int32Array(0), ends: new Int32Array(0) },
};

/** nl-file = header {segment}, in text or binary. After a fault, the model is that of `empty`. */
export function readNl(text: string, files: NameFiles, empty: Reading): Reading {
  const diagnostics = new DiagnosticList();
  let input: NlInput | undefined;
  let read: Partial<Reading> = {};
  try {
    const header = readHeader(text);
    checkNameCount(header.columns + header.rows + header.definedVariables);
    input = inputOf(text, header);
    read = assemble(header, input, files, diagnostics);
  } catch (error) {
    if (!(error instanceof NlFault)) throw error;
    diagnostics.report(error.code, error.span ?? input?.span ?? START_OF_FILE, error.message);
  }
  return { ...empty, ...read, format: 'nl', text, diagnostics: diagnostics.toArray() };
}

function assemble(
  header: NlHeader,
  input: NlInput,
  files: NameFiles,
  diagnostics: DiagnosticList,
): Partial<Reading> {
  const { columns, rows, objectives, definedVariables } = header;
  const columnNames =
    namesOf(files.columns, '.col', columns, definedVariables, diagnostics) ??
    usualNames('_svar', columns);
  const names =
    namesOf(files.rows, '.row', rows, objectives, diagnostics) ?? usualNames('_scon', rows);
  const titleOf = (row: number): string =>
    `The ${row < rows ? 'row' : 'objective'}${row < names.length ? ` ${quote(names[row])}` : ''}`;
  const segments = new Segments(input, header, titleOf).read();
  const { constants, suffixes, sides } = segments;
  if (objectives > 1)
    diagnostics.report(
      'ignored-set',
      START_OF_FILE,
      `Of the ${objectives} objectives, only the first counts.`,
    );

  const { r = NO_SIDES, b = NO_SIDES } = sides;
  const isInteger = new Uint8Array(columns);
  for (const range of header.integerRanges) isInteger.fill(1, ...range);
  for (let column = header.binaryRange[0]; column < header.binaryRange[1]; column++) {
    b.lower[column] = Math.max(0, b.lower[column]);
    b.upper[column] = Math.min(1, b.upper[column]);
  }
  const all = matrixOf(segments, columns);
  const cost = new Float64Array(columns);
  const objective = lineOf(all, rows);
  objective.indices.forEach((column, at) => (cost[column] = objective.values[at]));
  const sets = setsOf(suffixes, columnNames, diagnostics);
  const model: Model = {
    sense: segments.isMaximizing ? 'maximize' : 'minimize',
    objectiveConstant: constants[rows] + 0,
    columnNames: columnNames.slice(0, columns),
    rowNames: names.slice(0, rows),
    cost,
    isInteger,
    columnLower: b.lower,
    columnUpper: b.upper,
    rowLower: r.lower.map((side, row) => side - constants[row]),
    rowUpper: r.upper.map((side, row) => side - constants[row]),
    matrix: pickLines(all, numbersBelow(rows)),
    ...(sets.length > 0 && { constructs: { sets, indicators: [], semiContinuous: [] } }),
  };
  const partition = suffixes.get('benders');
  return {
    model,
    columnPositions: b.positions,
    rowPositions: r.positions,
    rowEnds: r.positions.ends,
    // AMPL leaves out a suffix that is 0 throughout, and Pyomo does not.
    nl: partition?.values.some((value) => value !== 0)
      ? partitionOf(partition, columnNames, diagnostics)
      : undefined,
  };
}

/** One name a line. Those of objectives or defined variables may follow. A file of another length is left from another model. */
function namesOf(
  text: string | undefined,
  ending: string,
  count: number,
  extra: number,
  diagnostics: DiagnosticList,
): string[] | undefined {
  if (text === undefined) return undefined;
  const names = text.match(/[^\s\uFEFF](?:[^\r\n]*\S)?/g) ?? [];
  const fits = names.length >= count && names.length <= count + extra;
  if (fits && new Set(names.slice(0, count)).size === count) return names;
  const fault = fits
    ? 'repeats a name'
    : `has ${countOf(names.length, 'name')} where ${count} are due`;
  const message = `The ${ending} file beside this one ${fault}, so it is not used.`;
  diagnostics.report('unused-names', START_OF_FILE, message);
  return undefined;
}

/** AMPL's own. */
function usualNames(family: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${family}[${index + 1}]`);
}

/** A row's expression and its linear part may hold the same variable. */
function matrixOf({ entries, constants }: Segments, columns: number): SparseMatrix {
  const { members, starts } = groupByPart(entries.rows.toArray(), constants.length);
  const matrix = new MatrixBuilder(constants.length, members.length);
  const lastPositions = new Int32Array(columns);
  for (let row = 0; row < constants.length; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const [column, value] = [
        entries.columns.items[members[at]],
        entries.values.items[members[at]],
      ];
      const earlier = matrix.findInLine(column, lastPositions[column]);
      if (earlier >= 0) matrix.values.items[earlier] += value;
      else {
        lastPositions[column] = matrix.indices.length;
        matrix.add(column, value);
      }
    }
    matrix.endLine();
  }
  return matrix.toMatrix();
}

/** Variables with one `sosno` are a set, of type 2 if that is negative. `ref` gives their order. */
function setsOf(
  suffixes: Segments['suffixes'],
  names: readonly string[],
  diagnostics: DiagnosticList,
): OrderedSet[] {
  const sosno = suffixes.get('sosno');
  if (sosno === undefined) return [];
  const weightOf = (column: number): number => suffixes.get('ref')?.values[column] ?? 0;
  const members = new Map<number, number[]>();
  sosno.values.forEach((number, column) => {
    if (number !== 0 && members.get(number)?.push(column) === undefined)
      members.set(number, [column]);
  });
  return [...members].map(([number, columns]) => {
    const weights = columns.sort((left, right) => weightOf(left) - weightOf(right)).map(weightOf);
    const unordered = weights.findIndex(
      (weight, at) => !Number.isFinite(weight) || (number < 0 && weight === weights[at - 1]),
    );
    if (unordered >= 0) {
      const message = `The set of ${quote(names[columns[unordered]])} has no order. Give each member its own finite suffix ref.`;
      diagnostics.report('unsupported-sos', sosno.span, message);
    }
    return { name: `set${number}`.replace('-', '_'), order: number < 0 ? 2 : 1, columns, weights };
  });
}

function partitionOf(
  { span, values }: Suffix,
  names: readonly string[],
  diagnostics: DiagnosticList,
): NlDetails {
  const labels = new BlockLabels();
  const assignment = Int32Array.from(values, (value, column) => {
    if (Number.isSafeInteger(value) && value >= 0)
      return value === 0 ? MASTER : labels.partOf(String(value));
    const message = `The suffix benders of ${quote(names[column])} is ${value}. Give it 0 for the master, or the number of a block.`;
    diagnostics.reportOnce('invalid-partition', span, message);
    return MASTER;
  });
  return { assignment, labels: labels.all };
}
