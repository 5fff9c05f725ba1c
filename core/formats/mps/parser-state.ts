import type { Sense } from '../../model/model';
import { ColumnTable } from '../column-table';
import { type DiagnosticCode, DiagnosticList, quote, type Span } from '../diagnostics';
import { NumberScanner } from '../numbers';
import { type Layout, LineScanner } from './line-scanner';
import { RowTable } from './row-table';

const FORTRAN_NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)d[+-]?\d+$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;
const LONGEST_UNUSUAL_NUMBER = 64;

/** What the sections of an MPS file share: the current line, the model so far and the findings. */
export class ParserState {
  readonly diagnostics = new DiagnosticList();
  readonly line: LineScanner;
  readonly columns: ColumnTable;
  readonly rows: RowTable;
  sense: Sense | undefined;
  private readonly numbers = new NumberScanner();
  private readonly chosenSets = new Map<string, string>();

  constructor(
    readonly text: string,
    layout: Layout,
  ) {
    this.line = new LineScanner(text, layout);
    this.columns = new ColumnTable(text, this.diagnostics);
    this.rows = new RowTable(text);
  }

  report(code: DiagnosticCode, field: number, message: string): void {
    this.diagnostics.report(code, this.line.fieldSpan(field), message);
  }

  reportFieldCount(form: string, span: Span = this.line.span): void {
    this.diagnostics.report('wrong-field-count', span, `Write this line as ${form}.`);
  }

  /** The row named in a field, or -1 after reporting that there is none. */
  rowAt(field: number): number {
    const { line } = this;
    const row = this.rows.names.find(line.starts[field], line.ends[field]);
    if (row < 0) {
      const message = `There is no row ${quote(line.field(field))}. Check its spelling, or declare it under ROWS.`;
      this.report('unknown-row', field, message);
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
      'model. Use that name if the line should count.';
    this.report('ignored-set', field, message);
    return false;
  }

  private unusualNumberAt(field: number): number {
    const word = this.line.field(field);
    if (INFINITY.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
    if (word.length <= LONGEST_UNUSUAL_NUMBER && FORTRAN_NUMBER.test(word)) {
      const message = 'Write the exponent with "E": GLPK and CBC do not read "D".';
      this.diagnostics.reportOnce('unportable-syntax', this.line.fieldSpan(field), message);
      return Number(word.replace(/d/i, 'e'));
    }
    let advice = 'Write a decimal number, such as 2.5 or -1e3.';
    if (/\d,\d/.test(word))
      advice = 'Write a decimal point, with no decimal comma and no separator of thousands.';
    else if (/^[−–—]/.test(word)) advice = 'Replace its typeset minus sign with "-".';
    this.report('invalid-number', field, `${quote(word)} is not a number. ${advice}`);
    return NaN;
  }
}
