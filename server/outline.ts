import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import { formatCount } from '../core/formats/counts';
import type { ModelFile } from './model-file';
import { type Element, sectionsOf } from './sections';

const MOST_MEMBERS = 2000;
const KINDS = {
  section: SymbolKind.Namespace,
  row: SymbolKind.Function,
  column: SymbolKind.Variable,
};

export function findOutline(file: ModelFile): DocumentSymbol[] {
  const symbolOf = ({ kind, name, whole }: Element): DocumentSymbol => ({
    name: file.reading.text.slice(name.start, name.end),
    kind: KINDS[kind],
    range: file.rangeOf(whole),
    selectionRange: file.rangeOf(name),
  });
  return sectionsOf(file.reading, MOST_MEMBERS).map((section) => ({
    ...symbolOf(section),
    detail: section.isCut ? `the first ${formatCount(MOST_MEMBERS)}` : undefined,
    children: section.members.map(symbolOf),
  }));
}
