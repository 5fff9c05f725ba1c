import type { Span } from '../diagnostics';
import { BOUND_TYPES } from './bounds-section';
import { CONSTRUCT_SECTIONS } from './construct-sections';
import { EXTENSION_SECTIONS } from './extension-sections';
import type { ParserState } from './parser-state';

const MOST_FIELDS = 5;

/**
 * Nothing after ENDATA is read. That is an error where it would change the model, and a warning for
 * prose. Some files append their quadratic part as a second model, which is named as such.
 */
export function checkTextAfterEnd(state: ParserState, headings: ReadonlySet<string>): void {
  const { line, diagnostics } = state;
  if (!line.next()) return;
  const first = line.span;
  let change: Span | undefined;
  let isInLinearPart = true;
  do {
    const word = line.isIndented ? '' : line.field(0).toUpperCase();
    const part = EXTENSION_SECTIONS.get(word);
    if (part !== undefined) diagnostics.reportUnsupported(part, line.fieldSpan(0));
    if (headings.has(word)) isInLinearPart = part === undefined;
    if (
      word.startsWith('OBJSENS') ||
      CONSTRUCT_SECTIONS.has(word) ||
      (isInLinearPart && isDataLine(state))
    )
      change ??= line.span;
  } while (line.next());
  const message = 'Nothing after ENDATA is part of the model. Move this above it, or remove it.';
  diagnostics.report(change ? 'model-after-end' : 'text-after-end', change ?? first, message);
}

/** A new row, a bound on one of the model's columns, or a number for one of its rows. */
function isDataLine(state: ParserState): boolean {
  const { line, columns } = state;
  if (line.count < 2 || line.count > MOST_FIELDS) return false;
  if (line.count === 2 && /^[LGE]$/.test(line.field(0))) return true;
  const isBound = BOUND_TYPES.has(line.field(0).toUpperCase());
  for (let field = 1; field < line.count; field++) {
    if (isBound && columns.names.find(line.starts[field], line.ends[field]) >= 0) return true;
    if (state.isRowName(field - 1) && /^[-+.\d]/.test(line.field(field))) return true;
  }
  return false;
}
