import { isLineBreak } from './characters';
import type { Fix, Span } from './diagnostics';

export interface Edit extends Span {
  readonly text: string;
}

export function replacement(span: Span, text: string, title = `Write "${text}"`): Fix {
  return { title, edits: [{ start: span.start, end: span.end, text }] };
}

export function insertion(offset: number, text: string, title: string): Fix {
  return replacement({ start: offset, end: offset }, text, title);
}

export function removal(span: Span, title: string): Fix {
  return replacement(span, '', title);
}

/** Whole lines, to go above the line that holds `offset`. */
export function linesAbove(
  text: string,
  offset: number,
  lines: readonly string[],
  title: string,
): Fix {
  const lineBreak = lineBreakOf(text);
  return insertion(startOfLine(text, offset), lines.join(lineBreak) + lineBreak, title);
}

export function lastLine(text: string, line: string): Fix {
  const lineBreak = lineBreakOf(text);
  const opening = isLineBreak(text.charCodeAt(text.length - 1)) ? '' : lineBreak;
  return insertion(text.length, opening + line + lineBreak, `Add "${line}"`);
}

/** What `1,5` may mean. With three digits after the comma it can be either. */
export function commaFixes(word: string, span: Span): Fix[] {
  return [
    ...(/^[+-]?\d+,\d+(?:e[+-]?\d+)?$/i.test(word)
      ? [replacement(span, word.replace(',', '.'))]
      : []),
    ...(/^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/.test(word)
      ? [replacement(span, word.replaceAll(',', ''))]
      : []),
  ];
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const parts: string[] = [];
  let offset = 0;
  for (const edit of edits.toSorted((left, right) => left.start - right.start)) {
    parts.push(text.slice(offset, edit.start), edit.text);
    offset = edit.end;
  }
  return parts.join('') + text.slice(offset);
}

export function startOfLine(text: string, offset: number): number {
  while (offset > 0 && !isLineBreak(text.charCodeAt(offset - 1))) offset--;
  return offset;
}

export function lineBreakOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}
