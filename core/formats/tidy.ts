import { haveSameNumbers } from '../model/same-model';
import { isSameArray } from '../model/sparse-matrix';
import { lineBreakOf } from './edits';
import { tidyLp } from './lp/tidy-lp';
import { tidyMps } from './mps/tidy-mps';
import { readModel } from './read-model';
import { hasAmbiguousNames, hasErrors, type Reading } from './reading';

/**
 * The text laid out neatly, with its comments and its model kept. Nothing for a text with
 * errors, or with a word whose meaning the spacing would settle unasked.
 */
export function tidy(reading: Reading): string | undefined {
  if (reading.format === 'nl' || hasErrors(reading) || hasAmbiguousNames(reading)) return undefined;
  const lineBreak = lineBreakOf(reading.text);
  const text =
    (reading.format === 'lp' ? tidyLp(reading) : tidyMps(reading)).join(lineBreak) + lineBreak;
  const after = rereadIfSame(reading, text);
  const keepsNames =
    after &&
    isSameArray(after.model.columnNames, reading.model.columnNames) &&
    isSameArray(after.model.rowNames, reading.model.rowNames);
  return keepsNames ? text : undefined;
}

/** The safety net under every rewrite: the reading of the new text, if only names and layout differ. */
export function rereadIfSame(before: Reading, text: string): Reading | undefined {
  const after = readModel(text, before.format);
  const isSame =
    !hasErrors(after) &&
    haveSameNumbers(after.model, before.model) &&
    isSameArray(after.mentions.symbols, before.mentions.symbols);
  return isSame ? after : undefined;
}
