import type { Model } from '../../model/model';
import { transpose } from '../../model/sparse-matrix';
import { exactNumber } from '../lp/algebra';
import { unusedName } from '../legal-names';
import { AlignedColumns, type Fields } from './aligned-columns';

type Line = Fields | string;

/** A row as MPS states it. */
interface RowForm {
  readonly type: 'L' | 'G' | 'E';
  readonly side: number;
  readonly range?: number;
}

/** Writes a model exactly. Its names must be legal, and each row must have a `rowForm`. */
export function writeMps(model: Model, objectiveName: string, title: string): string {
  const taken = new Set([objectiveName, ...model.rowNames, ...model.columnNames]);
  const [sides, ranges, bounds, marker] = ['RHS1', 'RNG1', 'BND1', 'MARKER'].map((name) =>
    unusedName(name, taken),
  );
  const forms = model.rowNames.map(
    (_, row) => rowForm(model.rowLower[row], model.rowUpper[row]) as RowForm,
  );
  const values = (set: string, pick: (form: RowForm) => number | undefined): Fields[] =>
    forms.flatMap((form, row) =>
      pick(form) ? [['', set, model.rowNames[row], exactNumber(pick(form) as number)]] : [],
    );
  const { sets = [], indicators = [], semiContinuous } = model.constructs ?? {};
  const isSemi = new Set(semiContinuous);
  const section = (heading: string, body: Fields[]): Line[] =>
    body.length > 0 ? [heading, ...body] : [];

  const lines: Line[] = [
    ...(model.sense === 'maximize' ? ['OBJSENSE', '    MAX'] : []),
    'ROWS',
    ['N', objectiveName],
    ...forms.map(({ type }, row) => [type, model.rowNames[row]]),
    'COLUMNS',
    ...columnLines(model, objectiveName, marker),
    'RHS',
    ...(model.objectiveConstant === 0
      ? []
      : [['', sides, objectiveName, exactNumber(-model.objectiveConstant)]]),
    ...values(sides, ({ side }) => side),
    ...section(
      'RANGES',
      values(ranges, ({ range }) => range),
    ),
    ...section(
      'BOUNDS',
      model.columnNames.flatMap((name, column) =>
        (isSemi.has(column) ? semiBoundsOf : boundsOf)(model, column).map(([type, value]) => [
          type,
          bounds,
          name,
          value === undefined ? '' : exactNumber(value),
        ]),
      ),
    ),
    ...section(
      'SOS',
      sets.flatMap(({ name, order, columns, weights }) => [
        [`S${order}`, name],
        ...columns.map((column, at) => ['', model.columnNames[column], exactNumber(weights[at])]),
      ]),
    ),
    ...section(
      'INDICATORS',
      indicators.map(({ row, binary, value }) => [
        'IF',
        model.rowNames[row],
        model.columnNames[binary],
        String(value),
      ]),
    ),
    'ENDATA',
  ];
  const columns = new AlignedColumns(lines);
  // Unless it is told, CBC guesses line by line whether a file is in fixed columns.
  const heading = `NAME          ${title}${columns.areFixed ? '' : ' FREE'}`;
  return `${heading}\n${lines.map((line) => (typeof line === 'string' ? line : columns.layOut(line))).join('\n')}\n`;
}

/** Nothing if no side and range give back exactly these two doubles. */
export function rowForm(lower: number, upper: number): RowForm | undefined {
  if (lower === upper) return { type: 'E', side: lower };
  // Readers drop a further N row, so a row with no limit keeps its place by one that they take for none.
  if (upper === Infinity) return { type: 'G', side: Math.max(lower, -1e30) };
  if (lower === -Infinity) return { type: 'L', side: upper };
  if (lower > upper) return undefined;
  for (const range of [Number((upper - lower).toPrecision(15)), upper - lower]) {
    if (lower + range === upper) return { type: 'G', side: lower, range };
    if (upper - range === lower) return { type: 'L', side: upper, range };
  }
  return undefined;
}

function columnLines(model: Model, objectiveName: string, marker: string): Fields[] {
  const { starts, indices, values } = transpose(model.matrix, model.cost.length);
  const lines: Fields[] = [];
  const markerLine = (kind: string): Fields => ['', marker, "'MARKER'", '', kind];
  model.columnNames.forEach((name, column) => {
    if (model.isInteger[column] && !model.isInteger[column - 1]) lines.push(markerLine("'INTORG'"));
    // A column exists only if it has an entry.
    const hasCost = model.cost[column] !== 0 || starts[column] === starts[column + 1];
    if (hasCost) lines.push(['', name, objectiveName, exactNumber(model.cost[column])]);
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      lines.push(['', name, model.rowNames[indices[entry]], exactNumber(values[entry])]);
    }
    if (model.isInteger[column] && !model.isInteger[column + 1]) lines.push(markerLine("'INTEND'"));
  });
  return lines;
}

/** Solvers differ on the defaults of integers and under a negative upper bound, so those get both sides. */
function boundsOf(model: Model, column: number): [type: string, value?: number][] {
  const lower = model.columnLower[column];
  const upper = model.columnUpper[column];
  if (lower === upper) return [['FX', lower]];
  if (lower === -Infinity && upper === Infinity) return [['FR']];
  const bounds: [string, number?][] = [];
  if (lower === -Infinity) bounds.push(['MI']);
  else if (lower !== 0 || upper < 0 || model.isInteger[column]) bounds.push(['LO', lower]);
  if (upper < Infinity) bounds.push(['UP', upper]);
  else if (model.isInteger[column]) bounds.push(['PL']);
  return bounds;
}

/** Solvers differ on the default lower bound here too, and the upper one must be a number. */
function semiBoundsOf(model: Model, column: number): [type: string, value?: number][] {
  const lower = model.columnLower[column];
  const upper = Math.min(model.columnUpper[column], 1e30);
  // A range that ends at 0 holds it anyway, and to some solvers "SC 0" means no bound.
  if (upper === 0) return [lower === -Infinity ? ['MI'] : ['LO', Math.min(lower, 0)], ['UP', 0]];
  return [
    lower === -Infinity ? ['MI'] : ['LO', lower],
    [model.isInteger[column] ? 'SI' : 'SC', upper],
  ];
}
