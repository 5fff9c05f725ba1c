import { Float64List, Int32List } from '../model/growing-arrays';
import type { Model } from '../model/model';
import { type DiagnosticList, quote, type Span } from './diagnostics';
import { insertion } from './edits';
import { type MentionList, Role } from './mentions';
import { namesAt, NameTable } from './name-table';

export const ColumnFlag = {
  integer: 1,
  binary: 2,
  lowerGiven: 4,
  upperGiven: 8,
  semiContinuous: 16,
  /** So far it has only been given a bound or a type. */
  unused: 32,
  /** Declared by the MPS bound LI, after which all solvers agree that it has no upper bound. */
  openInteger: 64,
} as const;

type ModelColumns = Pick<
  Model,
  'columnNames' | 'cost' | 'columnLower' | 'columnUpper' | 'isInteger'
>;

/** The variables of a model while it is being read, in the order of their first mention. */
export class ColumnTable {
  readonly names: NameTable;
  readonly cost = new Float64List();
  readonly lower = new Float64List();
  readonly upper = new Float64List();
  private readonly flags = new Int32List();
  private readonly boundStarts = new Int32List();
  private readonly boundEnds = new Int32List();

  constructor(
    private readonly text: string,
    private readonly diagnostics: DiagnosticList,
    private readonly mentions: MentionList,
  ) {
    this.names = new NameTable(text);
  }

  get size(): number {
    return this.cost.length;
  }

  /** Notes a mention, and returns its column. A new one is continuous, in [0, +inf), at no cost. */
  mention(start: number, end: number, role: Role): number {
    const column = this.names.intern(start, end);
    if (column === this.size) {
      this.cost.push(0);
      this.lower.push(0);
      this.upper.push(Infinity);
      this.flags.push(role === Role.Declaration ? ColumnFlag.unused : 0);
      this.boundStarts.push(start);
      this.boundEnds.push(end);
    } else if (role !== Role.Declaration) {
      this.flags.items[column] &= ~ColumnFlag.unused;
    }
    this.mentions.add(start, end, column, role);
    return column;
  }

  /** For text that is not parsed, where only a known name can be told to be a variable. */
  mentionIfKnown(start: number, end: number): boolean {
    const isKnown = this.names.find(start, end) >= 0;
    if (isKnown) this.mention(start, end, Role.Other);
    return isKnown;
  }

  /** Whether setting these sides would change a bound that the text has already given. */
  wouldReplace(column: number, lower: number | undefined, upper: number | undefined): boolean {
    return (
      (lower !== undefined &&
        this.has(column, ColumnFlag.lowerGiven) &&
        lower !== this.lower.items[column]) ||
      (upper !== undefined &&
        this.has(column, ColumnFlag.upperGiven) &&
        upper !== this.upper.items[column])
    );
  }

  has(column: number, flag: number): boolean {
    return (this.flags.items[column] & flag) !== 0;
  }

  mark(column: number, flag: number): void {
    this.flags.items[column] |= flag;
  }

  setLower(column: number, value: number): void {
    this.lower.items[column] = value;
    this.mark(column, ColumnFlag.lowerGiven);
  }

  setUpper(column: number, value: number): void {
    this.upper.items[column] = value;
    this.mark(column, ColumnFlag.upperGiven);
  }

  /** Remembers the latest bound of a column, as the place for findings about its bounds. */
  setBoundSpan(column: number, start: number, end: number): void {
    this.boundStarts.items[column] = start;
    this.boundEnds.items[column] = end;
  }

  boundSpan(column: number): Span {
    return { start: this.boundStarts.items[column], end: this.boundEnds.items[column] };
  }

  quotedName(column: number): string {
    return quote(this.names.nameOf(column));
  }

  finish(): ModelColumns {
    const isInteger = new Uint8Array(this.size);
    for (let column = 0; column < this.size; column++) {
      if (this.has(column, ColumnFlag.integer)) isInteger[column] = 1;
      if (this.has(column, ColumnFlag.unused)) this.reportUnused(column);
      if (this.lower.items[column] > this.upper.items[column]) this.reportCrossedBounds(column);
    }
    this.checkEncoding();
    return {
      columnNames: namesAt(this.text, this.names.positions()),
      cost: this.cost.toArray(),
      columnLower: this.lower.toArray(),
      columnUpper: this.upper.toArray(),
      isInteger,
    };
  }

  /** A name that only has a bound or a type is most often a misspelling. */
  private reportUnused(column: number): void {
    const span = this.names.spanOf(column);
    const message = `${this.quotedName(column)} is used in no row or objective, so this has no effect.`;
    this.diagnostics.report('unused-variable', span, message, () =>
      this.names.guess(span, (other) => !this.has(other, ColumnFlag.unused)),
    );
  }

  private checkEncoding(): void {
    if (!this.text.includes('\uFFFD')) return;
    for (let column = 0; column < this.size; column++) {
      if (!this.names.nameOf(column).includes('\uFFFD')) continue;
      const message =
        'A letter of this name was lost in reading the file, so different names may have become one. Reopen the file with its own encoding, such as Windows 1252.';
      this.diagnostics.reportOnce('damaged-name', this.names.spanOf(column), message);
    }
  }

  private reportCrossedBounds(column: number): void {
    const advice = this.has(column, ColumnFlag.lowerGiven)
      ? 'Correct one of them.'
      : 'The lower bound is 0 unless you set it: give it as -inf if the variable may be negative.';
    const message =
      `The lower bound of ${this.quotedName(column)}, ${this.lower.items[column]}, is above its ` +
      `upper bound, ${this.upper.items[column]}, so ${this.has(column, ColumnFlag.semiContinuous) ? 'it can only be 0' : 'the model is infeasible'}. ${advice}`;
    const span = this.boundSpan(column);
    const canOpen =
      !this.has(column, ColumnFlag.lowerGiven | ColumnFlag.binary) &&
      this.text.startsWith(this.names.nameOf(column), span.start);
    this.diagnostics.report('crossed-bounds', span, message, () => ({
      fixes: canOpen
        ? [insertion(span.start, '-inf <= ', 'Remove the lower bound with "-inf <="')]
        : [],
    }));
  }
}
