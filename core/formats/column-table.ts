import { Float64List, Int32List } from '../model/growing-arrays';
import type { Model } from '../model/model';
import { type DiagnosticList, quote, type Span } from './diagnostics';
import { namesAt, NameTable } from './name-table';

export const ColumnFlag = {
  integer: 1,
  binary: 2,
  lowerGiven: 4,
  upperGiven: 8,
  semiContinuous: 16,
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
  ) {
    this.names = new NameTable(text);
  }

  get size(): number {
    return this.cost.length;
  }

  /** The column of this name; a new one is continuous, in [0, +inf), at no cost. */
  intern(start: number, end: number): number {
    const column = this.names.intern(start, end);
    if (column === this.size) {
      this.cost.push(0);
      this.lower.push(0);
      this.upper.push(Infinity);
      this.flags.push(0);
      this.boundStarts.push(start);
      this.boundEnds.push(end);
    }
    return column;
  }

  /** The column that a bound or a type is about. A new name here is most often a misspelling. */
  internDeclared(start: number, end: number): number {
    const known = this.size;
    const column = this.intern(start, end);
    if (column === known) {
      const message =
        `${this.quotedName(column)} is in no row and not in the objective, so this has no ` +
        'effect on the rest of the model. Check its spelling.';
      this.diagnostics.report('unused-variable', { start, end }, message);
    }
    return column;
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
      if (this.lower.items[column] > this.upper.items[column]) this.reportCrossedBounds(column);
    }
    return {
      columnNames: namesAt(this.text, this.names.positions()),
      cost: this.cost.toArray(),
      columnLower: this.lower.toArray(),
      columnUpper: this.upper.toArray(),
      isInteger,
    };
  }

  private reportCrossedBounds(column: number): void {
    const advice = this.has(column, ColumnFlag.lowerGiven)
      ? 'Correct one of them.'
      : 'The lower bound is 0 unless you set it: give it as -inf if the variable may be negative.';
    const message =
      `The lower bound of ${this.quotedName(column)}, ${this.lower.items[column]}, is above its ` +
      `upper bound, ${this.upper.items[column]}, so the model is infeasible. ${advice}`;
    this.diagnostics.report('crossed-bounds', this.boundSpan(column), message);
  }
}
