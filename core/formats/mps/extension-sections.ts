import type { UnsupportedPart } from '../diagnostics';
import type { ParserState } from './parser-state';

/** Sections that make a model more than linear. They are checked and named, never skipped silently. */
export const EXTENSION_SECTIONS = new Map<string, UnsupportedPart>([
  ['QUADOBJ', 'quadratic'],
  ['QSECTION', 'quadratic'],
  ['QMATRIX', 'quadratic'],
  ['QCMATRIX', 'quadratic'],
  ['CSECTION', 'conic'],
  ['GENCONS', 'extension'],
  ['PWLOBJ', 'extension'],
  ['PWLNAM', 'extension'],
  ['PWLCON', 'extension'],
  ['SCENARIOS', 'extension'],
]);

/** quadratic-line = column column number [column number] */
export function checkExtensionLine(state: ParserState, part: UnsupportedPart): void {
  const { line } = state;
  if (part === 'quadratic') {
    line.dropComment(3);
    if (line.count === 3 || line.count === 5) state.numberAt(2);
    else state.reportFieldCount('two columns and a number');
  }

  // A number may look like a name, so the fields that are known to hold numbers are passed over.
  for (let field = 0; field < line.count; field++) {
    const isNumber =
      part === 'quadratic' ? field === 2 || field === 4 : field > 0 && field === line.count - 1;
    if (!isNumber) state.columns.mentionIfKnown(line.starts[field], line.ends[field]);
  }
}
