import {
  type Details,
  type Diagnostic,
  type DiagnosticCode,
  DiagnosticList,
  type Span,
} from '../formats/diagnostics';
import { termAt } from '../formats/lp/written-term';
import { firstMentionFrom, mentionsOf, Role, spanOfMention } from '../formats/mentions';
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

  /** The row's name, or the whole row if it has none. */
  row(row: number): Span {
    const { rowPositions, rowEnds } = this.reading;
    const start = rowPositions.starts[row];
    return { start, end: rowPositions.ends[row] > start ? rowPositions.ends[row] : rowEnds[row] };
  }

  column(column: number): Span {
    const { starts, ends } = this.reading.columnPositions;
    return { start: starts[column], end: ends[column] };
  }

  /** Where a column is given its bounds or its type. */
  declarations(column: number): Span[] {
    const { mentions } = this.reading;
    return mentionsOf(mentions, column)
      .filter((index) => mentions.roles[index] === Number(Role.Declaration))
      .map((index) => spanOfMention(mentions, index));
  }

  /** The number, without its sign, that gives a column's entry in a row; nothing if no single one does. */
  coefficient(row: number, column: number, value: number): Span | undefined {
    const span =
      this.reading.format === 'lp' ? this.numberInLp(row, column) : this.numberInMps(row, column);
    return span && Number(this.reading.text.slice(span.start, span.end)) === Math.abs(value)
      ? span
      : undefined;
  }

  private numberInLp(row: number, column: number): Span | undefined {
    const { mentions, rowPositions, rowEnds, text } = this.reading;
    for (
      let index = firstMentionFrom(mentions, rowPositions.starts[row] + 1);
      mentions.starts[index] < rowEnds[row];
      index++
    ) {
      if (mentions.symbols[index] === column)
        return termAt(text, spanOfMention(mentions, index)).number;
    }
    return undefined;
  }

  private numberInMps(row: number, column: number): Span | undefined {
    const { mentions, columnPositions, declaredRows, text } = this.reading;
    for (
      let index = firstMentionFrom(mentions, columnPositions.ends[column]);
      index < mentions.symbols.length;
      index++
    ) {
      const symbol = mentions.symbols[index];
      if (symbol >= 0 && symbol !== column) break;
      if (symbol >= 0 || declaredRows[~symbol] !== row) continue;
      const number = /\s+[+-]?(\S+)/y;
      number.lastIndex = mentions.ends[index];
      const digits = number.exec(text)?.[1] ?? '';
      return { start: number.lastIndex - digits.length, end: number.lastIndex };
    }
    return undefined;
  }
}
