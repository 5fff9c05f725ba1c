import { AccurateSum } from '../../model/accurate-sum';
import { MatrixBuilder } from '../../model/growing-arrays';
import type { LinearProgram } from '../../model/model';
import { joined, rangeOfSizes } from '../../model/sparse-matrix';
import { tidyValues } from '../../model/tidy-values';
import { TOLERANCES } from '../../model/tolerances';
import { balanceMatrix } from '../../prepare/balance';
import { nearestPowerOfTwo } from '../../prepare/cost-scale';
import { price } from './dual-proof';
import {
  type Basis,
  type Highs,
  NONBASIC,
  Solver,
  type SolverStatus,
  type StepObserver,
} from './highs';
import { iterationLimitFor } from './solver-options';

/** An approximate solution of an LP and of its dual. */
export interface Estimate {
  readonly values: Float64Array;
  readonly multipliers: Float64Array;
  readonly basis?: Basis;
}

/** Larger costs make HiGHS's ratio test fail. A variable with such a cost stays at its bound anyway. */
const LARGEST_COST = 1e9;
/** Dual errors are magnified at most this much beyond what makes the smallest cost 1. */
const DEEPEST_DUAL_ZOOM = 1e6;
const DEEPEST_PRIMAL_ZOOM = 1e12;
/** A row within this share of its terms from a side is meant to be at that side: as HiGHS leaves it, and after a step. */
const FIRST_NEARNESS = 1e-9;
const LATER_NEARNESS = 4 * TOLERANCES.rounding;
/** The terms of a row that are all smaller than this may be nothing but noise. */
const SMALLEST_ROW = 1e-3;

/**
 * Iterative refinement for LPs (Gleixner, Steffy and Wolter 2016), which gets past HiGHS's absolute
 * tolerances. Around an estimate (x̂, ŷ), with r = c - Aᵀŷ, the LP is the same as
 *
 *   min Δd (r d + ŷ s)   with   A d = s,   Δp (l - x̂) <= d <= Δp (u - x̂),   Δp (L - A x̂) <= s <= Δp (U - A x̂).
 *
 * Δp and Δd magnify the estimate's primal and dual errors to about 1, and the solution corrects
 * both. The matrix is balanced first, whatever its columns stand for.
 */
export class Refinement {
  estimate: Estimate;
  /** The estimate has no error beyond rounding, so another step would change nothing. */
  hasConverged = false;
  private readonly solver: Solver;
  /** For the columns and then the slacks: how much one of the solver's units is in the LP's own. */
  private readonly units: Float64Array;
  private readonly smallestCost: number;
  private nearness = FIRST_NEARNESS;

  constructor(
    highs: Highs,
    private readonly program: LinearProgram,
    start: Estimate | undefined,
    private readonly onStep?: StepObserver,
  ) {
    const { cost, matrix, rowLower } = program;
    // A fixed column cannot move, so its entries are left out, and a big-M with them.
    const isFixed = Uint8Array.from(program.columnLower, (lower, column) =>
      Number(lower === program.columnUpper[column]),
    );
    const { rowPowers, columnPowers } = balanceMatrix(matrix, cost.length, isFixed);
    const units = (this.units = joined(
      columnPowers,
      rowPowers.map((power) => -power),
    ).map((power) => 2 ** Math.round(power)));
    this.smallestCost = rangeOfSizes(cost.map((value, column) => value * units[column])).smallest;
    if (this.smallestCost === Infinity) this.smallestCost = 1;
    this.estimate = {
      values: tidyValues(start?.values ?? new Float64Array(cost.length), program),
      multipliers: start?.multipliers ?? new Float64Array(rowLower.length),
    };

    const withSlacks = new MatrixBuilder();
    for (let row = 0; row < rowLower.length; row++) {
      for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
        const column = matrix.indices[entry];
        if (!isFixed[column])
          withSlacks.add(column, (matrix.values[entry] * units[column]) / units[cost.length + row]);
      }
      withSlacks.add(cost.length + row, -1);
      withSlacks.endLine();
    }
    const [zeros, sides] = [new Float64Array(units.length), new Float64Array(rowLower.length)];
    const shell = {
      cost: zeros,
      columnLower: zeros,
      columnUpper: zeros,
      rowLower: sides,
      rowUpper: sides,
      matrix: withSlacks.toMatrix(),
    };
    this.solver = new Solver(highs, shell, {
      presolve: 'off',
      small_matrix_value: TOLERANCES.smallestCoefficientAtBest,
      large_matrix_value: TOLERANCES.infiniteBound,
      ...iterationLimitFor(shell),
    });
    if (start?.basis) {
      const columns = Int32Array.from([...start.basis.columns, ...start.basis.rows]);
      this.solver.suggestBasis({ columns, rows: new Int32Array(rowLower.length).fill(NONBASIC) });
    }
  }

  /** Corrects the estimate, if the status is `optimal`. With a `leeway`, each row is widened by that and by its own rounding. */
  step(leeway?: number): SolverStatus {
    const { solver, units } = this;
    const { lower, upper, rates, primalError, dualError } = this.measure(leeway);
    this.hasConverged = primalError === 0 && dualError === 0;
    const primalZoom = nearestPowerOfTwo(Math.min(DEEPEST_PRIMAL_ZOOM, 1 / (primalError || 1)));
    let dualZoom = nearestPowerOfTwo(
      1 / Math.max(dualError || this.smallestCost, this.smallestCost / DEEPEST_DUAL_ZOOM),
    );
    const zoomedCosts = (): Float64Array =>
      rates.map((rate, at) =>
        Math.max(-LARGEST_COST, Math.min(LARGEST_COST, dualZoom * rate * units[at])),
      );
    let costs = zoomedCosts();
    const [from, to] = [lower, upper].map((steps) =>
      steps.map((step, at) => (primalZoom * step) / units[at]),
    );
    solver.setCosts(costs);
    solver.setColumnBounds(from, to);
    let status = solver.solve(this.onStep);
    if (status !== 'optimal' && status !== 'infeasible' && status !== 'interrupted') {
      // Magnified noise can make a direction that costs nothing look like a descent.
      dualZoom = Math.min(dualZoom, nearestPowerOfTwo(1 / this.smallestCost));
      solver.setCosts((costs = zoomedCosts()));
      if (status !== 'unbounded') solver.forgetBasis();
      status = solver.solve(this.onStep);
    }
    if (status !== 'optimal') return status;

    const { columnValues, columnDuals } = solver.solution();
    const { columnLower, columnUpper } = this.program;
    const values = this.estimate.values.map((value, column) => {
      if (columnValues[column] <= from[column]) return columnLower[column];
      if (columnValues[column] >= to[column]) return columnUpper[column];
      return value + (columnValues[column] * units[column]) / primalZoom;
    });
    // A slack's new reduced cost is its row's new multiplier, but for what was cut off its cost.
    const multipliers = this.estimate.multipliers.map((multiplier, row) => {
      const slack = values.length + row;
      const factor = dualZoom * units[slack];
      return multiplier - costs[slack] / factor + columnDuals[slack] / factor;
    });
    this.nearness = LATER_NEARNESS;
    this.estimate = { values: tidyValues(values, this.program), multipliers };
    return status;
  }

  /** After an infeasible step: multipliers for the LP's own rows. */
  ray(): Float64Array | undefined {
    return this.solver
      .dualRay()
      ?.map((entry, row) => entry / this.units[this.program.cost.length + row]);
  }

  dispose(): void {
    this.solver.dispose();
  }

  /** How far each column and slack may move, at what rate of cost, and the largest errors in the solver's units. */
  private measure(
    leeway?: number,
  ): Record<'lower' | 'upper' | 'rates', Float64Array> &
    Record<'primalError' | 'dualError', number> {
    const { program, units } = this;
    const { values, multipliers } = this.estimate;
    const { reducedCosts, magnitudes } = price(program, multipliers);
    const rates = joined(reducedCosts, multipliers);
    const [lower, upper] = [new Float64Array(units.length), new Float64Array(units.length)];
    let [primalError, dualError] = [0, 0];
    values.forEach((value, column) => {
      lower[column] = program.columnLower[column] - value;
      upper[column] = program.columnUpper[column] - value;
      const rate = Math.abs(rates[column]);
      const distance = rates[column] > 0 ? lower[column] : upper[column];
      if (distance !== 0 && rate > TOLERANCES.rounding * magnitudes[column])
        dualError = Math.max(dualError, rate * units[column]);
    });
    const activity = new AccurateSum();
    multipliers.forEach((multiplier, row) => {
      const slack = values.length + row;
      const { magnitude } = activity.clear().addLine(program.matrix, row, values);
      const widening = leeway === undefined ? 0 : leeway + Number.EPSILON * magnitude;
      lower[slack] = activity.distanceTo(program.rowLower[row]) - widening;
      upper[slack] = activity.distanceTo(program.rowUpper[row]) + widening;
      let miss = Math.max(lower[slack], -upper[slack]);
      const distance = multiplier === 0 ? 0 : multiplier > 0 ? -lower[slack] : upper[slack];
      if (distance > this.nearness * Math.max(magnitude, SMALLEST_ROW))
        dualError = Math.max(dualError, Math.abs(multiplier) * units[slack]);
      else miss = Math.max(miss, distance);
      if (miss > Number.EPSILON * magnitude)
        primalError = Math.max(primalError, miss / units[slack]);
    });
    return { lower, upper, rates, primalError, dualError };
  }
}
