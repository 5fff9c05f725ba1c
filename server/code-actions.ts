import { type CodeAction, CodeActionKind, type Range } from 'vscode-languageserver';
import { type Severities, toProtocol } from './diagnostics';
import type { ModelFile } from './model-file';

export function findQuickFixes(
  file: ModelFile,
  range: Range,
  severities: Severities,
): CodeAction[] {
  const { start, end } = file.spanOf(range);
  return file.reading.diagnostics
    .filter(
      (finding) =>
        finding.start <= end && finding.end >= start && severities[finding.code] !== 'off',
    )
    .flatMap(({ fixes = [], ...finding }) =>
      fixes.map(({ title, edits }) => ({
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: toProtocol(file, finding, severities),
        isPreferred: fixes.length === 1,
        edit: {
          changes: {
            [file.document.uri]: edits.map((edit) => ({
              range: file.rangeOf(edit),
              newText: edit.text,
            })),
          },
        },
      })),
    );
}
