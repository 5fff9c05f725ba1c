import { preventsSolving } from './diagnostics';
import { legalNames } from './legal-names';
import { type LocatedDiagnostic, locate } from './line-index';
import { writeLp } from './lp/write-lp';
import { writeMps } from './mps/write-mps';
import { portable } from './portable';
import { type Format, OBJECTIVE, nameOfSymbol, type Reading } from './reading';

export type Conversion =
  | { readonly text: string; readonly notes: readonly string[] }
  /** Writing a model with errors, or with parts that are not linear, would lose something. */
  | { readonly obstacles: readonly LocatedDiagnostic[] };

/** The model in a format, with exact numbers, as HiGHS, CBC and GLPK all read it. Comments are not carried over. */
export function convert(reading: Reading, format: Format, fileName: string): Conversion {
  const obstacles = reading.diagnostics.filter(preventsSolving);
  if (obstacles.length > 0) return { obstacles: locate(reading.text, obstacles) };

  const declared = reading.declaredRows.indexOf(OBJECTIVE);
  const { model, objectiveName, notes } = portable(
    reading.model,
    declared < 0 ? 'obj' : nameOfSymbol(reading, ~declared),
    format,
  );
  const [title] = legalNames([fileName.replace(/^.*[\\/]/s, '').split('.')[0] || 'model'], 'mps');
  const comments = notes
    .map((note) => `${format === 'lp' ? '\\' : '*'} ${note.replace(/[^ -~]/g, '?')}\n`)
    .join('');
  return {
    text:
      comments +
      (format === 'lp' ? writeLp(model, objectiveName) : writeMps(model, objectiveName, title)),
    notes,
  };
}
