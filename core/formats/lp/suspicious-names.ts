import { DiagnosticList, type Diagnostic, quote, relatedTo } from '../diagnostics';
import { spanOfColumn, spanOfRow } from '../places';
import type { Reading } from '../reading';

/** A larger model was written by a program, which makes none of these slips. */
const MOST_COLUMNS = 5000;
const LONGEST_NAME = 200;
const COMMENT_ADVICE = 'is read as a name, so this line counts. A comment starts with "\\".';

/**
 * LP allows so much in a name that ordinary algebra, such as `2 (x + y)` or `x/2`, reads as a model
 * with other variables, and solves. This finds the names that most likely came about so.
 */
export function findSuspiciousNames(reading: Reading): Diagnostic[] {
  const { columnNames, rowNames } = reading.model;
  if (columnNames.length > MOST_COLUMNS) return [];
  const diagnostics = new DiagnosticList();
  const known = new Set(columnNames);
  columnNames.forEach((name, column) => {
    const advice = name.length > LONGEST_NAME ? undefined : adviceOn(name, known);
    if (advice)
      diagnostics.report(
        'suspicious-name',
        spanOfColumn(reading, column),
        `${quote(name)} ${advice}`,
      );
  });
  rowNames.forEach((name, row) => {
    if (name.startsWith('#'))
      diagnostics.report(
        'suspicious-name',
        spanOfRow(reading, row),
        `${quote(name)} ${COMMENT_ADVICE}`,
      );
  });
  checkLetterCase(reading, diagnostics);
  if (columnNames.some((name) => /^e\d+$/i.test(name))) checkExponents(reading, known, diagnostics);
  return diagnostics.toArray();
}

function adviceOn(name: string, known: ReadonlySet<string>): string | undefined {
  const opening = 'is read as one variable of that name.';
  const holdsAnother = (separators: RegExp): boolean =>
    name.split(separators).some((piece) => piece !== name && known.has(piece));
  if (name === '#') return COMMENT_ADVICE;
  if (name.includes('//') && (name.endsWith('//') || holdsAnother(/\/\//)))
    return `${opening} Put a space before "//" if it starts a comment.`;
  if (name.split('(').length !== name.split(')').length)
    return `${opening} LP has no brackets around sums: multiply them out.`;
  if (/\/[\d.]+$/.test(name) && holdsAnother(/\//))
    return `${opening} LP has no division: put a decimal coefficient before the variable.`;
  if (!name.includes('(') && (name.endsWith(',') || holdsAnother(/,/)))
    return `${opening} Separate names with blanks, and give each its own bound.`;
  if (holdsAnother(/^[$£€][\d.]+/))
    return `${opening} Write the coefficient without a currency sign.`;
  return undefined;
}

/** Two spellings of one name are suspect if one has only a cost, or only a single term. */
function checkLetterCase(reading: Reading, diagnostics: DiagnosticList): void {
  const { columnNames, matrix, cost } = reading.model;
  const terms = new Int32Array(columnNames.length);
  for (const column of matrix.indices) terms[column]++;
  const isLone = (column: number): boolean => terms[column] + Number(cost[column] !== 0) === 1;
  const firstSpelt = new Map<string, number>();
  columnNames.forEach((name, column) => {
    const other = firstSpelt.get(name.toLowerCase());
    if (other === undefined) firstSpelt.set(name.toLowerCase(), column);
    if (other === undefined || !(isLone(column) || isLone(other))) return;
    const message = `${quote(name)} and ${quote(columnNames[other])} are two variables, because letter case counts, and one is used only once. Spell them alike if they are the same.`;
    diagnostics.report('suspicious-name', spanOfColumn(reading, column), message, () =>
      relatedTo('The other spelling.', spanOfColumn(reading, other)),
    );
  });
}

/** `+ 3e2` with no variable after it is the constant 300, even where there is a variable `e2`. */
function checkExponents(
  { text }: Reading,
  known: ReadonlySet<string>,
  diagnostics: DiagnosticList,
): void {
  for (const { index, 0: whole, 1: number, 2: name } of text.matchAll(
    /\\.*|\/\/.*|[<>=][ \t]{0,9}[+-]?|[+:-][ \t]{0,9}([\d.]{1,20}([eE]\d{1,3}))(?=[ \t]{0,9}(?:[-+<>=]|$))/gm,
  )) {
    if (!known.has(name)) continue;
    const end = index + whole.length;
    const message = `${quote(number)} is read as the number ${Number(number)}. For the variable ${quote(name)}, put a blank before it.`;
    diagnostics.report('suspicious-name', { start: end - number.length, end }, message);
  }
}
