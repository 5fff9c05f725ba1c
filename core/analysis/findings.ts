import {
  type Details,
  type Diagnostic,
  type DiagnosticCode,
  DiagnosticList,
  type Span,
} from '../formats/diagnostics';
import { termAt } from '../formats/lp/written-term';
import { declarationsOf, spanOfColumn, spanOfEntry, spanOfRow } from '../formats/places';
import type { Reading } from '../formats/reading';

/** A generated model repeats a habit in every row, and a few examples show it. */
const MOST_OF_A_CODE = 20;

export interface Finding extends Details {
  readonly span: Span;
  readonly message: string;
}

/** Collects findings about a model, and finds their places in its text. */
export class Findings {
  private readonly list = new DiagnosticList(MOST_OF_A_CODE);

  constructor(readonly reading: Reading) {}

  /** Finding a place can mean a search, so `describe` is called only if the finding is listed. */
  report(code: DiagnosticCode, describe: () => Finding): void {
    const { span, message, ...details } = this.list.isFull(code)
      ? { span: { start: 0, end: 0 }, message: '' }
      : describe();
    this.list.report(code, span, message, () => details);
  }

  toArray(): Diagnostic[] {
    return this.list.toArray();
  }

  row(row: number): Span {
    return spanOfRow(this.reading, row);
  }

  column(column: number): Span {
    return spanOfColumn(this.reading, column);
  }

  declarations(column: number): Span[] {
    return declarationsOf(this.reading, column);
  }

  /** The number, without its sign, that gives a column's entry in a row; nothing if no single one does. */
  coefficient(row: number, column: number, value: number): Span | undefined {
    const { text, format } = this.reading;
    const name = spanOfEntry(this.reading, row, column);
    const span = name && (format === 'lp' ? termAt(text, name).number : numberAfter(text, name));
    return span && Number(text.slice(span.start, span.end)) === Math.abs(value) ? span : undefined;
  }
}

function numberAfter(text: string, name: Span): Span {
  const number = /\s+[+-]?(\S+)/y;
  number.lastIndex = name.end;
  const digits = number.exec(text)?.[1] ?? '';
  return { start: number.lastIndex - digits.length, end: number.lastIndex };
}
