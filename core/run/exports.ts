import { convertModel } from '../formats/convert';
import { writeSol } from '../formats/solution/write-sol';
import { MatrixBuilder } from '../model/growing-arrays';
import type { Model } from '../model/model';
import type { RunAnswer } from './checkpoint';
import { nameOfEstimate } from './cut-algebra';
import type { MasterEvent, RunEvent } from './events';
import { describeSample } from './wording';

const ITERATION_FIELDS = [
  'iteration',
  'phase',
  'seconds',
  'lower',
  'upper',
  'gap',
  'optimalityCuts',
  'feasibilityCuts',
  'masterSeconds',
  'blockSeconds',
  'masterObjective',
] as const;

/** Gives nothing if the run has no solution. */
export function solutionAs(
  format: 'sol' | 'csv',
  { objective, solution, sample, reason }: RunAnswer,
): string | undefined {
  if (objective === null || solution === null) return undefined;
  const { names, values } = solution;
  if (format === 'sol') return writeSol(objective, names, values, sample && reason);
  return `variable,${sample ? 'value in a sample' : 'value'}\r\n${names.map((name, column) => `${csvText(name)},${values[column]}\r\n`).join('')}`;
}

export function iterationsAsCsv(events: readonly RunEvent[]): string {
  const rows = events.flatMap((event) =>
    event.type === 'iteration' ? [ITERATION_FIELDS.map((field) => event[field] ?? '').join()] : [],
  );
  return `${[ITERATION_FIELDS.join(), ...rows].join('\r\n')}\r\n`;
}

/** The master with every cut that the run has told of. Gives nothing if it has told of no master. */
export function masterAsLp(
  events: readonly RunEvent[],
  file: string,
  isMaximizing: boolean,
): string | undefined {
  const master = events.find((event) => event.type === 'master');
  if (master === undefined) return undefined;
  const limit = events.find((event) => event.type === 'detail-limit');
  const sample = events.find((event) => event.type === 'model')?.sample;
  const remarks = [
    `The master of ${file}, with its cuts. Its optimum is a bound on that of ${sample ? describeSample(sample) : 'the model'}.`,
    ...(limit
      ? [
          `The cuts from iteration ${limit.iteration} on were not kept, so that bound is weaker than the run's.`,
        ]
      : []),
  ];
  return convertModel(masterWithCuts(master, events, isMaximizing), 'lp', file, 'obj', remarks)
    .text;
}

function masterWithCuts(
  master: MasterEvent,
  events: readonly RunEvent[],
  isMaximizing: boolean,
): Model {
  const size = master.columnNames.length;
  // With f(x) = constant + values · x:   f(x) <= 0,   or   f(x) - α <= 0, which maximising turns round.
  const cutRows = events.flatMap((event) =>
    event.type !== 'detail'
      ? []
      : event.cuts.map(({ kind, block, constant, columns, values }, index) => {
          const isEstimate = kind === 'optimality';
          const [lower, upper] = isEstimate && isMaximizing ? [-constant, null] : [null, -constant];
          const terms = isEstimate
            ? { columns: [...columns, size + block - 1], values: [...values, -1] }
            : { columns, values };
          return { name: `${kind}_${event.iteration}_${index + 1}`, lower, upper, ...terms };
        }),
  );
  const rows = [...master.rows, ...cutRows];
  const matrix = new MatrixBuilder();
  for (const { columns, values } of rows) {
    columns.forEach((column, entry) => matrix.add(column, values[entry]));
    matrix.endLine();
  }
  const { estimateBounds } = master;
  const open = estimateBounds.map(() => null);
  const sides = (values: readonly (number | null)[], infinite: number): Float64Array =>
    Float64Array.from(values, (value) => value ?? infinite);
  return {
    sense: isMaximizing ? 'maximize' : 'minimize',
    objectiveConstant: master.objectiveConstant,
    columnNames: [
      ...master.columnNames,
      ...open.map((_, block) => nameOfEstimate(master, block + 1, isMaximizing)),
    ],
    cost: sides([...master.cost, ...open], 1),
    columnLower: sides(
      [...master.columnLower, ...(isMaximizing ? open : estimateBounds)],
      -Infinity,
    ),
    columnUpper: sides(
      [...master.columnUpper, ...(isMaximizing ? estimateBounds : open)],
      Infinity,
    ),
    isInteger: Uint8Array.from([...master.isInteger, ...open], Number),
    rowNames: rows.map(({ name }) => name),
    rowLower: sides(
      rows.map(({ lower }) => lower),
      -Infinity,
    ),
    rowUpper: sides(
      rows.map(({ upper }) => upper),
      Infinity,
    ),
    matrix: matrix.toMatrix(),
  };
}

/** A spreadsheet would run a cell that starts like a formula, so such a name gets an apostrophe before it. */
export function csvText(text: string): string {
  const plain = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\s]/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
}

/** As a run is saved. */
export function eventsAsLines(events: readonly RunEvent[]): string {
  return events.map((event) => `${JSON.stringify(event)}\n`).join('');
}
