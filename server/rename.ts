import {
  LSPErrorCodes,
  type Position,
  type Range,
  ResponseError,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { type Fix, quote, type Span } from '../core/formats/diagnostics';
import { applyEdits, type Edit } from '../core/formats/edits';
import { isPlainName } from '../core/formats/lp/words';
import { mentionAt, mentionsOf, spanOfMention } from '../core/formats/mentions';
import { SOME_ROW } from '../core/formats/model-names';
import { isPackedName } from '../core/formats/packed-names';
import { patternOfName } from '../core/formats/partition/patterns';
import { escapeXml } from '../core/formats/partition/write-partition';
import { FIXED_NAME_WIDTH } from '../core/formats/mps/aligned-columns';
import {
  endOfSection,
  hasAmbiguousNames,
  hasErrors,
  nameOfSymbol,
  type Reading,
} from '../core/formats/reading';
import { rereadIfSame } from '../core/formats/tidy';
import type { ProjectFile } from '../core/project/project';
import type { ModelFile } from './model-file';

/** Sections whose every name the readers may not recognise. */
const LOOSELY_READ = /^(?:extension|GENCONS|PWL.*|SCENARIOS|CSECTION)$/;

export function prepareRename(file: ModelFile, position: Position): Range | null {
  const name = file.nameAt(position);
  if (name !== undefined && hasErrors(file.reading))
    refuse('Mend the errors in this file first: until then, some uses of the name may be missed.');
  return name?.range ?? null;
}

/** Renames every use of a variable or row, or refuses: the model is the same afterwards. */
export function rename(file: ModelFile, position: Position, newName: string): WorkspaceEdit | null {
  const { reading } = file;
  const symbol = prepareRename(file, position) && file.nameAt(position)?.symbol;
  if (symbol === null || symbol === undefined) return null;
  const oldName = nameOfSymbol(reading, symbol);
  if (newName === oldName) return { changes: {} };
  if ((symbol >= 0 ? reading.model.columnNames : reading.model.rowNames).includes(newName)) {
    refuse(`There is already a ${symbol >= 0 ? 'variable' : 'row'} called ${quote(newName)}.`);
  }
  if (reading.needsFixedColumns && newName.length > FIXED_NAME_WIDTH)
    refuse('This file is in fixed columns, where a name has at most 8 characters.');
  if (hasUnrecognisedUse(reading, oldName))
    refuse(`${quote(oldName)} also stands in a section that is not fully understood here.`);

  const mentions = mentionsOf(reading.mentions, symbol);
  const edits = mentions.map((index) =>
    editFor(
      reading.text,
      spanOfMention(reading.mentions, index),
      newName,
      reading.format === 'mps',
    ),
  );
  const after = rereadIfSame(reading, applyEdits(reading.text, edits));
  if (
    after === undefined ||
    nameOfSymbol(after, symbol) !== newName ||
    !suitsFile(reading, symbol, newName)
  ) {
    const rule =
      reading.format === 'lp'
        ? 'starts with a letter, is no keyword, and has no spaces or signs such as + - * : < ='
        : 'has no spaces';
    refuse(`${quote(newName)} would not be read as a name of its own. A name ${rule}.`);
  }
  if (hasAmbiguousNames(after) && !hasAmbiguousNames(reading))
    refuse(`With ${quote(newName)}, a word of this file could be read as a name or as algebra.`);
  return file.editOf([
    { edits },
    ...file.project.files.map((other) => renameElsewhere(other, symbol, oldName, newName)),
  ]);
}

/** A name that few solvers read, such as `t-shirt`, is given only in a file that has one of the kind. */
function suitsFile({ format, model }: Reading, symbol: number, newName: string): boolean {
  if (format !== 'lp' || isPlainName(newName)) return true;
  return (symbol >= 0 ? model.columnNames : model.rowNames).some((name) => !isPlainName(name));
}

/** The uses in `@master` comments, and in partition, time and stoch files. */
function renameElsewhere(
  { kind, name, text, mentions }: ProjectFile,
  symbol: number,
  oldName: string,
  newName: string,
): Omit<Fix, 'title'> {
  const spans = (
    mentions
      ? mentionsOf(mentions, symbol < 0 ? SOME_ROW : symbol).map((index) =>
          spanOfMention(mentions, index),
        )
      : []
  ).filter(({ start, end }) => symbol >= 0 || text.slice(start, end) === oldName);
  if (spans.length > 0 && isPackedName(name))
    refuse(`${quote(oldName)} is also in ${name}, which is packed and cannot be edited.`);
  const written =
    kind === 'ann' ? escapeXml(newName) : kind === 'model' ? patternOfName(newName) : newName;
  return {
    file: name,
    edits: spans.map((span) => editFor(text, span, written, kind === 'time' || kind === 'stoch')),
  };
}

/** In MPS and SMPS, the spaces after the name give or take the difference, so that the columns stay in line. */
function editFor(text: string, { start, end }: Span, newName: string, isInColumns: boolean): Edit {
  let next = end;
  while (isInColumns && text[next] === ' ') next++;
  if (next - end < 2) return { start, end, text: newName };
  return { start, end: next, text: `${newName} `.padEnd(next - start) };
}

function hasUnrecognisedUse(reading: Reading, name: string): boolean {
  const { text, sections, mentions } = reading;
  const isEdge = (character: string | undefined): boolean =>
    character === undefined || /[\s:,()]/.test(character);
  return sections.some(({ kind, end }, index) => {
    const body = LOOSELY_READ.test(kind) ? text.slice(end, endOfSection(reading, index)) : '';
    for (let at = body.indexOf(name); at >= 0; at = body.indexOf(name, at + 1)) {
      if (
        isEdge(body[at - 1]) &&
        isEdge(body[at + name.length]) &&
        mentions.starts[mentionAt(mentions, end + at + 1)] !== end + at
      )
        return true;
    }
    return false;
  });
}

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}
