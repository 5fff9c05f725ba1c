import { codeAt, endOfLine, isBlank, isLineBreak } from '../characters';
import type { Span } from '../diagnostics';
import { type Edit, lineBreakOf, startOfLine } from '../edits';
import { wrapped } from '../lp/algebra';
import type { Format, ReadFormat } from '../reading';
import { splitPatterns, type WrittenPattern } from './patterns';

const KEYWORD = '@master';
const WIDTH = 90;

/** The span runs from the comment's mark to the end of its line. */
export interface MasterComment extends Span {
  readonly patterns: readonly WrittenPattern[];
}

/**
 * lp-comment  = "\" "@master" [":"] patterns
 * mps-comment = "*" "@master" [":"] patterns, with the "*" first on its line
 */
export function findMasterComments(text: string, format: ReadFormat): MasterComment[] {
  if (format === 'nl') return [];
  const comments: MasterComment[] = [];
  for (let at = text.indexOf(KEYWORD); at >= 0; at = text.indexOf(KEYWORD, at + 1)) {
    let start = at - 1;
    while (isBlank(text.charCodeAt(start))) start--;
    const isComment =
      format === 'lp'
        ? text[start] === '\\'
        : text[start] === '*' && /^[\r\n\uFEFF]$/.test(text[start - 1] ?? '\n');
    const from = at + KEYWORD.length;
    const hasColon = text[from] === ':';
    if (!isComment || !(hasColon || isBlank(codeAt(text, from)) || isLineBreak(codeAt(text, from))))
      continue;
    const end = (at = endOfLine(text, from));
    comments.push({ start, end, patterns: splitPatterns(text, from + Number(hasColon), end) });
  }
  return comments;
}

export function masterCommentLines(patterns: readonly string[], format: Format): string[] {
  const opening = `${format === 'lp' ? '\\' : '*'} ${KEYWORD} `;
  return patterns.length > 0 ? wrapped(patterns, opening, opening, WIDTH) : [opening.trimEnd()];
}

/** Makes these the file's patterns: in place of its first comment, or else at its top. */
export function setMasterComment(
  text: string,
  format: Format,
  patterns: readonly string[],
): Edit[] {
  const lineBreak = lineBreakOf(text);
  const lines = masterCommentLines(patterns, format).join(lineBreak);
  const [first, ...others] = findMasterComments(text, format);
  const top = Number(text.startsWith('\uFEFF'));
  if (first === undefined) return [{ start: top, end: top, text: lines + lineBreak }];
  return [
    { start: first.start, end: first.end, text: lines },
    ...others.map((comment) => removalOfLine(text, comment)),
  ];
}

/** Removes a span, and its line if nothing else is on it. */
export function removalOfLine(text: string, { start, end }: Span): Edit {
  const lineStart = startOfLine(text, start);
  const lineEnd = endOfLine(text, end);
  if (/\S/.test(text.slice(lineStart, start) + text.slice(end, lineEnd)))
    return { start, end, text: '' };
  const breakLength = text.startsWith('\r\n', lineEnd) ? 2 : 1;
  return { start: lineStart, end: Math.min(text.length, lineEnd + breakLength), text: '' };
}
