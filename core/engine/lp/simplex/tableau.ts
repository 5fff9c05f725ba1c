import type { LinearProgram } from '../../../model/model';
import type { SparseMatrix } from '../../../model/sparse-matrix';
import { AT_LOWER, AT_UPPER, AT_ZERO, BASIC, type Places, scatter } from './basis';
import { BasisInverse } from './basis-inverse';
import type { TwoWayMatrix } from './elimination';
import { Lines } from './lines';
import { WorkVector } from './work-vector';

/** A reduced cost may have the wrong sign by this much, and this share of the largest cost. */
const DUAL_TOLERANCE = 1e-9;
const DUAL_NOISE_SHARE = 1e-13;
/** The costs that steer a costless LP lie between 1 and this much more. */
const STEERING_SPREAD = 0.2;
/** With fewer of its columns fixed, a matrix is not worth copying without them. */
const LEAST_FIXED_SHARE = 0.3;

/**
 * An LP at a basis, as  min c x  with  A x + s = 0,  where the slacks s have the rows' sides as their
 * bounds. The variables are the columns and then the slacks. Its arrays may be longer than it needs.
 */
export class Tableau {
  readonly columns: number;
  rows = 0;
  matrix: TwoWayMatrix;
  readonly inverse = new BasisInverse();
  places: Places;
  /** The LP's own, unless `isPerturbed`. */
  cost = new Float64Array(0);
  isPerturbed = false;
  /** With no costs every basis is optimal, and pivots wander. So the columns get costs that draw them to their bounds. */
  isCostless = false;
  dualTolerance = DUAL_TOLERANCE;
  /** A basic variable may miss a bound by this much. */
  primalTolerance = 0;
  lower = new Float64Array(0);
  upper = new Float64Array(0);
  /** Those of the basic variables are 0 here, and stand in `basicValues`. */
  values = new Float64Array(0);
  reducedCosts = new Float64Array(0);
  /** For a basic variable, about the squared length of its row of B⁻¹. */
  weights = new Float64Array(0);
  /** By position. */
  basic = new Int32Array(0);
  basicValues = new Float64Array(0);
  hasFactors = false;
  /** The reduced costs are those of the basis. */
  hasDuals = false;
  /** If present, the rows without the columns that are fixed. Pivots then leave those reduced costs behind. */
  movableRows: SparseMatrix | undefined;
  private readonly movable = new Lines();
  private ownCost: Float64Array;
  private work = new WorkVector(0);

  /** It starts with all slacks basic. */
  constructor(program: LinearProgram) {
    this.columns = program.cost.length;
    this.matrix = this.inBothOrders(program.matrix, new Lines());
    this.places = new Int8Array(this.columns).fill(AT_LOWER);
    this.ownCost = new Float64Array(0);
    this.setRows(program, []);
  }

  /** Takes an LP with as many rows and columns. New costs or entries must come in new objects. */
  moveTo(program: LinearProgram): void {
    const { columns, lower, upper } = this;
    const { matrix, cost, columnLower, columnUpper, rowLower, rowUpper } = program;
    this.takeBackFixedColumns();
    if (matrix !== this.matrix.byRow) {
      this.matrix = this.inBothOrders(matrix, this.matrix.byColumn);
      this.hasFactors = this.hasDuals = false;
    }
    lower.set(columnLower);
    upper.set(columnUpper);
    for (let row = 0; row < this.rows; row++) {
      lower[columns + row] = -rowUpper[row];
      upper[columns + row] = -rowLower[row];
    }
    if (cost !== this.ownCost) {
      this.ownCost = cost;
      this.restoreCosts();
    }
  }

  /** Takes an LP whose first rows are the `kept` ones of the present LP. The slacks of the others are basic. */
  setRows(program: LinearProgram, kept: ArrayLike<number>): void {
    const { columns, places, weights } = this;
    this.rows = program.rowLower.length;
    const size = columns + this.rows;
    if (this.basic.length < this.rows || this.cost.length < size)
      this.makeRoom(kept.length === 0 ? this.rows : 2 * this.rows);
    this.places = new Int8Array(size);
    this.places.set(places.subarray(0, columns));
    for (let row = 0; row < kept.length; row++) {
      this.places[columns + row] = places[columns + kept[row]];
      this.weights[columns + row] = weights[columns + kept[row]];
    }
    this.weights.fill(1, columns + kept.length, size);
    this.hasFactors = this.hasDuals = false;
    this.moveTo(program);
  }

  setPlaces(places: Places): void {
    const { places: own, weights } = this;
    let isSame = true;
    for (let variable = 0; variable < own.length; variable++) {
      if ((own[variable] === BASIC) !== (places[variable] === BASIC)) isSame = false;
      own[variable] = places[variable];
    }
    if (isSame) return;
    weights.fill(1);
    this.hasFactors = this.hasDuals = false;
  }

  /** Closed sites and branching fix most columns, and no fixed column ever enters the basis. */
  leaveOutFixedColumns(): void {
    const { lower, upper, columns, movable } = this;
    const { starts, indices, values } = this.matrix.byRow;
    let fixed = 0;
    for (let column = 0; column < columns; column++) if (lower[column] === upper[column]) fixed++;
    if (fixed < LEAST_FIXED_SHARE * columns) return;
    movable.count = 0;
    movable.open(values.length);
    const { indices: keptIndices, values: keptValues } = movable;
    for (let row = 0; row < this.rows; row++) {
      let kept = movable.open(0);
      for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
        if (lower[indices[entry]] === upper[indices[entry]]) continue;
        keptIndices[kept] = indices[entry];
        keptValues[kept++] = values[entry];
      }
      movable.close(kept);
    }
    this.movableRows = { starts: movable.starts, indices: keptIndices, values: keptValues };
  }

  /** Call whenever bounds change. */
  takeBackFixedColumns(): void {
    if (this.movableRows !== undefined) this.hasDuals = false;
    this.movableRows = undefined;
  }

  restoreCosts(): void {
    const { cost, ownCost } = this;
    let largest = 0;
    for (let column = 0; column < this.columns; column++) {
      cost[column] = ownCost[column];
      largest = Math.max(largest, Math.abs(ownCost[column]));
    }
    cost.fill(0, this.columns);
    this.isCostless = largest === 0;
    for (let column = 0; this.isCostless && column < this.columns; column++) {
      const way = this.lower[column] > -Infinity ? 1 : -Number(this.upper[column] < Infinity);
      cost[column] = way * (1 + STEERING_SPREAD * scatter(column));
    }
    this.dualTolerance = DUAL_TOLERANCE + DUAL_NOISE_SHARE * largest;
    this.isPerturbed = this.hasDuals = false;
  }

  /** Changes the cost of a variable outside the basis, which leaves the multipliers as they are. */
  shiftCost(variable: number, shift: number): void {
    this.cost[variable] += shift;
    this.reducedCosts[variable] += shift;
    this.isPerturbed = true;
  }

  factorize(): void {
    this.inverse.factorize(this.matrix, this.places, this.basic);
    this.hasFactors = true;
  }

  /** y = c[B] B⁻¹. It lasts until the next call. */
  computeMultipliers(): WorkVector {
    const { cost, basic } = this;
    const multipliers = this.work.clear();
    for (let position = 0; position < this.rows; position++)
      if (cost[basic[position]] !== 0) multipliers.put(position, cost[basic[position]]);
    this.inverse.solveTransposed(multipliers);
    return multipliers;
  }

  /** d = c - y [A I] */
  computeDuals(): void {
    const { cost, basic, reducedCosts, columns, rows } = this;
    const { starts, indices, values } = this.matrix.byRow;
    const multipliers = this.computeMultipliers();
    reducedCosts.set(cost);
    for (let at = 0; at < multipliers.count; at++) {
      const row = multipliers.indices[at];
      const multiplier = multipliers.values[row];
      reducedCosts[columns + row] -= multiplier;
      for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++)
        reducedCosts[indices[entry]] -= multiplier * values[entry];
    }
    for (let position = 0; position < rows; position++) reducedCosts[basic[position]] = 0;
    this.hasDuals = true;
  }

  /**
   * Puts each variable outside the basis at the bound that its reduced cost prefers. Returns false if
   * one lacks that bound, unless its cost may be shifted to make up for that.
   */
  placeAtBounds(mayShift: boolean): boolean {
    const { places, lower, upper, values, reducedCosts, dualTolerance } = this;
    let isDualFeasible = true;
    for (let variable = 0; variable < places.length; variable++) {
      if (places[variable] === BASIC) {
        values[variable] = 0;
        continue;
      }
      const rate = reducedCosts[variable];
      const isClear = Math.abs(rate) > dualTolerance;
      const wantsUpper = isClear ? rate < 0 : places[variable] === AT_UPPER;
      const wanted = wantsUpper ? upper[variable] : lower[variable];
      if (wanted < Infinity && wanted > -Infinity) {
        places[variable] = wantsUpper ? AT_UPPER : AT_LOWER;
        values[variable] = wanted;
        continue;
      }
      if (isClear && mayShift) this.shiftCost(variable, -rate);
      else if (isClear) isDualFeasible = false;
      const other = wantsUpper ? lower[variable] : upper[variable];
      const isFree = other === Infinity || other === -Infinity;
      places[variable] = isFree ? AT_ZERO : wantsUpper ? AT_LOWER : AT_UPPER;
      values[variable] = isFree ? 0 : other;
    }
    return isDualFeasible;
  }

  /** x[B] = -B⁻¹ N x[N] */
  computeBasicValues(): void {
    const { values, columns, rows } = this;
    const work = this.work.clear();
    const sums = work.values;
    for (let row = 0; row < rows; row++) sums[row] = -values[columns + row];
    for (let column = 0; column < columns; column++)
      if (values[column] !== 0) this.addColumn(sums, column, -values[column]);
    this.inverse.solve(work.listNonzeros(rows));
    this.basicValues.set(sums);
  }

  /** Writes B⁻¹ times a variable's column. */
  solveColumn(target: WorkVector, variable: number): void {
    const { starts, indices, values } = this.matrix.byColumn;
    target.clear();
    if (variable >= this.columns) target.put(variable - this.columns, 1);
    else
      for (let entry = starts[variable], end = starts[variable + 1]; entry < end; entry++)
        target.put(indices[entry], values[entry]);
    this.inverse.solve(target);
  }

  /** Adds a multiple of a variable's column to `sums`. */
  addColumn(sums: Float64Array, variable: number, factor: number): void {
    if (variable >= this.columns) {
      sums[variable - this.columns] += factor;
      return;
    }
    const { starts, indices, values } = this.matrix.byColumn;
    for (let entry = starts[variable], end = starts[variable + 1]; entry < end; entry++)
      sums[indices[entry]] += factor * values[entry];
  }

  objective(): number {
    const { cost, values, basic, basicValues } = this;
    let sum = 0;
    for (let column = 0; column < this.columns; column++) sum += cost[column] * values[column];
    for (let position = 0; position < this.rows; position++)
      sum += cost[basic[position]] * basicValues[position];
    return sum;
  }

  writeColumnValues(target: Float64Array): void {
    const { values, basic, basicValues, columns } = this;
    for (let column = 0; column < columns; column++) target[column] = values[column];
    for (let position = 0; position < this.rows; position++)
      if (basic[position] < columns) target[basic[position]] = basicValues[position];
  }

  private inBothOrders(byRow: SparseMatrix, room: Lines): TwoWayMatrix {
    return { byRow, byColumn: room.setTransposed(byRow, byRow.values.length, this.columns) };
  }

  private makeRoom(rows: number): void {
    const size = this.columns + rows;
    const longer = (values: Float64Array, filling: number): Float64Array<ArrayBuffer> => {
      const copy = new Float64Array(size).fill(filling);
      copy.set(values);
      return copy;
    };
    this.cost = longer(this.cost, 0);
    this.weights = longer(this.weights, 1);
    this.lower = new Float64Array(size);
    this.upper = new Float64Array(size);
    this.values = new Float64Array(size);
    this.reducedCosts = new Float64Array(size);
    this.basic = new Int32Array(rows);
    this.basicValues = new Float64Array(rows);
    this.work = new WorkVector(rows);
  }
}
