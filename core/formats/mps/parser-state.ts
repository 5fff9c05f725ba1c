import type { Sense } from '../../model/model';
import { ColumnTable } from '../column-table';
import {
  type Describe,
  type DiagnosticCode,
  DiagnosticList,
  quote,
  type Span,
} from '../diagnostics';
import { commaFixes, replacement } from '../edits';
import { MentionList, type Role } from '../mentions';
import { asBound, NumberScanner } from '../numbers';
import type { ReadOptions } from '../reading';
import { type Layout, LineScanner } from './line-scanner';
import { RowTable } from './row-table';

const FORTRAN_NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)d[+-]?\d+$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;
const LONGEST_UNUSUAL_NUMBER = 64;

/** What the sections of an MPS file share: the current line, the model so far and the findings. */
export class ParserState {
  readonly diagnostics = new DiagnosticList();
  readonly mentions: MentionList;
  readonly line: LineScanner;
  readonly columns: ColumnTable;
  readonly rows: RowTable;
  sense: Sense | undefined;
  private readonly numbers = new NumberScanner();
  readonly chosenSets = new Map<string, string>();

  constructor(
    readonly text: string,
    layout: Layout,
    options: ReadOptions,
  ) {
    this.mentions = new MentionList(!options.isForSolving);
    this.line = new LineScanner(text, layout);
    this.columns = new ColumnTable(text, this.diagnostics, this.mentions);
    this.rows = new RowTable(text);
  }

  report(code: DiagnosticCode, field: number, message: string, describe?: Describe): void {
    this.diagnostics.report(code, this.line.fieldSpan(field), message, describe);
  }

  reportFieldCount(form: string, span: Span = this.line.span): void {
    this.diagnostics.report('wrong-field-count', span, `Write this line as ${form}.`);
  }

  /** The row named in a field, or -1 after reporting that there is none. */
  rowAt(field: number, role: Role): number {
    const { line } = this;
    const row = this.rows.names.find(line.starts[field], line.ends[field]);
    if (row < 0) {
      const message = `There is no row ${quote(line.field(field))}. Check its spelling, or declare it under ROWS.`;
      this.report('unknown-row', field, message, () =>
        this.rows.names.guess(line.fieldSpan(field)),
      );
    } else {
      this.mentions.add(line.starts[field], line.ends[field], ~row, role);
    }
    return row;
  }

  readonly isRowName = (field: number): boolean =>
    this.rows.names.find(this.line.starts[field], this.line.ends[field]) >= 0;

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

  /** A file may hold several sets of right-hand sides, ranges or bounds. Only the first counts. */
  isInFirstSet(section: string, field: number): boolean {
    const { line } = this;
    const chosen = this.chosenSets.get(section);
    if (chosen === undefined) {
      this.chosenSets.set(section, line.field(field));
      return true;
    }
    const length = line.ends[field] - line.starts[field];
    if (length === chosen.length && this.text.startsWith(chosen, line.starts[field])) return true;
    const message =
      `This line is left out: only the first ${section} set, ${quote(chosen)}, is part of the ` +
      'model here, but HiGHS would merge the sets. Use that name if the line should count.';
    this.report('ignored-set', field, message);
    return false;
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
