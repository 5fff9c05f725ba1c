import { AccurateSum } from '../../model/accurate-sum';
import { type LinearProgram, plainProgram } from '../../model/model';
import { lineTimes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import type { BlockData } from './block-data';

/** The source of a bound that is the variable's own, not that of a bound row. */
export const OWN_BOUND = -1;

/** A block's bounds with the master's variables fixed. Its arrays are reused from point to point. */
export class Placement {
  /** The values of the linked variables. */
  readonly point: Float64Array;
  isDirection = false;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly columnLower: Float64Array;
  readonly columnUpper: Float64Array;
  /** For each column, the bound row that gives its tightest bound. */
  readonly lowerSources: Int32Array;
  readonly upperSources: Int32Array;
  /** The columns whose bounds leave them no value. */
  crossedColumns: number[] = [];
  /** The block at the point. */
  program: LinearProgram;
  private readonly shift = new AccurateSum();

  constructor(public block: BlockData) {
    const rows = block.program.rowLower.length;
    const columns = block.program.cost.length;
    this.point = new Float64Array(block.linked.length);
    this.rowLower = new Float64Array(rows);
    this.rowUpper = new Float64Array(rows);
    this.columnLower = new Float64Array(columns);
    this.columnUpper = new Float64Array(columns);
    this.lowerSources = new Int32Array(columns);
    this.upperSources = new Int32Array(columns);
    const { rowLower, rowUpper, columnLower, columnUpper } = this;
    this.program = plainProgram({ ...block.program, rowLower, rowUpper, columnLower, columnUpper });
  }

  /** Returns false if the block has another shape. */
  takeUp(block: BlockData): boolean {
    const { cost, matrix, rowLower } = block.program;
    const fits =
      cost.length === this.columnLower.length &&
      rowLower.length === this.rowLower.length &&
      block.linked.length === this.point.length;
    if (!fits) return false;
    this.block = block;
    if (cost !== this.program.cost || matrix !== this.program.matrix)
      this.program = plainProgram({ ...this.program, cost, matrix });
    return true;
  }

  moveTo(masterPoint: Float64Array, isDirection: boolean, isStrict: boolean): void {
    const { program, linked, linking } = this.block;
    this.isDirection = isDirection;
    for (let index = 0; index < linked.length; index++)
      this.point[index] = masterPoint[linked[index]];
    for (let row = 0; row < this.rowLower.length; row++) {
      const shift = this.shift.clear().addLine(linking, row, this.point);
      this.rowLower[row] = shift.distanceTo(this.side(program.rowLower[row]));
      this.rowUpper[row] = shift.distanceTo(this.side(program.rowUpper[row]));
    }
    this.placeColumnBounds();
    this.findCrossedColumns(isStrict);
  }

  /** Opens the slacks, after `moveTo`. Their last prices stay when they are shut, so that the basis does too. */
  priceSlacks(prices: Float64Array): void {
    const { elastic, costScale } = this.block;
    const first = this.columnUpper.length - 2 * elastic.length;
    this.columnUpper.fill(Infinity, first);
    if (
      elastic.every(
        (column, at) => this.program.cost[first + 2 * at] === costScale * prices[column],
      )
    )
      return;
    const cost = this.program.cost.slice();
    elastic.forEach((column, at) =>
      cost.fill(costScale * prices[column], first + 2 * at, first + 2 * at + 2),
    );
    this.program = plainProgram({ ...this.program, cost });
  }

  /** Far out along a direction, every finite constant is negligible. */
  private side(value: number): number {
    return this.isDirection && Number.isFinite(value) ? 0 : value;
  }

  private placeColumnBounds(): void {
    const { columnLower, columnUpper, lowerSources, upperSources } = this;
    const { program, boundRows } = this.block;
    columnLower.set(program.columnLower);
    columnUpper.set(program.columnUpper);
    for (let column = 0; this.isDirection && column < columnLower.length; column++) {
      columnLower[column] = this.side(columnLower[column]);
      columnUpper[column] = this.side(columnUpper[column]);
    }
    lowerSources.fill(OWN_BOUND);
    upperSources.fill(OWN_BOUND);

    // A tie goes to the row: with y <= x and y <= 1 at x = 1, its cut says what closing x costs.
    for (let row = 0; row < boundRows.columns.length; row++) {
      const column = boundRows.columns[row];
      const shift = lineTimes(boundRows.linking, row, this.point);
      const lower = this.side(boundRows.lower[row]) - shift;
      const upper = this.side(boundRows.upper[row]) - shift;
      if (lower >= columnLower[column]) {
        columnLower[column] = lower;
        lowerSources[column] = row;
      }
      if (upper <= columnUpper[column]) {
        columnUpper[column] = upper;
        upperSources[column] = row;
      }
    }
  }

  /** Bounds that cross by less than a solution may miss them are made to meet. */
  private findCrossedColumns(isStrict: boolean): void {
    const { columnLower, columnUpper, upperSources } = this;
    if (this.crossedColumns.length > 0) this.crossedColumns = [];
    const allowance =
      (isStrict ? TOLERANCES.cancellation : TOLERANCES.feasibility / 2) /
      this.block.boundRows.largestDivisor;
    for (let column = 0; column < columnLower.length; column++) {
      const crossing = columnLower[column] - columnUpper[column];
      if (!(crossing > 0)) continue;
      if (crossing > allowance + TOLERANCES.cancellation * Math.abs(columnLower[column])) {
        this.crossedColumns.push(column);
      } else if (upperSources[column] === OWN_BOUND) {
        columnLower[column] = columnUpper[column];
      } else {
        columnUpper[column] = columnLower[column];
      }
    }
  }
}
