import { Float64List, Int32List } from '../../model/growing-arrays';
import type { Model } from '../../model/model';
import { type Slots, slotsOf, type TwoStageModel } from '../../stochastic/two-stage';

/** Gives each number of a core its slot. A random coefficient that the core lacks gets a new one. */
export class CoreNumbers {
  readonly slots: Slots;
  private readonly numbers = new Float64List();
  /** For the rows that have been asked about: column → slot. */
  private readonly rows = new Map<number, Map<number, number>>();

  constructor(private readonly core: Model) {
    const { cost, columnLower, columnUpper, rowLower, rowUpper, objectiveConstant, matrix } = core;
    this.slots = slotsOf(cost.length, rowLower.length);
    for (const values of [
      cost,
      columnLower,
      columnUpper,
      rowLower,
      rowUpper,
      [objectiveConstant],
      matrix.values,
    ])
      for (const value of values) this.numbers.push(value);
  }

  valueOf(slot: number): number {
    return this.numbers.items[slot];
  }

  slotOfCoefficient(row: number, column: number): number {
    const entries = this.rows.get(row) ?? new Map(this.entriesInCore(row));
    this.rows.set(row, entries);
    if (!entries.has(column)) {
      entries.set(column, this.numbers.length);
      this.numbers.push(0);
    }
    return entries.get(column) as number;
  }

  finish(): Pick<TwoStageModel, 'numbers' | 'pattern'> {
    const [starts, indices, slots] = [new Int32List(), new Int32List(), new Int32List()];
    starts.push(0);
    for (let row = 0; row < this.core.rowLower.length; row++) {
      for (const [column, slot] of this.rows.get(row) ?? this.entriesInCore(row)) {
        indices.push(column);
        slots.push(slot);
      }
      starts.push(indices.length);
    }
    return {
      numbers: this.numbers.toArray(),
      pattern: { starts: starts.toArray(), indices: indices.toArray(), slots: slots.toArray() },
    };
  }

  private *entriesInCore(row: number): Generator<[column: number, slot: number]> {
    const { starts, indices } = this.core.matrix;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      yield [indices[entry], this.slots.coefficients + entry];
  }
}
