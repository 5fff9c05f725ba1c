import { Float64List, Int32List } from '../../model/growing-arrays';
import { type NamePositions, NameTable } from '../name-table';
import { asBound } from '../numbers';
import { NOT_IN_MODEL, OBJECTIVE } from '../reading';

export const enum RowType {
  Free,
  AtMost,
  AtLeast,
  Equal,
}

/** The rows as ROWS declares them, the objective and other free rows included. */
export class RowTable {
  readonly names: NameTable;
  readonly types = new Int32List();
  /** The row's number in the model, where free rows do not count; -1 for those. */
  readonly modelRows = new Int32List();
  /** NaN until given. */
  readonly rightHandSides = new Float64List();
  readonly ranges = new Float64List();
  objective = -1;
  constraintCount = 0;

  constructor(text: string) {
    this.names = new NameTable(text);
  }

  /** Returns the row's number: an earlier one if the name is taken. */
  declare(start: number, end: number, type: RowType): number {
    const row = this.names.intern(start, end);
    if (row < this.types.length) return row;
    this.types.push(type);
    this.modelRows.push(type === RowType.Free ? NOT_IN_MODEL : this.constraintCount++);
    this.rightHandSides.push(NaN);
    this.ranges.push(NaN);
    return row;
  }

  /** As `Reading.declaredRows`. */
  declaredRows(): Int32Array {
    const rows = this.modelRows.toArray();
    if (this.objective >= 0) rows[this.objective] = OBJECTIVE;
    return rows;
  }

  /** A right-hand side v on the objective stands for the constant -v. */
  get objectiveConstant(): number {
    return this.objective < 0 ? 0 : -this.rightHandSides.items[this.objective] || 0;
  }

  /**
   * With right-hand side b and range R:
   *   G, or E with R >= 0:  [b, b + |R|]
   *   L, or E with R < 0:   [b - |R|, b]
   */
  finish(): {
    rowLower: Float64Array;
    rowUpper: Float64Array;
    opensDownwards: Uint8Array;
    positions: NamePositions;
  } {
    const rowLower = new Float64Array(this.constraintCount);
    const rowUpper = new Float64Array(this.constraintCount);
    const downwards = new Uint8Array(this.constraintCount);
    for (let declared = 0; declared < this.types.length; declared++) {
      const row = this.modelRows.items[declared];
      if (row < 0) continue;
      const type: RowType = this.types.items[declared];
      const side = this.rightHandSides.items[declared] || 0;
      const range = this.ranges.items[declared];
      const defaultWidth = type === RowType.Equal ? 0 : Infinity;
      const width = Number.isNaN(range) ? defaultWidth : Math.abs(range);
      const opensDownwards = type === RowType.AtMost || (type === RowType.Equal && range < 0);
      downwards[row] = Number(opensDownwards);
      // An infinite side has no finite opposite, whatever the range.
      rowLower[row] = opensDownwards
        ? side === Infinity
          ? -Infinity
          : asBound(side - width)
        : side;
      rowUpper[row] = opensDownwards ? side : side === -Infinity ? Infinity : asBound(side + width);
    }
    const { starts, ends } = this.names.positions();
    const isConstraint = (_: number, declared: number): boolean =>
      this.modelRows.items[declared] >= 0;
    return {
      rowLower,
      rowUpper,
      opensDownwards: downwards,
      positions: { starts: starts.filter(isConstraint), ends: ends.filter(isConstraint) },
    };
  }
}
