import { Float64List, MatrixBuilder } from '../model/growing-arrays';
import type { LinearProgram, Model } from '../model/model';
import type { Scenarios } from './scenarios';
import { type Slots, slotsOf, type Stage } from './two-stage';

/**
 * Writes scenarios out as one program. Its columns are the first stage's and then those of each
 * scenario in turn, and so are its rows.
 */
export class Expander {
  private readonly slots: Slots;
  /** For a column of the second stage its position there; for one of the first, -1 - its position. */
  private readonly positions: Int32Array;

  constructor(readonly scenarios: Scenarios) {
    const { firstStage, secondStage, pattern } = scenarios.model;
    this.positions = new Int32Array(firstStage.columns.length + secondStage.columns.length);
    firstStage.columns.forEach((column, position) => (this.positions[column] = -1 - position));
    secondStage.columns.forEach((column, position) => (this.positions[column] = position));
    this.slots = slotsOf(this.positions.length, pattern.starts.length - 1);
  }

  /** The deterministic equivalent of the scenarios `from <= s < to`: min c x + Σ p[s] q[s] y[s]. */
  model(core: Model, from = 0, to = this.scenarios.count): Model {
    const { firstStage, secondStage } = this.scenarios.model;
    const spread = <Item>(
      kind: keyof Stage,
      first: (member: number) => Item,
      second: (member: number, scenario: number) => Item,
    ): Item[] => {
      const items = Array.from(firstStage[kind], first);
      for (let scenario = from; scenario < to; scenario++)
        for (const member of secondStage[kind]) items.push(second(member, scenario));
      return items;
    };
    const namesOf = (kind: keyof Stage, names: readonly string[]): string[] =>
      spread(
        kind,
        (member) => names[member],
        (member, scenario) => nameInScenario(names[member], scenario),
      );
    const isInteger = (column: number): number => core.isInteger[column];

    const program = this.program(from, to, (probability) => probability, firstStage.rows);
    const expected = this.expectedNumbers();
    firstStage.columns.forEach((column, position) => (program.cost[position] = expected[column]));
    return {
      ...program,
      sense: core.sense,
      objectiveConstant: expected[this.slots.objectiveConstant],
      columnNames: namesOf('columns', core.columnNames),
      rowNames: namesOf('rows', core.rowNames),
      isInteger: Uint8Array.from(spread('columns', isInteger, isInteger)),
    };
  }

  /** Each scenario's costs are multiplied by `weightOf` its probability. The first stage costs nothing. */
  program(
    from: number,
    to: number,
    weightOf: (probability: number) => number,
    firstRows: Int32Array = new Int32Array(0),
  ): LinearProgram {
    const { slots, positions, scenarios } = this;
    const { firstStage, secondStage, pattern } = scenarios.model;
    const { numbers } = scenarios;
    const columnCount = firstStage.columns.length + (to - from) * secondStage.columns.length;
    const rowCount = firstRows.length + (to - from) * secondStage.rows.length;
    const [cost, columnLower, columnUpper] = [0, 1, 2].map(() => new Float64List(columnCount));
    const [rowLower, rowUpper] = [0, 1].map(() => new Float64List(rowCount));
    const entriesOf = (rows: Int32Array): number =>
      rows.reduce((sum, row) => sum + pattern.starts[row + 1] - pattern.starts[row], 0);
    const entries = entriesOf(firstRows) + (to - from) * entriesOf(secondStage.rows);
    const matrix = new MatrixBuilder(rowCount, entries);
    const append = ({ columns, rows }: Stage, weight: number): void => {
      const offset = cost.length;
      for (const column of columns) {
        cost.push(weight * numbers[slots.cost + column]);
        columnLower.push(numbers[slots.columnLower + column]);
        columnUpper.push(numbers[slots.columnUpper + column]);
      }
      for (const row of rows) {
        rowLower.push(numbers[slots.rowLower + row]);
        rowUpper.push(numbers[slots.rowUpper + row]);
        for (let entry = pattern.starts[row]; entry < pattern.starts[row + 1]; entry++) {
          const position = positions[pattern.indices[entry]];
          matrix.add(
            position < 0 ? -1 - position : offset + position,
            numbers[pattern.slots[entry]],
          );
        }
        matrix.endLine();
      }
    };

    append({ columns: firstStage.columns, rows: firstRows }, 0);
    for (let scenario = from; scenario < to; scenario++)
      append(secondStage, weightOf(scenarios.enter(scenario)));
    return {
      cost: cost.toArray(),
      columnLower: columnLower.toArray(),
      columnUpper: columnUpper.toArray(),
      rowLower: rowLower.toArray(),
      rowUpper: rowUpper.toArray(),
      matrix: matrix.toMatrix(),
    };
  }

  /** A random cost of the first stage, or a random constant, counts with its mean. */
  private expectedNumbers(): Float64Array {
    const { scenarios, positions, slots } = this;
    return scenarios.expectedCostsOf(
      (slot) =>
        slot === slots.objectiveConstant || (slot < slots.columnLower && positions[slot] < 0),
    );
  }
}

/** Scenarios are shown counted from 1. */
export function nameInScenario(name: string, scenario: number): string {
  return `${name}@${scenario + 1}`;
}

/** The core's name for a column or row of the deterministic equivalent. */
export function nameInCore(name: string): string {
  return name.replace(/@\d+$/, '');
}
