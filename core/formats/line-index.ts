import { countLeading } from '../model/binary-search';
import { Int32List } from '../model/growing-arrays';
import type { Diagnostic, DiagnosticCode, Severity } from './diagnostics';

/** A diagnostic with its place in lines and columns, both counted from 1. */
export interface LocatedDiagnostic {
  /** Present if it is in another file than the one that was asked for. */
  readonly file?: string;
  readonly severity: Severity;
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function locate(text: string, diagnostics: readonly Diagnostic[]): LocatedDiagnostic[] {
  const lastOffset = diagnostics.reduce((last, { end }) => Math.max(last, end), 0);
  const lineStarts = findLineStarts(text, lastOffset);
  return diagnostics.map(({ severity, code, message, start, end }) => {
    const line = lineAt(lineStarts, start);
    const endLine = lineAt(lineStarts, end);
    return {
      severity,
      code,
      message,
      line: line + 1,
      column: start - lineStarts[line] + 1,
      endLine: endLine + 1,
      endColumn: end - lineStarts[endLine] + 1,
    };
  });
}

export function formatDiagnostic(file: string, diagnostic: LocatedDiagnostic): string {
  const { line, column, severity, code, message } = diagnostic;
  return `${diagnostic.file ?? file}:${line}:${column}: ${severity} ${code}: ${message}`;
}

function findLineStarts(text: string, lastOffset: number): Int32Array {
  const starts = new Int32List();
  starts.push(0);
  const lineBreak = /\r\n?|\n/g;
  while (lineBreak.test(text) && lineBreak.lastIndex <= lastOffset)
    starts.push(lineBreak.lastIndex);
  return starts.toArray();
}

function lineAt(lineStarts: Int32Array, offset: number): number {
  return countLeading(lineStarts.length, (line) => lineStarts[line] <= offset) - 1;
}
