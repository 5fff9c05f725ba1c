import { quote, type Span } from '../diagnostics';
import { asBound, coefficientFault } from '../numbers';
import { NOT_IN_MODEL, OBJECTIVE } from '../reading';
import type { CoreNumbers } from './core-numbers';
import type { Stages } from './read-time';
import type { SmpsReader } from './smps-reader';

/** How a value of the stoch file combines with the core's. */
export interface Combination {
  readonly combine: (core: number, given: number) => number;
  /** How fast the result grows with what is given. */
  readonly rate: (core: number) => number;
}

export const REPLACE: Combination = { combine: (_, given) => given, rate: () => 1 };
export const COMBINATIONS = new Map<string, Combination>([
  ['REPLACE', REPLACE],
  ['ADD', { combine: (core, given) => core + given, rate: () => 1 }],
  ['MULTIPLY', { combine: (core, given) => core * given, rate: (core) => core }],
]);

/** A slot of the core with its value in one outcome. */
export interface Change {
  readonly slot: number;
  readonly value: number;
  readonly span: Span;
  /** That of its row or column. */
  readonly stage: number;
  /** A cost may become known after its stage, and then counts with its mean. */
  readonly isCost: boolean;
}

type Value = Pick<Change, 'slot' | 'value' | 'span'>;

type Side = 'Lower' | 'Upper';

const SIDES_OF_BOUND = new Map<string, readonly Side[]>([
  ['LO', ['Lower']],
  ['UP', ['Upper']],
  ['FX', ['Lower', 'Upper']],
]);
/** For files that call the right-hand side otherwise than their core does. */
const USUAL_RHS_NAME = /^(?:rhs.*|right)$/i;

/** Turns the entries on a line of a stoch file into changes of the core's numbers. */
export class RandomEntries {
  combination = REPLACE;

  constructor(
    private readonly reader: SmpsReader,
    private readonly numbers: CoreNumbers,
    private readonly stages: Stages | undefined,
  ) {}

  /** Whether the line starts with a column and a row, even if that column is called like a keyword. */
  get startsWithEntry(): boolean {
    const { line, names } = this.reader;
    return (
      line.count > 2 &&
      names.column(line.field(0)) !== undefined &&
      names.row(line.field(1)) !== undefined
    );
  }

  /**
   * entry = (column | rhs-set) row number | ("LO" | "UP" | "FX") [set] column number
   *
   * The field that holds the entry's number.
   */
  get valueField(): number {
    const { line, names } = this.reader;
    const hasSet =
      this.boundSides &&
      line.count > 3 &&
      (names.column(line.field(2)) !== undefined || names.column(line.field(1)) === undefined);
    return hasSet ? 3 : 2;
  }

  get boundSides(): readonly Side[] | undefined {
    return this.startsWithEntry
      ? undefined
      : SIDES_OF_BOUND.get(this.reader.line.field(0).toUpperCase());
  }

  /** The changes of the entries whose numbers are in these fields; nothing after reporting a fault. */
  parse(valueFields: readonly number[]): Change[] | undefined {
    const { reader } = this;
    const sides = this.boundSides;
    if (sides) return this.parseBound(sides, valueFields[0]);
    const column = this.isRightHandSide() ? 'rhs' : this.columnAt(0);
    const changes = valueFields.map((field) => {
      const row = reader.nameAt('row', field - 1);
      if (row === undefined || column === undefined) return undefined;
      if (row === NOT_IN_MODEL) {
        reader.report(
          'free-row',
          field - 1,
          'This row is not the objective and limits nothing, so this value has no effect.',
        );
        return [];
      }
      return column === 'rhs'
        ? this.parseRightHandSide(row, field)
        : this.parseCoefficient(row, column, field);
    });
    return changes.every((own) => own !== undefined) ? changes.flat() : undefined;
  }

  /** The changes of an entry whose number is drawn, at its mean, and how fast each grows with the draw. */
  parseDrawn(field: number, mean: number): (Change & { readonly rate: number })[] | undefined {
    const { combination, numbers } = this;
    const rates: number[] = [];
    this.combination = {
      ...combination,
      combine: (core) => (rates.push(combination.rate(core)), combination.combine(core, mean)),
    };
    const changes = this.parse([field]);
    this.combination = combination;
    return changes?.map((change, at) => {
      const rate = Number.isFinite(change.value) ? (rates[at] ?? rates[0]) : 0;
      return { ...change, rate: change.slot === numbers.slots.objectiveConstant ? -rate : rate };
    });
  }

  reportFirstStage(field: number): void {
    const message = `${quote(this.reader.line.field(field - 1))} is in the first stage, which is decided before anything random is known. Move it to the second stage in the time file.`;
    this.reader.report('random-first-stage', field - 1, message);
  }

  private isRightHandSide(): boolean {
    const { line, core, names } = this.reader;
    const name = line.field(0);
    return (
      names.column(name) === undefined &&
      (name === core.mps?.sets.get('RHS') || USUAL_RHS_NAME.test(name))
    );
  }

  private columnAt(field: number): number | undefined {
    const { reader } = this;
    const name = reader.line.field(field);
    if (name !== reader.core.mps?.sets.get('RANGES') || reader.names.column(name) !== undefined)
      return reader.nameAt('column', field);
    const message =
      'Random ranges are not supported. Write the range as two rows with random right-hand sides.';
    reader.diagnostics.reportOnce(
      'unsupported-distribution',
      reader.line.span,
      message,
      undefined,
      'range',
    );
    return undefined;
  }

  private parseBound(sides: readonly Side[], field: number): Change[] | undefined {
    const { reader, numbers } = this;
    const column = reader.nameAt('column', field - 1);
    const given = reader.numberAt(field);
    if (column === undefined || Number.isNaN(given)) return undefined;
    const changes = sides.map((side) => {
      const slot = numbers.slots[`column${side}`] + column;
      return this.change(
        slot,
        asBound(this.combination.combine(numbers.valueOf(slot), given)),
        field,
      );
    });
    return (
      this.checkSides(changes, sides, field) &&
      this.checkStage(changes, this.stages?.ofColumn[column], field)
    );
  }

  /** A range keeps its width, and moves with the right-hand side. */
  private parseRightHandSide(row: number, field: number): Change[] | undefined {
    const { reader, numbers } = this;
    const given = reader.numberAt(field);
    if (Number.isNaN(given)) return undefined;
    if (row === OBJECTIVE) {
      const slot = numbers.slots.objectiveConstant;
      const change = this.change(
        slot,
        -this.combination.combine(-numbers.valueOf(slot), given),
        field,
      );
      return this.checkSize(change, true) && [{ ...change, stage: Infinity, isCost: true }];
    }
    const { rowLower, rowUpper } = reader.core.model;
    const { mps } = reader.core;
    const opensDownwards = mps ? mps.opensDownwards[row] === 1 : rowLower[row] === -Infinity;
    const side = asBound(
      this.combination.combine((opensDownwards ? rowUpper : rowLower)[row], given),
    );
    const width = rowUpper[row] - rowLower[row];
    const isOneSided = Number.isFinite(rowLower[row]) !== Number.isFinite(rowUpper[row]);
    if (!mps && width !== 0 && !isOneSided) {
      const message =
        'In LP, this row has no one side that is its right-hand side. Write it as rows with one finite side each.';
      return void reader.report('unsupported-distribution', field - 1, message);
    }
    const sides: Side[] = opensDownwards ? ['Upper', 'Lower'] : ['Lower', 'Upper'];
    const changes = [side, opensDownwards ? side - width : side + width]
      .slice(0, width < Infinity ? 2 : 1)
      .map((value, index) => this.change(numbers.slots[`row${sides[index]}`] + row, value, field));
    return (
      this.checkSides(changes, sides, field) &&
      this.checkStage(changes, this.stages?.ofRow[row], field)
    );
  }

  private parseCoefficient(row: number, column: number, field: number): Change[] | undefined {
    const { numbers } = this;
    const given = this.reader.numberAt(field);
    if (Number.isNaN(given)) return undefined;
    const slot =
      row === OBJECTIVE ? numbers.slots.cost + column : numbers.slotOfCoefficient(row, column);
    const change = this.change(slot, this.combination.combine(numbers.valueOf(slot), given), field);
    if (!this.checkSize(change, row === OBJECTIVE)) return undefined;
    const ofColumn = this.stages?.ofColumn[column] ?? 1;
    if (row === OBJECTIVE) return [{ ...change, stage: ofColumn, isCost: true }];
    const ofRow = this.stages?.ofRow[row];
    if (ofRow === undefined || ofRow === 0 || ofRow >= ofColumn)
      return this.checkStage([change], ofRow, field);
    this.reader.report(
      'invalid-stage',
      0,
      `This column is of a later stage than the row ${quote(this.reader.line.field(field - 1))}, so it cannot be in it.`,
    );
    return undefined;
  }

  private change(slot: number, value: number, field: number): Value {
    return { slot, value, span: this.reader.line.fieldSpan(field) };
  }

  private checkSize(change: Value, isCost: boolean): Value | undefined {
    const fault = coefficientFault(change.value, isCost);
    if (fault === undefined) return change;
    this.reader.diagnostics.report('number-too-large', change.span, fault);
    return undefined;
  }

  private checkSides(changes: Value[], sides: readonly Side[], field: number): Value[] | undefined {
    if (
      changes.every(({ value }, index) =>
        sides[index] === 'Lower' ? value < Infinity : value > -Infinity,
      )
    )
      return changes;
    this.reader.report(
      'invalid-bound',
      field,
      'No finite value satisfies this. Write a finite number.',
    );
    return undefined;
  }

  /** Some files repeat the core's first stage, which does no harm. */
  private checkStage(
    changes: Value[],
    stage: number | undefined,
    field: number,
  ): Change[] | undefined {
    if (stage !== 0 || changes.every(({ slot, value }) => value === this.numbers.valueOf(slot)))
      return changes.map((change) => ({ ...change, stage: stage ?? 1, isCost: false }));
    this.reportFirstStage(field);
    return undefined;
  }
}
