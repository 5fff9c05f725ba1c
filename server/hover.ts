import { type Hover, MarkupKind, type Position } from 'vscode-languageserver';
import { isSplit } from '../core/decomposition/decompose';
import { countOf, formatCount } from '../core/formats/counts';
import {
  boundOf,
  exactNumber,
  isBinary,
  objectiveTerms,
  sidesOf,
  termsOf,
  withoutLeadingPlus,
  wrapped,
  conditionOf,
  partsOfSet,
} from '../core/formats/lp/algebra';
import { nameOfSymbol, OBJECTIVE, type Reading } from '../core/formats/reading';
import type { Model } from '../core/model/model';
import { MASTER, numberOfBlock } from '../core/model/parts';
import { lineOf } from '../core/model/sparse-matrix';
import { findBlockNumbers } from '../core/project/block-numbers';
import type { Project } from '../core/project/project';
import { formatNumber } from '../core/run/format-values';
import { scenariosOf } from '../core/stochastic/scenario-tree';
import { isMultiStage } from '../core/stochastic/two-stage';
import type { ModelFile } from './model-file';
import type { ModelResult } from './results';

const MOST_ROWS = 8;
const MOST_TERMS = 40;
const MOST_TERMS_IN_A_LIST = 4;
const WIDTH = 72;

/** A variable's type, bounds, cost and rows; or a row as algebra, which MPS scatters over its columns. */
export function describeAt(
  file: ModelFile,
  position: Position,
  result?: ModelResult,
): Hover | null {
  const name = file.nameAt(position);
  if (name === undefined) return null;
  const { symbol, range } = name;
  const paragraphs =
    symbol >= 0 ? describeColumn(file.reading.model, symbol) : describeRow(file.reading, symbol);
  paragraphs.splice(
    2,
    0,
    ...describeValue(file.project, symbol, result),
    ...describePart(file, symbol),
  );
  return { contents: { kind: MarkupKind.Markdown, value: paragraphs.join('\n\n') }, range };
}

function describeValue(
  project: Project,
  symbol: number,
  result: ModelResult | undefined,
): string[] {
  const { model, declaredRows } = project.reading;
  const value =
    symbol >= 0
      ? result?.valueOf(model.columnNames[symbol])
      : result?.slackOf(project, model.rowNames[declaredRows[~symbol]]);
  if (result === undefined || value === undefined) return [];
  const run = result.isStale(project)
    ? 'before the latest edit, so it is **stale**'
    : 'in the last run';
  return [
    `${symbol >= 0 ? 'Value' : 'Slack'} **${formatNumber(value)}** ${run} (${plain(result.shown.label)}).`,
    ...(symbol >= 0
      ? describePrice(
          'Reduced cost',
          'this variable',
          result.reducedCostOf(model.columnNames[symbol]),
          result,
        )
      : describePrice(
          'Dual',
          "this row's side",
          result.dualOf(model.rowNames[declaredRows[~symbol]]),
          result,
        )),
  ];
}

function describePrice(
  label: string,
  what: string,
  price: number | undefined,
  { shown }: ModelResult,
): string[] {
  const condition = shown.prices?.areIntegersFixed ? ', in the LP with the integers fixed' : '';
  return price === undefined
    ? []
    : [
        `${label} **${formatNumber(price)}**: the objective's rate of change with ${what}${condition}.`,
      ];
}

function plain(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

function describePart(
  { reading, project, partition: { decomposition, partitionSource } }: ModelFile,
  symbol: number,
): string[] {
  if (isMultiStage(project.stochastic)) return describeStage(project, symbol);
  const origin = `The partition comes from ${plain(partitionSource.title)}.`;
  if (symbol < 0 && decomposition.sharedRows.includes(reading.declaredRows[~symbol]))
    return [
      `**Shared out**: the master gives each block a budget for its part of this row. ${origin}`,
    ];
  const part =
    symbol >= 0
      ? decomposition.partOfColumn[symbol]
      : decomposition.partOfRow[reading.declaredRows[~symbol]];
  if (part === undefined || !isSplit(decomposition)) return [];
  const numbers = findBlockNumbers({ decomposition, partitionSource });
  const block =
    partitionSource.kind === 'stages'
      ? 'the block of each scenario'
      : numbers
        ? `block ${formatCount(numberOfBlock(part, numbers))}, one of ${formatCount(numbers.length)}`
        : `block ${formatCount(part)} of ${formatCount(decomposition.blocks.length)}`;
  return [`In **${part === MASTER ? 'the master' : block}**. ${origin}`];
}

function describeStage({ reading, stochastic }: Project, symbol: number): string[] {
  const stages = stochastic?.stages ?? [];
  const stage = stages.findIndex(({ columns, rows }) =>
    symbol >= 0 ? columns.includes(symbol) : rows.includes(reading.declaredRows[~symbol]),
  );
  if (stochastic === undefined || stage < 0) return [];
  const isCountable = stochastic.distribution.laws.length === 0;
  const nodes = isCountable ? scenariosOf(stochastic).countNodes(stage) : Infinity;
  const copies =
    stage > 0 && nodes < Number.MAX_SAFE_INTEGER
      ? ` It has ${countOf(nodes, 'node')}, with a copy in each.`
      : '';
  return [
    `In **stage ${stage + 1} of ${stages.length}**, the period ${plain(stages[stage].period)}.${copies}`,
  ];
}

function describeColumn(model: Model, column: number): string[] {
  const { starts, indices } = model.matrix;
  const rows: number[] = [];
  let count = 0;
  for (
    let entry = indices.indexOf(column), row = 0;
    entry >= 0;
    entry = indices.indexOf(column, entry + 1)
  ) {
    while (starts[row + 1] <= entry) row++;
    if (++count <= MOST_ROWS) rows.push(row);
  }
  const type = isBinary(model, column)
    ? 'Binary'
    : model.isInteger[column]
      ? 'Integer'
      : 'Continuous';
  const isSemi = model.constructs?.semiContinuous.includes(column);
  const cost =
    model.cost[column] === 0
      ? 'not in the objective'
      : `objective coefficient ${exactNumber(model.cost[column])}`;
  return [
    code([boundOf(model, column)]),
    `${isSemi ? `Semi-${model.isInteger[column] ? 'integer' : 'continuous'} variable, which may also be 0` : `${type} variable`}, ${cost}, in ${count === 0 ? 'no row' : countOf(count, 'row')}.`,
    ...(count > 0
      ? [code(rows.flatMap((row) => rowAsAlgebra(model, row, MOST_TERMS_IN_A_LIST, column)))]
      : []),
    ...(count > MOST_ROWS ? [`And ${countOf(count - MOST_ROWS, 'more row')}.`] : []),
    ...describeConstructs(model, column),
  ];
}

function describeConstructs(model: Model, column: number): string[] {
  const { sets = [], indicators = [] } = model.constructs ?? {};
  const own = sets.filter(({ columns }) => columns.includes(column));
  const switched = indicators.filter(({ binary }) => binary === column);
  const shortened = (parts: string[]): string[] =>
    wrapped(
      parts.length > MOST_TERMS ? [...parts.slice(0, MOST_TERMS), '…'] : parts,
      '',
      '  ',
      WIDTH,
    );
  return [
    ...(own.length > 0
      ? [
          `In ${countOf(own.length, 'special ordered set')}. Only one member of an S1 set may differ from 0, and two neighbours in an S2 set.`,
          code(
            own.slice(0, MOST_ROWS).flatMap((set) => shortened(partsOfSet(set, model.columnNames))),
          ),
        ]
      : []),
    ...(switched.length > 0
      ? [
          `It switches ${countOf(switched.length, 'row')}.`,
          code(
            switched
              .slice(0, MOST_ROWS)
              .flatMap(({ row }) => rowAsAlgebra(model, row, MOST_TERMS_IN_A_LIST)),
          ),
        ]
      : []),
  ];
}

function describeRow(reading: Reading, symbol: number): string[] {
  const { model } = reading;
  const row = reading.declaredRows[~symbol];
  if (row >= 0) {
    const size = lineOf(model.matrix, row).indices.length;
    return [
      code(rowAsAlgebra(model, row, MOST_TERMS)),
      `Row ${formatCount(row + 1)} of ${formatCount(model.rowNames.length)}, with ${countOf(size, 'term')}.`,
    ];
  }
  if (row !== OBJECTIVE) return ['This row is not part of the model.'];
  const terms = objectiveTerms(model);
  const shown = terms.length > MOST_TERMS ? [...terms.slice(0, MOST_TERMS), '+ …'] : terms;
  return [
    code(
      wrapped(
        [
          `${nameOfSymbol(reading, symbol)}:`,
          ...(shown.length > 0 ? withoutLeadingPlus(shown) : ['0']),
        ],
        '',
        '  ',
        WIDTH,
      ),
    ),
    `The objective, to ${model.sense}, with ${countOf(terms.length, 'term')}.`,
  ];
}

/** The first terms of a row, and the term of `column` wherever it is. */
function rowAsAlgebra(model: Model, row: number, mostTerms: number, column = -1): string[] {
  const { indices, values } = lineOf(model.matrix, row);
  const part = (from: number, to: number): string[] =>
    termsOf(
      { indices: indices.subarray(from, to), values: values.subarray(from, to) },
      model.columnNames,
    );
  const own = indices.indexOf(column);
  const terms =
    own < mostTerms ? part(0, mostTerms) : [...part(0, mostTerms - 1), ...part(own, own + 1)];
  if (indices.length > mostTerms) terms.push('+ …');
  const conditions =
    model.constructs?.indicators.filter((indicator) => indicator.row === row) ?? [];
  const [before, after] = sidesOf(model.rowLower[row], model.rowUpper[row]);
  return wrapped(
    [
      `${model.rowNames[row]}:`,
      ...conditions.flatMap((condition, at) => [
        ...(at > 0 ? ['or'] : []),
        conditionOf(condition, model.columnNames),
      ]),
      ...before,
      ...(terms.length > 0 ? withoutLeadingPlus(terms) : ['0']),
      after,
    ],
    '',
    '  ',
    WIDTH,
  );
}

/** Names appear only in code blocks, whose fence is longer than any in them, so they can never be markup. */
function code(lines: readonly string[]): string {
  const text = lines.join('\n');
  const longest = (text.match(/`+/g) ?? []).reduce(
    (length, run) => Math.max(length, run.length),
    2,
  );
  const fence = '`'.repeat(longest + 1);
  return `${fence}lp\n${text}\n${fence}`;
}
