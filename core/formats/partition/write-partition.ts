import { MASTER } from '../../model/parts';
import { ANNOTATION_NAME } from './read-ann';

export function writeAnn(columnNames: readonly string[], partOfColumn: Int32Array): string {
  return [
    "<?xml version='1.0' encoding='utf-8'?>",
    '<CPLEXAnnotations>',
    ` <CPLEXAnnotation name='${ANNOTATION_NAME}' type='long' default='${MASTER}'>`,
    "  <object type='1'>",
    ...columnNames.map(
      (name, column) => `   ${annEntry(name, column, String(partOfColumn[column]))}`,
    ),
    '  </object>',
    ' </CPLEXAnnotation>',
    '</CPLEXAnnotations>',
    '',
  ].join('\n');
}

export function annEntry(name: string, column: number, label: string): string {
  // XML cannot hold control characters, so such a name is left to its index.
  const named = /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u.test(name) ? '' : ` name='${escapeXml(name)}'`;
  return `<anno${named} index='${column}' value='${label}'/>`;
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>'"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export interface DecBlock {
  readonly rows: readonly string[];
  /** Those that the rows do not place. */
  readonly columns: readonly string[];
}

/** Sections of variables are written only where there are any, because SCIP does not read them. */
export function writeDec(
  comments: readonly string[],
  master: DecBlock,
  blocks: readonly DecBlock[],
): string {
  const variables = (heading: string, names: readonly string[]): readonly string[] =>
    names.length > 0 ? [heading, ...names] : [];
  return [
    ...comments.map((comment) => `\\ ${comment}`),
    ...['PRESOLVED', '0', 'NBLOCKS', String(blocks.length)],
    ...blocks.flatMap(({ rows }, index) => [`BLOCK ${index + 1}`, ...rows]),
    ...['MASTERCONSS', ...master.rows],
    ...blocks.flatMap(({ columns }, index) => variables(`BLOCKVARS ${index + 1}`, columns)),
    ...variables('LINKINGVARS', master.columns),
    '',
  ].join('\n');
}
