import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Severity } from '../core/formats/diagnostics';
import { formatOfDocument, readModel } from '../core/formats/read-model';

const PROTOCOL_SEVERITIES: Readonly<Record<Severity, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export function findDiagnostics(document: TextDocument): Diagnostic[] {
  const text = document.getText();
  // A new file is not yet a mistake.
  if (!/\S/.test(text)) return [];
  const format = formatOfDocument(document.languageId, document.uri) ?? 'lp';
  return readModel(text, format).diagnostics.map(({ start, end, severity, code, message }) => ({
    range: { start: document.positionAt(start), end: document.positionAt(end) },
    severity: PROTOCOL_SEVERITIES[severity],
    source: 'benders',
    code,
    message,
  }));
}
