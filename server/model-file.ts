import type { Position, Range } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Span } from '../core/formats/diagnostics';
import { mentionAt, spanOfMention } from '../core/formats/mentions';
import type { Reading } from '../core/formats/reading';

/** A document with the reading of its present text: what every feature starts from. */
export class ModelFile {
  constructor(
    readonly document: TextDocument,
    readonly reading: Reading,
  ) {}

  rangeOf({ start, end }: Span): Range {
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.document.offsetAt(start), end: this.document.offsetAt(end) };
  }

  rangeOfMention(index: number): Range {
    return this.rangeOf(spanOfMention(this.reading.mentions, index));
  }

  /** The name at a position: its symbol, as in `Mentions`, and its range. */
  nameAt(position: Position): { symbol: number; range: Range } | undefined {
    const index = mentionAt(this.reading.mentions, this.document.offsetAt(position));
    return index < 0
      ? undefined
      : { symbol: this.reading.mentions.symbols[index], range: this.rangeOfMention(index) };
  }
}
