import { formatCount } from '../counts';
import { quote, type Span, START_OF_FILE } from '../diagnostics';
import { LIMITS } from '../limits';
import { type SmpsReader, withSingleSpaces } from './smps-reader';

/** The stage of each of the core's columns and rows, counted from 0. */
export interface Stages {
  readonly ofColumn: Int32Array;
  readonly ofRow: Int32Array;
  readonly periods: readonly string[];
  /** The time file lists every row and column, so their order does not matter. */
  readonly isExplicit: boolean;
}

const UNSET = -1;

/**
 * time-file = "TIME" [name] "PERIODS" (["IMPLICIT"] {column row period} | "EXPLICIT" {period} listings) "ENDATA"
 * listings  = "ROWS" {row period} "COLUMNS" {column period}
 *
 * Gives nothing if the stages cannot be told.
 */
export function readTime(reader: SmpsReader): Stages | undefined {
  return new TimeParser(reader).parse();
}

class TimeParser {
  private readonly periods = new Map<string, Span & { readonly stage: number }>();
  private readonly stageOf: { readonly column: Int32Array; readonly row: Int32Array };
  private isExplicit = false;

  constructor(private readonly reader: SmpsReader) {
    const { model } = reader.core;
    this.stageOf = {
      column: new Int32Array(model.cost.length).fill(UNSET),
      row: new Int32Array(model.rowLower.length).fill(UNSET),
    };
  }

  parse(): Stages | undefined {
    const { reader, stageOf } = this;
    reader.readSections('PERIODS', (word) => this.openSection(word));
    const periods = [...this.periods.values()];
    if (periods.length > LIMITS.stages) {
      const message = `This model has ${formatCount(periods.length)} stages, and the limit is ${formatCount(LIMITS.stages)}.`;
      reader.diagnostics.report('unsupported-stages', periods[LIMITS.stages], message);
      return undefined;
    }
    if (reader.diagnostics.errorCount > 0) return undefined;
    if (periods.length < 2)
      return this.reject(periods[0], 'Name at least two periods: the first stage, and the second.');

    for (const kind of ['column', 'row'] as const) {
      const unlisted = this.isExplicit ? stageOf[kind].indexOf(UNSET) : -1;
      if (unlisted >= 0)
        return this.reject(
          periods[0],
          `The ${kind} ${quote(reader.core.model[`${kind}Names`][unlisted])} is in no period. An explicit time file lists every row and column.`,
        );
      if (!this.isExplicit) fillForwards(stageOf[kind]);
    }
    const empty = periods.findIndex(({ stage }) => !stageOf.column.includes(stage));
    if (empty >= 0)
      return this.reject(
        periods[Math.max(1, empty)],
        "Each stage needs at least one column, and starts after the one before in the core's order.",
      );
    return {
      ofColumn: stageOf.column,
      ofRow: stageOf.row,
      periods: [...this.periods.keys()],
      isExplicit: this.isExplicit,
    };
  }

  private openSection(word: string): (() => void) | undefined {
    const { line, names } = this.reader;
    if (line.count > 2 && word !== 'TIME') return undefined;
    switch (word) {
      case 'TIME':
      case 'NAME':
        return () => this.reader.report('missing-section', 0, 'Put PERIODS above this line.');
      case 'PERIODS':
        this.isExplicit = line.count > 1 && line.field(1).toUpperCase() === 'EXPLICIT';
        return () => {
          const isStart = line.count > 2 && names.column(line.field(0)) !== undefined;
          if (this.isExplicit && !isStart) this.declarePeriod(0);
          else this.parseStart();
        };
      case 'ROWS':
      case 'COLUMNS':
        this.isExplicit = true;
        return () => this.parseListed(word === 'ROWS' ? 'row' : 'column');
      default:
        return undefined;
    }
  }

  /** A period's name is the rest of its line. */
  private periodFrom(field: number): string {
    const { line } = this.reader;
    line.join(field, line.count - 1);
    return withSingleSpaces(line.field(field));
  }

  private declarePeriod(field: number): number {
    const { line } = this.reader;
    const name = this.periodFrom(field);
    const period = this.periods.get(name) ?? { ...line.fieldSpan(field), stage: this.periods.size };
    this.periods.set(name, period);
    return period.stage;
  }

  /** start = column row period. Some files give such a line for every column. */
  private parseStart(): void {
    const { reader, stageOf } = this;
    if (reader.line.count < 3)
      return reader.reportFieldCount("the period's first column, its first row and its name");
    const column = reader.nameAt('column', 0);
    const row = reader.nameAt('row', 1);
    const knownPeriods = this.periods.size;
    const stage = this.declarePeriod(2);
    if (column !== undefined) stageOf.column[column] = stage;
    if (row === undefined) return;
    if (row >= 0) stageOf.row[row] = stage;
    else if (stage > 0 && stage === knownPeriods)
      reader.report(
        'invalid-stage',
        1,
        'Name the first constraint of this period. Only the first period may start with the objective.',
      );
  }

  /** listed = name period */
  private parseListed(kind: 'column' | 'row'): void {
    const { reader } = this;
    if (reader.line.count < 2) return reader.reportFieldCount(`a ${kind} and its period`);
    const member = reader.nameAt(kind, 0);
    const period = this.periods.get(this.periodFrom(1));
    if (period === undefined)
      reader.report(
        'unknown-name',
        1,
        `There is no period ${quote(reader.line.field(1))}. Declare it under PERIODS.`,
      );
    else if (member !== undefined && member >= 0) this.stageOf[kind][member] = period.stage;
  }

  private reject(span: Span | undefined, message: string): undefined {
    this.reader.diagnostics.report('invalid-stage', span ?? START_OF_FILE, message);
    return undefined;
  }
}

/** A period runs on to where the next one starts. */
function fillForwards(stages: Int32Array): void {
  for (let index = 0, stage = 0; index < stages.length; index++) {
    if (stages[index] === UNSET) stages[index] = stage;
    else stage = stages[index];
  }
}
