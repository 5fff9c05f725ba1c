import { endOfLine } from '../characters';
import { mentionAt } from '../mentions';
import type { Reading } from '../reading';
import { AlignedColumns, type Fields } from './aligned-columns';
import { LineScanner } from './line-scanner';
import { ROW_SECTIONS } from './read-mps';

/** The lines of an MPS file with no errors, with headings in capitals and fields in columns. */
export function tidyMps(reading: Reading): string[] {
  const { text, sections } = reading;
  const headings = new Map(sections.map((heading) => [heading.start, heading]));
  const scanner = new LineScanner(text, 'free');
  const lines: (Fields | string)[] = [];
  const comments = new Map<number, string>();
  const keep = (from: number, to: number, isBetweenLines: boolean): void => {
    const pieces = text.slice(from, to).split(/\r\n?|\n/);
    for (const piece of pieces.slice(isBetweenLines ? 1 : 0, -1)) lines.push(piece.trimEnd());
    if (to === text.length && pieces.length > 1) lines.push((pieces.at(-1) as string).trimEnd());
  };

  let section = '';
  let lineEnd = 0;
  while (scanner.next()) {
    keep(lineEnd, scanner.lineStart, lineEnd > 0);
    lineEnd = endOfLine(text, scanner.lineStart);
    const heading = headings.get(scanner.starts[0]);
    section = heading?.kind ?? section;
    // Where fixed columns carry the meaning, the fields are already where they must be.
    const fields =
      heading || reading.needsFixedColumns ? undefined : fieldsOf(section, scanner, reading);
    if (fields === undefined) {
      lines.push(
        (heading
          ? section + text.slice(heading.end, lineEnd)
          : text.slice(scanner.lineStart, lineEnd)
        ).trimEnd(),
      );
      continue;
    }
    const comment = text.slice(scanner.ends[scanner.count - 1], lineEnd).trim();
    if (comment !== '') comments.set(lines.length, ` ${comment}`);
    lines.push(fields);
  }
  keep(lineEnd, text.length, true);
  while (lines.at(-1) === '') lines.pop();

  const columns = new AlignedColumns(lines);
  return lines.map((line, index) =>
    typeof line === 'string' ? line : columns.layOut(line) + (comments.get(index) ?? ''),
  );
}

/** Drops a trailing comment from the scanner. Gives nothing for the lines of other sections. */
function fieldsOf(
  section: string,
  scanner: LineScanner,
  { mentions }: Reading,
): Fields | undefined {
  const isName = (field: number): boolean => mentionAt(mentions, scanner.starts[field]) >= 0;
  scanner.dropComment(section === 'BOUNDS' ? 3 : 2, isName);
  const words = Array.from({ length: scanner.count }, (_, field) => scanner.field(field));
  if (ROW_SECTIONS.includes(section))
    return words.length === 2 ? [words[0].toUpperCase(), words[1]] : undefined;
  switch (section) {
    case 'COLUMNS':
      if (isName(0)) return ['', ...words];
      return words.length === 3 ? ['', words[0], words[1], '', words[2]] : undefined;
    case 'RHS':
    case 'RANGES':
      return words.length % 2 === 1 ? ['', ...words] : ['', '', ...words];
    case 'BOUNDS':
      return [words[0].toUpperCase(), ...(isName(1) ? [''] : []), ...words.slice(1)];
    default:
      return undefined;
  }
}
