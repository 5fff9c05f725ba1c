import type { Model } from '../model/model';
import { legalNames } from './legal-names';
import { writeLp } from './lp/write-lp';
import { writeMps } from './mps/write-mps';
import { portable } from './portable';
import { type Format, OBJECTIVE, nameOfSymbol, type Reading } from './reading';

export interface Conversion {
  readonly text: string;
  /** Each way in which the text differs from the model. */
  readonly notes: readonly string[];
  /** As they were written. */
  readonly columnNames: readonly string[];
}

/** The model in a format, with exact numbers, as HiGHS, CBC and GLPK all read it. The remarks and notes are its first comments. */
export function convertModel(
  original: Model,
  format: Format,
  fileName: string,
  wantedObjectiveName: string,
  remarks: readonly string[] = [],
): Conversion {
  const { model, objectiveName, notes } = portable(original, wantedObjectiveName, format);
  const [title] = legalNames([fileName.replace(/^.*[\\/]/s, '').split('.')[0] || 'model'], 'mps');
  const comments = [...remarks, ...notes]
    .map((note) => `${format === 'lp' ? '\\' : '*'} ${note.replace(/[^ -~]/g, '?')}\n`)
    .join('');
  const body =
    format === 'lp' ? writeLp(model, objectiveName) : writeMps(model, objectiveName, title);
  return { text: comments + body, notes: [...remarks, ...notes], columnNames: model.columnNames };
}

export function objectiveNameOf(reading: Reading): string {
  const declared = reading.declaredRows.indexOf(OBJECTIVE);
  return declared < 0 ? 'obj' : nameOfSymbol(reading, ~declared);
}
