import { type CodeAction, CodeActionKind, type Range } from 'vscode-languageserver';
import { hasErrors } from '../core/formats/reading';
import { moveVariable } from '../core/project/move-variable';
import { toProtocol } from './diagnostics';
import type { ModelFile } from './model-file';
import type { Severities } from './settings';

export const ACTION_KINDS = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite];

export function findCodeActions(
  file: ModelFile,
  range: Range,
  severities: Severities,
): CodeAction[] {
  return [...findQuickFixes(file, range, severities), ...findMoves(file, range)];
}

function findQuickFixes(file: ModelFile, range: Range, severities: Severities): CodeAction[] {
  const { start, end } = file.spanOf(range);
  return file.own.diagnostics
    .filter(
      (finding) =>
        finding.start <= end && finding.end >= start && severities[finding.code] !== 'off',
    )
    .flatMap(({ fixes = [], ...finding }) =>
      fixes.map((fix) => ({
        title: fix.title,
        kind: CodeActionKind.QuickFix,
        diagnostics: toProtocol(file, finding, severities),
        isPreferred: fixes.length === 1,
        edit: file.editOf([fix]),
      })),
    );
}

function findMoves(file: ModelFile, range: Range): CodeAction[] {
  const column = file.nameAt(range.start)?.symbol ?? -1;
  const move =
    column < 0 || hasErrors(file.reading)
      ? undefined
      : moveVariable(file.project, column, file.settingPatterns);
  if (move === undefined) return [];
  return [
    {
      title: move.title,
      kind: CodeActionKind.RefactorRewrite,
      edit: file.editOf([move], file.project.files[0].name),
    },
  ];
}
