import {
  type Describe,
  type DiagnosticCode,
  DiagnosticList,
  quote,
  type Span,
} from '../diagnostics';
import { commaFixes, replacement } from '../edits';
import { asBound, NumberScanner } from '../numbers';
import { type Layout, LineScanner } from './line-scanner';

const FORTRAN_NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)d[+-]?\d+$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;
const LONGEST_UNUSUAL_NUMBER = 64;

/** The current line of a file in the style of MPS: its numbers, and what is wrong with its fields. */
export class FieldReader {
  readonly diagnostics = new DiagnosticList();
  readonly line: LineScanner;
  private readonly numbers = new NumberScanner();

  constructor(
    readonly text: string,
    layout: Layout,
  ) {
    this.line = new LineScanner(text, layout);
  }

  report(code: DiagnosticCode, field: number, message: string, describe?: Describe): void {
    this.diagnostics.report(code, this.line.fieldSpan(field), message, describe);
  }

  reportFieldCount(form: string, span: Span = this.line.span): void {
    this.diagnostics.report('wrong-field-count', span, `Write this line as ${form}.`);
  }

  /** The number in a field, or NaN after reporting that there is none. */
  numberAt(field: number): number {
    const { line, text } = this;
    const isNegative = line.startsWith(field, '-');
    const start = line.starts[field] + (isNegative || line.startsWith(field, '+') ? 1 : 0);
    const end = this.numbers.scan(text, start);
    if (end === start || end !== line.ends[field]) return this.unusualNumberAt(field);
    return isNegative ? -this.numbers.value : this.numbers.value;
  }

  /** The bound or right-hand side in a field, or NaN after reporting that there is none. */
  boundAt(field: number): number {
    const written = this.numberAt(field);
    const value = asBound(written);
    if (value !== written && Number.isFinite(written) && written !== 0) {
      const message =
        'This is infinite here and in HiGHS, but GLPK takes it as written, and so does CBC up to 1e25.';
      this.diagnostics.reportOnce('huge-bound', this.line.fieldSpan(field), message);
    }
    return value;
  }

  private unusualNumberAt(field: number): number {
    const word = this.line.field(field);
    if (INFINITY.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
    const span = this.line.fieldSpan(field);
    const isShort = word.length <= LONGEST_UNUSUAL_NUMBER;
    if (isShort && FORTRAN_NUMBER.test(word)) {
      const plain = word.replace(/d/i, 'E');
      const message = 'Write the exponent with "E": GLPK and CBC do not read "D".';
      this.diagnostics.reportOnce('unportable-syntax', span, message, () => ({
        fixes: [replacement(span, plain)],
      }));
      return Number(plain);
    }
    let advice = 'Write a decimal number, such as 2.5 or -1e3.';
    let fixes = isShort ? commaFixes(word, span) : [];
    if (/\d,\d/.test(word)) {
      advice =
        'Write a decimal point, with no decimal comma and no separator of thousands: HiGHS would silently stop at the comma.';
    } else if (/^[−–—]/.test(word)) {
      advice = 'Replace its typeset minus sign with "-".';
      fixes = [replacement(span, `-${word.slice(1)}`)];
    }
    this.report('invalid-number', field, `${quote(word)} is not a number. ${advice}`, () => ({
      fixes,
    }));
    return NaN;
  }
}
