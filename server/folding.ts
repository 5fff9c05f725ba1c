import type { FoldingRange } from 'vscode-languageserver';
import type { ModelFile } from './model-file';
import { sectionsOf } from './sections';

/** Editors show about 5000 folds at most. */
const MOST_MEMBERS = 2000;

/** Each section, each LP row of several lines, and each MPS column of several lines. */
export function findFoldingRanges(file: ModelFile): FoldingRange[] {
  return sectionsOf(file.reading, MOST_MEMBERS)
    .flatMap((section) => [section, ...section.members])
    .map(({ whole }) => file.rangeOf(whole))
    .filter(({ start, end }) => end.line > start.line)
    .map(({ start, end }) => ({ startLine: start.line, endLine: end.line }));
}
