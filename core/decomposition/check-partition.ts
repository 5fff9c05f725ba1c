import { type DiagnosticList, type Fix, quote, type Span } from '../formats/diagnostics';
import { spanOfColumn, spanOfRow } from '../formats/places';
import type { Reading } from '../formats/reading';
import { MASTER } from '../model/parts';
import { indicesWhere } from '../model/submodel';
import { decompose, type Decomposition, keepingMaster, UNDECLARED } from './decompose';
import type { PartitionRule } from './partition-rule';

export interface PartitionUnderCheck {
  readonly reading: Reading;
  readonly rule: PartitionRule;
  readonly decomposition: Decomposition;
  /** The file that holds the rule, if that is not the model. */
  readonly file: string | undefined;
  /** How a message calls the rule. */
  readonly title: string;
  /** Where in the model a finding about the whole partition goes. */
  readonly span: Span;
}

/** Shows in the model where the partition that is used differs from the one that was asked for. */
export function checkPartition(partition: PartitionUnderCheck, diagnostics: DiagnosticList): void {
  checkIntegers(partition, diagnostics);
  checkJoinedBlocks(partition, diagnostics);
  checkSubproblems(partition, diagnostics);
}

function checkIntegers(
  { reading, rule, decomposition, title }: PartitionUnderCheck,
  diagnostics: DiagnosticList,
): void {
  const { isInteger, columnNames } = reading.model;
  const moved = indicesWhere(
    isInteger.length,
    (column) =>
      isInteger[column] === 1 &&
      rule.assignment[column] !== MASTER &&
      decomposition.partOfColumn[column] === MASTER,
  );
  if (moved.length === 0) return;
  const subject = `the integer ${quote(columnNames[moved[0]])}${moved.length > 1 ? ` and ${moved.length - 1} more` : ''}`;
  const remedy =
    rule.assignment[moved[0]] !== UNDECLARED
      ? 'Integers stay in blocks only where a master links several.'
      : rule.labels.length > 0
        ? 'Declare a block for an integer to keep it there.'
        : 'Write "!" before a pattern to keep its integers in their blocks.';
  const message = `The master also gets ${subject}, which ${title} leaves outside it. ${remedy}`;
  diagnostics.report('integer-in-block', spanOfColumn(reading, moved[0]), message);
}

function checkJoinedBlocks(
  { reading, rule, decomposition, file, title }: PartitionUnderCheck,
  diagnostics: DiagnosticList,
): void {
  if (rule.labels.length === 0) return;
  const { matrix, columnNames, rowNames } = reading.model;
  const { assignment, labels } = rule;
  const describe = (column: number): string =>
    `${quote(columnNames[column])} of block ${labels[assignment[column]]}`;
  const moves = (column: number, other: number): Fix[] =>
    [undefined, labels[assignment[other]]].flatMap((label) => {
      const edits = rule.move(column, label);
      return edits
        ? [
            {
              title: `Move ${quote(columnNames[column])} to ${label ? `block ${label}` : 'the master'}`,
              edits,
              file,
            },
          ]
        : [];
    });

  const shared = new Set(decomposition.sharedRows);
  for (let row = 0; row < rowNames.length; row++) {
    if (shared.has(row)) continue;
    let first = -1;
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      const column = matrix.indices[entry];
      if (decomposition.partOfColumn[column] === MASTER || assignment[column] < 0) continue;
      if (first < 0) first = column;
      if (assignment[column] === assignment[first]) continue;
      const message = `The row ${quote(rowNames[row])} joins ${describe(first)} and ${describe(column)}, which ${title} keeps apart. The two blocks are solved as one, unless you move a variable.`;
      diagnostics.report('joined-blocks', spanOfRow(reading, row), message, () => ({
        fixes: [...moves(column, first), ...moves(first, column)],
        related: [first, column].flatMap((named) => {
          const mention = rule.mentions.symbols.indexOf(named);
          const { starts, ends } = rule.mentions;
          return mention < 0
            ? []
            : [
                {
                  start: starts[mention],
                  end: ends[mention],
                  file,
                  message: `This declares ${describe(named)}.`,
                },
              ];
        }),
      }));
      break;
    }
  }
}

function checkSubproblems(
  { reading, rule, decomposition, title, span }: PartitionUnderCheck,
  diagnostics: DiagnosticList,
): void {
  const { model } = reading;
  const { blocks } = decomposition;
  if (blocks.length === 0) {
    const cause = !model.isInteger.includes(0)
      ? 'every variable is an integer'
      : rule.labels.length > 1
        ? 'every continuous variable is in a master row or in two blocks, as in a partition that was made for Dantzig-Wolfe'
        : 'it puts every variable in the master';
    diagnostics.report(
      'no-subproblem',
      span,
      `No subproblem is left by ${title}: ${cause}. The model is solved directly.`,
    );
  } else if (rule.labels.length > 1) {
    const finest = decompose(
      model,
      keepingMaster(decomposition.partOfColumn),
      decomposition.sharedRows,
    );
    if (finest.blocks.length < 2 * blocks.length) return;
    const message = `The blocks are kept as ${title} declares them, but the same master would allow ${finest.blocks.length} instead of ${blocks.length}. More blocks usually need fewer iterations.`;
    diagnostics.report('divisible-block', span, message);
  }
}
