import { type DiagnosticList, START_OF_FILE, type Span } from '../formats/diagnostics';
import { type Edit, lineBreakOf, startOfLine } from '../formats/edits';
import { MentionList } from '../formats/mentions';
import {
  type MasterComment,
  removalOfLine,
  setMasterComment,
} from '../formats/partition/master-comment';
import { parsePattern, patternOfName } from '../formats/partition/patterns';
import { readAnn } from '../formats/partition/read-ann';
import { readDec } from '../formats/partition/read-dec';
import { annEntry } from '../formats/partition/write-partition';
import type { NlDetails, Reading } from '../formats/reading';
import type { Model } from '../model/model';
import { MASTER } from '../model/parts';
import { assignByAnn, assignByDec, assignByPatterns, type Assigned } from './assign';
import {
  type Assignment,
  countBlockIntegers,
  decompose,
  type Decomposition,
  isSplit,
} from './decompose';
import { findRowsAcrossBlocks } from './spanning-rows';

/** One way of saying what goes where, read against a model. */
export interface PartitionRule extends Assigned {
  /** The findings in the text that holds the rule. */
  readonly diagnostics: DiagnosticList;
  /** For each declared block, the number that the rule calls it by. */
  readonly labels: readonly string[];
  /** Changes that text so that a column goes to the master (no `label`), or to a block. */
  readonly move: (column: number, label?: string) => Edit[] | undefined;
}

/**
 * A row that spans the rule's declared blocks is shared out among them. Integers stay in their blocks
 * only if there are several: a single block with integers is as hard as the model.
 */
export function decomposeByRule(
  model: Model,
  { assignment, labels }: PartitionRule,
): Decomposition {
  const split = (parts: Assignment): Decomposition =>
    decompose(model, parts, labels.length > 1 ? findRowsAcrossBlocks(model, parts) : undefined);
  const decomposition = split(assignment);
  const isUseful = decomposition.blocks.length > 1 && isSplit(decomposition);
  return isUseful || countBlockIntegers({ model, decomposition }) === 0
    ? decomposition
    : split(assignment.map((part, column) => (model.isInteger[column] ? MASTER : part)));
}

/** The patterns of a model's comments; or, with none of those, of a flag or setting, which a new comment then replaces. */
export function ruleOfPatterns(
  reading: Reading,
  given:
    readonly MasterComment[] | { readonly patterns: readonly string[]; readonly origin: string },
  diagnostics: DiagnosticList,
): PartitionRule {
  const written =
    'origin' in given
      ? given.patterns.map((text) => ({ ...START_OF_FILE, text }))
      : given.flatMap(({ patterns }) => patterns);
  return {
    ...assignByPatterns(
      reading,
      written,
      diagnostics,
      'origin' in given ? given.origin : undefined,
    ),
    diagnostics,
    labels: [],
    move: (column, label) => {
      const name = reading.model.columnNames[column];
      const others = written
        .map(({ text }) => text)
        .filter((text) => parsePattern(text).name !== name);
      const last = others.map(parsePattern).findLast(({ matches }) => matches(name));
      const isInMaster = last ? !last.isExclusion : reading.model.isInteger[column] === 1;
      const own =
        isInMaster === (label === undefined) ? [] : [(isInMaster ? '!' : '') + patternOfName(name)];
      return reading.format === 'nl'
        ? undefined
        : setMasterComment(reading.text, reading.format, [...others, ...own]);
    },
  };
}

export function ruleOfDec(reading: Reading, text: string): PartitionRule {
  const file = readDec(text);
  return {
    ...assignByDec(reading, file, text),
    diagnostics: file.diagnostics,
    labels: file.labels,
    move: (column, label) => {
      const name = reading.model.columnNames[column];
      const lineBreak = lineBreakOf(text);
      const listed = file.columns.names.flatMap((other, entry) =>
        other === name ? [file.columns.spanOf(entry)] : [],
      );
      const lines = [
        ...(/[\r\n]$/.test(text) ? [] : ['']),
        label === undefined ? 'LINKINGVARS' : `BLOCKVARS ${label}`,
        name,
        '',
      ];
      return [
        ...listed.map((span) => removalOfLine(text, span)),
        insertAt(text.length, lines.join(lineBreak)),
      ];
    },
  };
}

export function ruleOfAnn(reading: Reading, text: string): PartitionRule {
  const file = readAnn(text);
  const { entryOfColumn, ...assigned } = assignByAnn(reading, file);
  return {
    ...assigned,
    diagnostics: file.diagnostics,
    labels: file.labels,
    move: (column, label = String(MASTER)) => {
      if (entryOfColumn[column] >= 0)
        return [{ ...file.values.spanOf(entryOfColumn[column]), text: label }];
      if (file.endOfColumns === undefined) return undefined;
      const indent =
        /^[ \t]*/.exec(text.slice(startOfLine(text, file.endOfColumns), file.endOfColumns))?.[0] ??
        '';
      return [
        insertAt(
          file.endOfColumns,
          ` ${annEntry(reading.model.columnNames[column], column, label)}${lineBreakOf(text)}${indent}`,
        ),
      ];
    },
  };
}

/** The suffix `benders` of an `.nl` file, which is not edited. */
export function ruleOfSuffix(partition: NlDetails, diagnostics: DiagnosticList): PartitionRule {
  return {
    ...partition,
    mentions: new MentionList(false).finish(),
    diagnostics,
    move: () => undefined,
  };
}

function insertAt(offset: number, text: string): Span & Edit {
  return { start: offset, end: offset, text };
}
