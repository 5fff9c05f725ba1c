import { TOLERANCES } from '../model/tolerances';
import { codeAt, isDigit } from './characters';

const PERIOD = 0x2e;
const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;
const LOWER_CASE_E = 0x65;
const LOWER_CASE_BIT = 0x20;

/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Reads decimal numbers straight from the text, without making a string for each. */
export class NumberScanner {
  value = 0;

  /**
   * number = (digits ["." [digits]] | "." digits) [("e" | "E") ["+" | "-"] digits]
   *
   * Sets `value` and returns the offset after the number, or `start` where there is none.
   */
  scan(text: string, start: number): number {
    let offset = start;
    let mantissa = 0;
    let exponent = 0;
    let code = codeAt(text, offset);
    for (; isDigit(code); code = codeAt(text, ++offset)) mantissa = mantissa * 10 + (code - ZERO);
    if (code === PERIOD) {
      if (offset === start && !isDigit(codeAt(text, offset + 1))) return start;
      for (code = codeAt(text, ++offset); isDigit(code); code = codeAt(text, ++offset)) {
        mantissa = mantissa * 10 + (code - ZERO);
        exponent--;
      }
    }
    if (offset === start) return start;

    if ((code | LOWER_CASE_BIT) === LOWER_CASE_E) {
      const sign = codeAt(text, offset + 1);
      let digit = offset + (sign === PLUS || sign === MINUS ? 2 : 1);
      let written = 0;
      for (; isDigit(codeAt(text, digit)); offset = ++digit) {
        written = written * 10 + (text.charCodeAt(digit) - ZERO);
      }
      exponent += sign === MINUS ? -written : written;
    }

    // One operation on two exact doubles is correctly rounded; anything else needs the full parser.
    if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(exponent) >= EXACT_POWERS.length) {
      this.value = Number(text.slice(start, offset));
    } else {
      this.value =
        exponent < 0 ? mantissa / EXACT_POWERS[-exponent] : mantissa * EXACT_POWERS[exponent];
    }
    return offset;
  }
}

/** A bound or right-hand side as solvers take it: huge is infinite, and there is no negative zero. */
export function asBound(value: number): number {
  return Math.abs(value) >= TOLERANCES.infiniteBound ? value * Infinity : value + 0;
}

/** Why `value` cannot be a cost or a matrix entry, or nothing if it can. */
export function coefficientFault(value: number, isCost: boolean): string | undefined {
  const limit = isCost ? TOLERANCES.infiniteBound : TOLERANCES.largestCoefficient;
  if (Math.abs(value) < limit) return undefined;
  return (
    `This coefficient is too large to compute with: it must be below ${limit.toExponential()}. ` +
    'Use larger units, or a smaller big-M.'
  );
}
