import { Float64List, Int32List } from '../../model/growing-arrays';
import { quote, type Span, START_OF_FILE } from '../diagnostics';
import type { NamePositions } from '../name-table';
import { asBound, coefficientFault } from '../numbers';
import { type Affine, Expressions, nonlinear } from './expressions';
import { NlFault, type NlHeader } from './header';
import { indexBelow, type NlInput } from './input';

export interface Sides {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The lines that give them. */
  readonly positions: NamePositions;
}

export interface Suffix {
  readonly span: Span;
  /** 0 where none is given. */
  readonly values: Float64Array;
}

const SUFFIX_OWNERS = ['a variable', 'a row', 'an objective', 'the problem'];
const REAL_SUFFIX = 4;
/** Those of variables that say something about the model. */
const USED_SUFFIXES = ['benders', 'sosno', 'ref'];

/** What the segments of an `.nl` file say. The first objective is the row after the last, and any others follow it. */
export class Segments {
  readonly entries = { rows: new Int32List(), columns: new Int32List(), values: new Float64List() };
  readonly constants: Float64Array;
  readonly suffixes = new Map<string, Suffix>();
  readonly sides: Partial<Record<'r' | 'b', Sides>> = {};
  isMaximizing = false;
  private readonly expressions: Expressions;
  private readonly seen: Record<'expression' | 'linear', Uint8Array>;
  private readonly counts = { J: 0, G: 0 };

  /** `titleOf` names a row or an objective in a message. */
  constructor(
    private readonly input: NlInput,
    private readonly header: NlHeader,
    private readonly titleOf: (row: number) => string,
  ) {
    const size = header.rows + Math.max(1, header.objectives);
    this.constants = new Float64Array(size);
    this.seen = { expression: new Uint8Array(size), linear: new Uint8Array(size) };
    this.expressions = new Expressions(input, header);
  }

  /** Throws `NlFault`. The format has no last line, so only its counts show that a file is whole. */
  read(): this {
    const { input, header, counts, sides } = this;
    while (input.hasRecord()) this.parseSegment(input.key());
    const isWhole =
      counts.J === header.nonzeros &&
      counts.G === header.objectiveNonzeros &&
      (sides.r !== undefined || header.rows === 0) &&
      (sides.b !== undefined || header.columns === 0) &&
      !this.seen.expression.subarray(header.rows, header.rows + header.objectives).includes(0);
    if (isWhole) return this;
    const message =
      'The segments do not hold what the header counts, so the file may have been cut short.';
    throw new NlFault('missing-section', message, START_OF_FILE);
  }

  private parseSegment(key: string): void {
    const { input, header } = this;
    switch (key) {
      case 'C':
        return this.parseExpression(this.rowAt(key, 'expression'));
      case 'O': {
        const row = this.rowAt(key, 'expression');
        const isMaximizing = indexBelow(input, 2, 'a sense') === 1;
        if (row === header.rows) this.isMaximizing = isMaximizing;
        return this.parseExpression(row);
      }
      case 'J':
      case 'G':
        return this.parseLinearPart(key);
      case 'r':
      case 'b':
        return this.parseSides(key);
      case 'V':
        return this.expressions.define();
      case 'S':
        return this.parseSuffix();
      case 'x':
      case 'd':
        return this.repeat(() => (input.integer(), input.real()));
      case 'k':
      case 'K':
        return this.repeat(() => input.integer());
      case 'F':
        throw nonlinear('The model is nonlinear: it imports a function');
      case 'L':
        throw nonlinear('The model has a logical constraint');
      default:
        throw new NlFault(
          'unknown-section',
          `No segment of an .nl file starts with ${quote(key)}.`,
        );
    }
  }

  private rowAt(key: string, part: keyof Segments['seen']): number {
    const { input, header } = this;
    const row = 'CJ'.includes(key)
      ? indexBelow(input, header.rows, 'a row')
      : header.rows + indexBelow(input, header.objectives, 'an objective');
    if (this.seen[part][row])
      throw new NlFault('duplicate-entry', `${this.titleOf(row)} has a segment ${key} already.`);
    this.seen[part][row] = 1;
    return row;
  }

  private parseExpression(row: number): void {
    const { constant, terms }: Affine = this.expressions.read(this.titleOf(row));
    this.constants[row] = checked(constant, true);
    for (const [column, value] of terms) this.addEntry(row, column, value);
  }

  /** linear-part = ("J" | "G") index count {variable coefficient} */
  private parseLinearPart(key: 'J' | 'G'): void {
    const { input, header } = this;
    const row = this.rowAt(key, 'linear');
    this.repeat(() => {
      this.addEntry(row, indexBelow(input, header.columns, 'a variable'), input.real());
      this.counts[key]++;
    });
  }

  private addEntry(row: number, column: number, value: number): void {
    this.entries.rows.push(row);
    this.entries.columns.push(column);
    this.entries.values.push(checked(value, row >= this.header.rows));
  }

  /** sides = ("r" | "b") {"0" lower upper | "1" upper | "2" lower | "3" | "4" value} */
  private parseSides(key: 'r' | 'b'): void {
    const { input, header } = this;
    if (this.sides[key]) throw new NlFault('duplicate-entry', `There is a segment ${key} already.`);
    const count = key === 'r' ? header.rows : header.columns;
    const [lower, upper] = [new Float64Array(count), new Float64Array(count)];
    const positions = { starts: new Int32Array(count), ends: new Int32Array(count) };
    for (let at = 0; at < count; at++) {
      const kind = input.key();
      if (kind === '5' && key === 'r')
        throw nonlinear(`${this.titleOf(at)} is a complementarity condition`);
      if (!'01234'.includes(kind))
        throw new NlFault(
          'invalid-bound',
          `The segment ${key} needs ${count} lines, which start with 0 to 4.`,
        );
      lower[at] = '024'.includes(kind) ? asBound(input.real()) : -Infinity;
      upper[at] = kind === '4' ? lower[at] : '01'.includes(kind) ? asBound(input.real()) : Infinity;
      if (
        lower[at] === Infinity ||
        upper[at] === -Infinity ||
        (key === 'r' && lower[at] > upper[at])
      )
        throw new NlFault('invalid-bound', 'No finite value lies between these sides.');
      ({ start: positions.starts[at], end: positions.ends[at] } = input.span);
    }
    this.sides[key] = { lower, upper, positions };
  }

  /** suffix = "S" kind count name {index value} */
  private parseSuffix(): void {
    const { input, header } = this;
    const [kind, count, name] = [input.integer(), input.integer(), input.word()];
    const owner = kind & 3;
    const isUsed = owner === 0 && USED_SUFFIXES.includes(name);
    if (isUsed && this.suffixes.has(name))
      throw new NlFault('duplicate-entry', `There is a suffix ${name} already.`);
    const values = new Float64Array(isUsed ? header.columns : 0);
    if (isUsed) this.suffixes.set(name, { span: input.span, values });
    const limit = [header.columns, header.rows, header.objectives, 1][owner];
    this.repeat(() => {
      const index = indexBelow(input, limit, SUFFIX_OWNERS[owner]);
      const value = kind & REAL_SUFFIX ? input.real() : input.integer();
      if (isUsed) values[index] = value;
    }, count);
  }

  private repeat(parseRecord: () => unknown, count = this.input.integer()): void {
    for (let record = 0; record < count; record++) {
      this.input.startRecord();
      parseRecord();
    }
  }
}

function checked(value: number, isCost: boolean): number {
  const fault = coefficientFault(value, isCost);
  if (fault === undefined) return value;
  throw new NlFault('number-too-large', fault);
}
