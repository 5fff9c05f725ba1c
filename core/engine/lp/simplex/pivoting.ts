import { AT_LOWER, AT_UPPER, BASIC } from './basis';
import { PivotRow } from './pivot-row';
import type { Tableau } from './tableau';
import { WorkVector } from './work-vector';

/** A basic variable may also miss a bound by this share of its value. */
const PRIMAL_NOISE_SHARE = 1e-12;
/** A row is put back if its true weight is this many times what was thought, but only so often for one pivot. */
const WEIGHT_ERROR = 4;
const MOST_SECOND_THOUGHTS = 3;
/** The pivot is computed along its row and along its column. Those may differ by this share. */
const PIVOT_ERROR = 1e-7;

export type Step = 'pivoted' | 'stalled' | 'optimal' | 'infeasible' | 'inaccurate';

/** One step of the dual simplex method, with steepest edges (Forrest and Goldfarb 1992). */
export class Pivoting {
  /** The latest leaving variable's row of B⁻¹. */
  inverseRow = new WorkVector(0);
  /** 1 if that variable was above its upper bound, and -1 if below its lower one. */
  way = 0;
  /** What the steps since `begin` have added to the objective. */
  gain = 0;
  private readonly row = new PivotRow();
  private column = new WorkVector(0);
  private work = new WorkVector(0);
  /** The positions whose variables may be outside their bounds, each with the value 1. */
  private suspects = new WorkVector(0);

  constructor(private readonly tableau: Tableau) {}

  /** Call whenever anything else has changed the basic values or their bounds. */
  begin(): void {
    const { rows, basic } = this.tableau;
    if (this.work.values.length < rows) this.makeRoom(basic.length);
    this.suspects.clear();
    for (let position = 0; position < rows; position++) this.watch(position);
    this.gain = this.row.effort = 0;
  }

  /** `stalled` is a pivot that has left the objective where it was. */
  step(): Step {
    const { tableau, row, column } = this;
    const position = this.chooseLeaving();
    if (position < 0) return 'optimal';
    const { basic, basicValues, lower, upper, reducedCosts, places, values } = tableau;
    const leaving = basic[position];
    const way = (this.way = basicValues[position] > upper[leaving] ? 1 : -1);
    const bound = way > 0 ? upper[leaving] : lower[leaving];
    if (tableau.movableRows === undefined && row.effort > tableau.matrix.byRow.values.length / 2) {
      tableau.leaveOutFixedColumns();
      row.effort = -Infinity;
    }
    row.compute(tableau, this.inverseRow);
    const miss = way * (basicValues[position] - bound);
    const at = row.chooseEntering(tableau, way, miss, this.toleranceAt(bound));
    if (at < 0) return 'infeasible';

    const { variables, entries } = row;
    const entering = variables[at];
    tableau.solveColumn(column, entering);
    const pivot = column.values[position];
    if (!(Math.abs(pivot - entries[at]) <= PIVOT_ERROR * Math.abs(pivot))) return 'inaccurate';

    if (row.flipCount > 0) this.flip();
    this.moveAlongColumn(position, entering, (basicValues[position] - bound) / pivot);
    const isStalled = Math.abs(reducedCosts[entering]) <= tableau.dualTolerance;
    const dualStep = way * Math.max(0, (way * reducedCosts[entering]) / entries[at]);
    for (let index = 0, length = dualStep === 0 ? 0 : row.length; index < length; index++)
      reducedCosts[variables[index]] -= dualStep * entries[index];
    reducedCosts[entering] = 0;
    reducedCosts[leaving] = -dualStep;

    basic[position] = entering;
    places[entering] = BASIC;
    values[entering] = 0;
    places[leaving] = way > 0 ? AT_UPPER : AT_LOWER;
    values[leaving] = bound;
    tableau.inverse.update(column, position);
    return isStalled ? 'stalled' : 'pivoted';
  }

  /** Leaves ρ in `inverseRow`. Weights that were only guessed are put right on the way. */
  private chooseLeaving(): number {
    const { inverse, weights, basic } = this.tableau;
    const { inverseRow } = this;
    const { indices, values } = inverseRow;
    for (let thoughts = 0; ; thoughts++) {
      const position = this.findSteepest();
      if (position < 0) return position;
      inverseRow.clear().put(position, 1);
      inverse.solveTransposed(inverseRow);
      let weight = 0;
      for (let at = 0; at < inverseRow.count; at++)
        weight += values[indices[at]] * values[indices[at]];
      const isMisjudged = weight > WEIGHT_ERROR * weights[basic[position]];
      weights[basic[position]] = weight;
      if (!isMisjudged || thoughts === MOST_SECOND_THOUGHTS) return position;
    }
  }

  /** The position with the largest miss² / weight. */
  private findSteepest(): number {
    const { weights, basic, basicValues, lower, upper } = this.tableau;
    const { suspects } = this;
    const { indices } = suspects;
    let best = -1;
    let bestScore = 0;
    let count = 0;
    for (let at = 0; at < suspects.count; at++) {
      const position = indices[at];
      const variable = basic[position];
      const value = basicValues[position];
      const miss = value < lower[variable] ? lower[variable] - value : value - upper[variable];
      if (!(miss > this.toleranceAt(value))) {
        suspects.values[position] = 0;
        continue;
      }
      indices[count++] = position;
      if (miss * miss <= bestScore * weights[variable]) continue;
      best = position;
      bestScore = (miss * miss) / weights[variable];
    }
    suspects.count = count;
    return best;
  }

  private watch(position: number): void {
    const { basic, basicValues, lower, upper } = this.tableau;
    const value = basicValues[position];
    const isOutside = value < lower[basic[position]] || value > upper[basic[position]];
    if (isOutside && this.suspects.values[position] === 0) this.suspects.put(position, 1);
  }

  private flip(): void {
    const { tableau, row } = this;
    const { places, values, lower, upper, basicValues, reducedCosts } = tableau;
    const work = this.work.clear();
    for (let index = 0; index < row.flipCount; index++) {
      const variable = row.variables[row.candidates[index]];
      places[variable] = -places[variable];
      const value = places[variable] === AT_UPPER ? upper[variable] : lower[variable];
      tableau.addColumn(work.values, variable, value - values[variable]);
      this.gain += reducedCosts[variable] * (value - values[variable]);
      values[variable] = value;
    }
    tableau.inverse.solve(work.listNonzeros(tableau.rows));
    for (let at = 0; at < work.count; at++) {
      basicValues[work.indices[at]] -= work.values[work.indices[at]];
      this.watch(work.indices[at]);
    }
  }

  /** With τ = B⁻¹ ρ and κ = column[i] / pivot, the weights become  w[i] - 2 κ τ[i] + κ² w[leaving]. */
  private moveAlongColumn(position: number, entering: number, step: number): void {
    const { tableau, inverseRow } = this;
    const { basic, basicValues, weights } = tableau;
    const { indices, values, count } = this.column;
    const work = this.work.clear();
    for (let at = 0; at < inverseRow.count; at++)
      work.put(inverseRow.indices[at], inverseRow.values[inverseRow.indices[at]]);
    tableau.inverse.solve(work);
    const scale = 1 / values[position];
    const weight = weights[basic[position]];
    for (let at = 0; at < count; at++) {
      const index = indices[at];
      basicValues[index] -= step * values[index];
      this.watch(index);
      const ratio = values[index] * scale;
      const updated = weights[basic[index]] + ratio * (ratio * weight - 2 * work.values[index]);
      // From a guessed weight the formula may give nonsense.
      if (updated > 0) weights[basic[index]] = updated;
    }
    basicValues[position] = tableau.values[entering] + step;
    weights[entering] = weight * scale * scale;
    this.gain += tableau.reducedCosts[entering] * step;
  }

  private toleranceAt(value: number): number {
    return this.tableau.primalTolerance + PRIMAL_NOISE_SHARE * Math.abs(value);
  }

  private makeRoom(rows: number): void {
    this.inverseRow = new WorkVector(rows);
    this.column = new WorkVector(rows);
    this.work = new WorkVector(rows);
    this.suspects = new WorkVector(rows);
  }
}
