import type { Span } from '../diagnostics';

const LONGEST_PREFIX = 80;
const PREFIX = /([+-][ \t]*)?((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)?[ \t]*$/i;

export interface WrittenTerm {
  /** From the sign, or what comes first, to the end of the name. */
  readonly whole: Span;
  /** Absent where the coefficient is 1 by default. */
  readonly number: Span | undefined;
  readonly value: number;
}

/** The term whose variable is at `name`, as far as it is on that line. */
export function termAt(text: string, name: Span): WrittenTerm {
  const from = Math.max(0, name.start - LONGEST_PREFIX);
  const {
    index,
    1: sign = '',
    2: digits,
  } = PREFIX.exec(text.slice(from, name.start)) as RegExpExecArray;
  const start = sign === '' && digits === undefined ? name.start : from + index;
  const numberStart = start + sign.length;
  return {
    whole: { start, end: name.end },
    number:
      digits === undefined ? undefined : { start: numberStart, end: numberStart + digits.length },
    value: (sign.startsWith('-') ? -1 : 1) * Number(digits ?? 1),
  };
}
