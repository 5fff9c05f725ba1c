import {
  type DocumentHighlight,
  DocumentHighlightKind,
  type Location,
  type Position,
} from 'vscode-languageserver';
import { mentionsOf, Role, spanOfMention } from '../core/formats/mentions';
import { namesAt } from '../core/formats/name-table';
import { homeOfColumn, spanOfEntry, spanOfRow } from '../core/formats/places';
import { rowOfBudget } from '../core/model/budget-names';
import { nameInCore } from '../core/stochastic/expand';
import type { ModelFile } from './model-file';

/** More than anyone reads, and few enough not to flood the editor. */
const MOST_RESULTS = 10_000;

export function findDefinition(file: ModelFile, position: Position): Location | null {
  const definition = definitionAmong(file, mentionsAt(file, position, Infinity));
  return definition === undefined
    ? null
    : file.locationOf(spanOfMention(file.reading.mentions, definition), file.project.files[0].name);
}

/** Where a row, a variable, or the variable's term in the row is written. The names may be those of a scenario. A budget leads to its row. */
export function locateByName(
  file: ModelFile,
  rowName?: string,
  columnName?: string,
): Location | undefined {
  const { reading, project } = file;
  if (project.origins)
    return rowName === undefined
      ? locateInStudy(file, 'column', columnName ?? '')
      : locateInStudy(file, 'row', rowName);
  const column = columnName === undefined ? undefined : file.called('column', columnName).at(0);
  if (column === undefined && columnName !== undefined) rowName ??= rowOfBudget(columnName);
  const row = rowName === undefined ? undefined : file.called('row', rowName).at(0);
  let span = row === undefined ? undefined : spanOfRow(reading, row);
  if (column !== undefined)
    span =
      row === undefined
        ? homeOfColumn(reading, column)
        : (spanOfEntry(reading, row, column) ?? span);
  return span && file.locationOf(span, project.files[0].name);
}

/** The number after the @ gives the file. */
function locateInStudy(
  file: ModelFile,
  kind: 'column' | 'row',
  name: string,
): Location | undefined {
  const { origins = [], files } = file.project;
  const own = nameInCore(name);
  const origin = origins.at(Number(name.slice(own.length + 1)));
  const text = files.find((other) => other.name === origin?.name)?.text;
  if (origin === undefined || text === undefined) return undefined;
  const { starts, ends } = origin[kind];
  const at = namesAt(text, origin[kind]).indexOf(own);
  return at < 0 ? undefined : file.locationOf({ start: starts[at], end: ends[at] }, origin.name);
}

export function findReferences(
  file: ModelFile,
  position: Position,
  includesDefinition: boolean,
): Location[] {
  const mentions = mentionsAt(file, position, MOST_RESULTS);
  const definition = includesDefinition ? undefined : definitionAmong(file, mentions);
  return mentions
    .filter((index) => index !== definition)
    .map((index) => ({ uri: file.document.uri, range: file.rangeOfMention(index) }));
}

export function findHighlights(file: ModelFile, position: Position): DocumentHighlight[] {
  return mentionsAt(file, position, MOST_RESULTS).map((index) => ({
    range: file.rangeOfMention(index),
    kind:
      roleOf(file, index) === Role.Declaration
        ? DocumentHighlightKind.Write
        : DocumentHighlightKind.Read,
  }));
}

function mentionsAt(file: ModelFile, position: Position, most: number): number[] {
  const name = file.nameAt(position);
  return name === undefined ? [] : mentionsOf(file.reading.mentions, name.symbol, most);
}

/** An LP file does not define its variables, so there it is the first bound or type, or else the first use. */
function definitionAmong(file: ModelFile, mentions: readonly number[]): number | undefined {
  const first = (role: Role): number | undefined =>
    mentions.find((index) => roleOf(file, index) === role);
  return first(Role.Definition) ?? first(Role.Declaration) ?? mentions.at(0);
}

function roleOf(file: ModelFile, index: number): Role {
  return file.reading.mentions.roles[index];
}
