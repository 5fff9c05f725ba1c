import { countLeading } from '../model/binary-search';
import { Int32List } from '../model/growing-arrays';
import type { Span } from './diagnostics';

export const enum Role {
  /** Goes with a coefficient: a variable in an LP sum, or a row in a line of COLUMNS. */
  Entry,
  /** Brings the name in: a row's label, or the first field of a line of COLUMNS. */
  Definition,
  /** A bound or a type, or a row's right-hand side or range. */
  Declaration,
  Other,
}

/** Every place where a name is written, in the order of the text. */
export interface Mentions {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** A column's number, or `~n` for the declared row number n. */
  readonly symbols: Int32Array;
  readonly roles: Int32Array;
}

export class MentionList {
  readonly symbols = new Int32List();
  private readonly starts = new Int32List();
  private readonly ends = new Int32List();
  private readonly roles = new Int32List();

  /** A solve needs no mentions, and saves their time and memory. */
  constructor(private readonly isWanted: boolean) {}

  add(start: number, end: number, symbol: number, role: Role): void {
    if (!this.isWanted) return;
    this.starts.push(start);
    this.ends.push(end);
    this.symbols.push(symbol);
    this.roles.push(role);
  }

  /** The mentions of a symbol that start within a stretch of the text, the latest first. */
  between(symbol: number, from: number, to: number, most: number): Span[] {
    const found: Span[] = [];
    for (let index = this.starts.length - 1; index >= 0 && found.length < most; index--) {
      const start = this.starts.items[index];
      if (start < from) break;
      if (start < to && this.symbols.items[index] === symbol)
        found.push({ start, end: this.ends.items[index] });
    }
    return found;
  }

  /** Views of the lists, not copies: they are the largest thing that a reader makes. */
  finish(): Mentions {
    const view = ({ items, length }: Int32List): Int32Array => items.subarray(0, length);
    return {
      starts: view(this.starts),
      ends: view(this.ends),
      symbols: view(this.symbols),
      roles: view(this.roles),
    };
  }
}

/** The first mention that ends at or after `offset`; their count if there is none. */
export function firstMentionFrom({ ends }: Mentions, offset: number): number {
  return countLeading(ends.length, (index) => ends[index] < offset);
}

/** The mention that touches `offset`, or -1. */
export function mentionAt(mentions: Mentions, offset: number): number {
  const index = firstMentionFrom(mentions, offset);
  return index < mentions.starts.length && mentions.starts[index] <= offset ? index : -1;
}

export function spanOfMention({ starts, ends }: Mentions, index: number): Span {
  return { start: starts[index], end: ends[index] };
}

export function mentionsOf({ symbols }: Mentions, symbol: number, most = Infinity): number[] {
  const found = [];
  for (
    let index = symbols.indexOf(symbol);
    index >= 0 && found.length < most;
    index = symbols.indexOf(symbol, index + 1)
  ) {
    found.push(index);
  }
  return found;
}
