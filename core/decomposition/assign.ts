import { type DiagnosticList, quote, relatedTo, type Span } from '../formats/diagnostics';
import { LIMITS } from '../formats/limits';
import { MentionList, type Mentions, Role } from '../formats/mentions';
import { ModelNames, SOME_ROW } from '../formats/model-names';
import type { Listing } from '../formats/partition/listing';
import { removalOfLine } from '../formats/partition/master-comment';
import { parsePattern, patternOfName, type WrittenPattern } from '../formats/partition/patterns';
import type { AnnFile } from '../formats/partition/read-ann';
import type { DecFile } from '../formats/partition/read-dec';
import { escapeXml } from '../formats/partition/write-partition';
import type { Reading } from '../formats/reading';
import { countLeading } from '../model/binary-search';
import type { Model } from '../model/model';
import { MASTER } from '../model/parts';
import { numbersBelow } from '../model/submodel';
import { type Assignment, OUTSIDE, UNDECLARED } from './decompose';

/** What a partition says about a model, and where it names the model's columns and rows. */
export interface Assigned {
  readonly assignment: Assignment;
  readonly mentions: Mentions;
}

const FEW_PATTERNS = 30;

/** Later patterns override earlier ones, and only an exclusion keeps an integer out of the master. `origin` names a flag or setting that they come from. */
export function assignByPatterns(
  reading: Reading,
  patterns: readonly WrittenPattern[],
  diagnostics: DiagnosticList,
  origin?: string,
): Assigned {
  const { columnNames } = reading.model;
  const assignment = new Int32Array(columnNames.length).fill(UNDECLARED);
  const names = new ModelNames(reading);
  const mentions = new MentionList(origin === undefined);
  const startingWith = prefixIndex(columnNames, patterns.length);
  let steps = 0;
  for (const written of patterns) {
    const { isExclusion, name, prefix, effort, matches } = parsePattern(written.text);
    const part = isExclusion ? OUTSIDE : MASTER;
    const subject = quote(written.text) + (origin ? `, from ${origin},` : '');
    if (name === undefined) {
      let count = 0;
      for (const column of startingWith(prefix)) {
        if ((steps += effort * columnNames[column].length) > LIMITS.patternSteps) {
          diagnostics.report(
            'limit-exceeded',
            written,
            `Matching these patterns takes more than ${LIMITS.patternSteps.toExponential()} steps, which is the limit. Write fewer, or a .dec or .ann file.`,
          );
          return { assignment, mentions: mentions.finish() };
        }
        if (!matches(columnNames[column])) continue;
        assignment[column] = part;
        count++;
      }
      if (count === 0)
        diagnostics.report(
          'unmatched-pattern',
          written,
          `The pattern ${subject} matches no variable. "*" stands for any text, and letter case counts.`,
        );
      continue;
    }
    const column = names.column(name);
    const span = {
      start: Math.min(written.end, written.start + Number(isExclusion)),
      end: written.end,
    };
    if (column === undefined) {
      diagnostics.report(
        'unknown-partition-name',
        span,
        `${subject} is not a variable of the model.`,
        () => {
          const { question, fixes } = names.guess('column', name, span, patternOfName);
          return { question, fixes: origin ? [] : fixes };
        },
      );
    } else {
      assignment[column] = part;
      mentions.add(span.start, span.end, column, Role.Other);
    }
  }
  return { assignment, mentions: mentions.finish() };
}

/** The columns whose names may start with a prefix. For many patterns, sorting the names once beats trying them all each time. */
function prefixIndex(
  names: readonly string[],
  patternCount: number,
): (prefix: string) => Int32Array {
  let sorted: Int32Array | undefined;
  return (prefix) => {
    const isSorted = patternCount > FEW_PATTERNS;
    if (sorted === undefined) {
      sorted = numbersBelow(names.length);
      if (isSorted) sorted.sort((left, right) => (names[left] < names[right] ? -1 : 1));
    }
    const all = sorted;
    const countWhile = (holds: (name: string) => boolean): number =>
      countLeading(all.length, (position) => holds(names[all[position]]));
    return isSorted
      ? all.subarray(
          countWhile((name) => name < prefix),
          countWhile((name) => name < prefix || name.startsWith(prefix)),
        )
      : all;
  };
}

export function assignByDec(reading: Reading, file: DecFile, text: string): Assigned {
  const { model } = reading;
  const names = new ModelNames(reading);
  const found: (Span & { symbol: number })[] = [];
  const resolve = (kind: 'column' | 'row', listing: Listing, parts: Int32Array): void => {
    const entries = new Int32Array(parts.length).fill(-1);
    listing.names.forEach((name, entry) => {
      const span = listing.spanOf(entry);
      const member = names[kind](name);
      if (member === undefined) {
        const message = `The model has no ${kind === 'row' ? 'row' : 'variable'} ${quote(name)}, so this line has no effect.`;
        return file.diagnostics.report('unknown-partition-name', span, message, () => {
          const { question, fixes = [] } = names.guess(kind, name, span);
          return {
            question,
            fixes: [...fixes, { title: 'Remove this line', edits: [removalOfLine(text, span)] }],
          };
        });
      }
      found.push({ ...span, symbol: kind === 'row' ? SOME_ROW : member });
      if (member < 0) return;
      if (entries[member] >= 0) reportRepeat(file.diagnostics, listing, entry, entries[member]);
      entries[member] = entry;
      parts[member] = listing.parts.items[entry];
    });
  };

  const partOfRow = new Int32Array(model.rowLower.length).fill(
    file.isIncomplete ? UNDECLARED : MASTER,
  );
  resolve('row', file.rows, partOfRow);
  const assignment = assignByRows(model, partOfRow);
  resolve('column', file.columns, assignment);
  const mentions = new MentionList(true);
  for (const { start, end, symbol } of found.sort((left, right) => left.start - right.start))
    mentions.add(start, end, symbol, Role.Other);
  return { assignment, mentions: mentions.finish() };
}

/** A variable is in the master if it is in a master row or in two blocks; otherwise in its one block. */
export function assignByRows({ matrix, cost }: Model, partOfRow: Int32Array): Assignment {
  const assignment = new Int32Array(cost.length).fill(UNDECLARED);
  partOfRow.forEach((part, row) => {
    if (part === UNDECLARED) return;
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      const known = assignment[matrix.indices[entry]];
      assignment[matrix.indices[entry]] = known === UNDECLARED || known === part ? part : MASTER;
    }
  });
  return assignment;
}

/** An entry is found by its name. Its index counts only where the name says nothing, and no other entry claims that column. */
export function assignByAnn(
  reading: Reading,
  file: AnnFile,
): Assigned & { readonly entryOfColumn: Int32Array } {
  const { columns: listing, diagnostics } = file;
  const { columnNames } = reading.model;
  const names = new ModelNames(reading);
  const mentions = new MentionList(true);
  const entryOfColumn = new Int32Array(columnNames.length).fill(-1);
  const unnamed: number[] = [];
  listing.names.forEach((name, entry) => {
    const column = names.column(name);
    if (column === undefined) return void unnamed.push(entry);
    const span = listing.spanOf(entry);
    const index = file.indices.items[entry];
    mentions.add(span.start, span.end, column, Role.Other);
    if (entryOfColumn[column] >= 0)
      reportRepeat(diagnostics, listing, entry, entryOfColumn[column]);
    entryOfColumn[column] = entry;
    if (index >= 0 && index !== column)
      diagnostics.reportOnce(
        'index-mismatch',
        span,
        `${quote(name)} has the index ${column} in the model, not ${index}. The name counts here.`,
      );
  });

  for (const entry of unnamed) {
    const [name, span, index] = [
      listing.names[entry],
      listing.spanOf(entry),
      file.indices.items[entry],
    ];
    const isFree = entryOfColumn[index] === -1;
    if (isFree) entryOfColumn[index] = entry;
    if (isFree && name === '') continue;
    const effect = isFree
      ? `Its index gives ${quote(columnNames[index])}, which is taken instead.`
      : 'This entry has no effect.';
    const message =
      name === ''
        ? `The index ${index} is that of no variable, or of one that is listed already.`
        : `The model has no variable ${quote(name)}.`;
    diagnostics.report('unknown-partition-name', span, `${message} ${effect}`, () =>
      names.guess('column', name, span, escapeXml),
    );
  }
  const assignment = entryOfColumn.map((entry) =>
    entry < 0 ? file.defaultPart : listing.parts.items[entry],
  );
  return { assignment, mentions: mentions.finish(), entryOfColumn };
}

function reportRepeat(
  diagnostics: DiagnosticList,
  listing: Listing,
  entry: number,
  earlier: number,
): void {
  const message = `${quote(listing.names[entry])} is listed twice. The last one counts: remove one.`;
  diagnostics.report('repeated-partition-name', listing.spanOf(entry), message, () =>
    relatedTo('The earlier one.', listing.spanOf(earlier)),
  );
}
