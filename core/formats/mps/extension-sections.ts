import type { UnsupportedPart } from '../diagnostics';
import { Role } from '../mentions';
import type { ParserState } from './parser-state';

/** Sections that make a model more than linear. They are checked and named, never skipped silently. */
export const EXTENSION_SECTIONS = new Map<string, UnsupportedPart>([
  ['QUADOBJ', 'quadratic'],
  ['QSECTION', 'quadratic'],
  ['QMATRIX', 'quadratic'],
  ['QCMATRIX', 'quadratic'],
  ['CSECTION', 'conic'],
  ['SOS', 'sos'],
  ['SETS', 'sos'],
  ['INDICATORS', 'indicator'],
  ['GENCONS', 'extension'],
  ['PWLOBJ', 'extension'],
  ['PWLNAM', 'extension'],
  ['PWLCON', 'extension'],
  ['SCENARIOS', 'extension'],
]);

/**
 * quadratic-line = column column number [column number]
 * indicator-line = "IF" row column ("0" | "1")
 * sos-heading    = ("S1" | "S2") ["SOS"] [name] [priority]
 */
export function checkExtensionLine(state: ParserState, part: UnsupportedPart): void {
  const { line } = state;
  if (part === 'quadratic') {
    line.dropComment(3);
    if (line.count === 3 || line.count === 5) state.numberAt(2);
    else state.reportFieldCount('two columns and a number');
  } else if (part === 'indicator') {
    if (
      line.count === 4 &&
      line.field(0).toUpperCase() === 'IF' &&
      /^[01](?:\.0*)?$/.test(line.field(3))
    ) {
      state.rowAt(1, Role.Other);
    } else {
      state.diagnostics.report(
        'invalid-indicator',
        line.span,
        'Write an indicator as "IF", a row, a binary column, and 0 or 1.',
      );
    }
  } else if (part === 'sos' && /^S[12]$/i.test(line.field(0)) && line.count > 2) {
    const priority = line.field(1).toUpperCase() === 'SOS' ? 3 : 2;
    if (priority < line.count) state.numberAt(priority);
  }

  // A number may look like a name, so the fields that are known to hold numbers are passed over.
  for (let field = part === 'indicator' ? 2 : 0; field < line.count; field++) {
    const isNumber =
      part === 'quadratic' ? field === 2 || field === 4 : field > 0 && field === line.count - 1;
    if (!isNumber) state.columns.mentionIfKnown(line.starts[field], line.ends[field]);
  }
}
