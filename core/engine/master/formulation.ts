import type { Part } from '../../decomposition/decompose';
import type { LinearProgram, Model, Rows } from '../../model/model';
import { shortLived, shortLivedIndices } from '../../model/short-lived';
import {
  dot,
  lineOf,
  lineTimes,
  rangeOfSizes,
  type SparseVector,
  withoutZeros,
} from '../../model/sparse-matrix';
import { numbersBelow, submodel } from '../../model/submodel';
import { TOLERANCES } from '../../model/tolerances';
import { nearestPowerOfTwo } from '../../prepare/cost-scale';
import { type Cut, safeConstant } from '../blocks/cut';

/** The size that the objective has inside HiGHS, far above its absolute tolerances. */
const SCALED_OBJECTIVE = 1e4;
/** The scale changes only when it is off by this factor, because a change reloads the master. */
const SCALE_SLACK = 64;
const LARGEST_SCALED_COST = 1e9;
/** A steeper row is divided down. */
const LARGEST_SCALED_COEFFICIENT = 1e6;
const LARGEST_SCALED_SIDE = 1e12;

/** `weight` normalises the row of a feasibility cut. */
export type WeightedCut = Cut & { readonly weight: number };

/** The row `terms >= lower`. */
export interface ScaledRow {
  readonly terms: SparseVector;
  readonly lower: number;
  /** What the row has been multiplied by. */
  readonly factor: number;
}

/**
 * The master: min c x + Σ α, over the rows in x alone and the cuts. Its columns are x and then one
 * α for each block. Inside HiGHS the objective and the α are divided by `objectiveScale`, which
 * follows the size of the objective.
 */
export class MasterFormulation {
  readonly cost: Float64Array;
  readonly objectiveConstant: number;
  readonly columnLower: Float64Array;
  readonly columnUpper: Float64Array;
  readonly isInteger: Uint8Array;
  readonly rows: Rows;
  /** A proven lower bound on each α, or -inf. */
  estimateLower: Float64Array = new Float64Array(0);
  /** For each block, the number of x that appear in it. */
  linkCounts: readonly number[] = [];
  /** Flags the x that lie between blocks, or are their budgets. The blocks may miss these at a price. */
  isElastic: Uint8Array = new Uint8Array(0);
  /** If known: about what a unit of each x is worth, or 0. The relaxed master chooses its units by these. */
  rates: Float64Array | undefined;
  objectiveScale = 1;

  constructor(problem: Model, { columns, rows }: Part) {
    const own = submodel(problem, columns, rows);
    this.cost = own.cost;
    this.objectiveConstant = own.objectiveConstant;
    this.columnLower = own.columnLower;
    this.columnUpper = own.columnUpper;
    this.isInteger = own.isInteger;
    this.rows = { rowLower: own.rowLower, rowUpper: own.rowUpper, matrix: own.matrix };
    this.fitObjectiveScaleTo(rangeOfSizes(this.cost).largest);
  }

  /** The number of x. */
  get size(): number {
    return this.cost.length;
  }

  /** c x with the objective's constant. */
  ownCost(point: Float64Array): number {
    return dot(this.cost, point) + this.objectiveConstant;
  }

  /** One of the master's own rows that a point breaks, as a feasibility cut. */
  findBrokenRow(point: Float64Array): Omit<Cut, 'block'> | undefined {
    const { matrix, rowLower, rowUpper } = this.rows;
    for (let row = 0; row < rowLower.length; row++) {
      const activity = lineTimes(matrix, row, point);
      if (
        Math.max(rowLower[row] - activity, activity - rowUpper[row]) <=
        TOLERANCES.linearSolver + TOLERANCES.cancellation * Math.abs(activity)
      )
        continue;
      const [sign, side] = activity > rowUpper[row] ? [1, rowUpper[row]] : [-1, rowLower[row]];
      return { kind: 'feasibility', constant: -sign * side, slope: lineOf(matrix, row, sign) };
    }
    return undefined;
  }

  fitObjectiveScaleTo(objectiveSize: number): void {
    if (!(objectiveSize > 0 && objectiveSize < Infinity)) return;
    const leastScale = rangeOfSizes(this.cost).largest / LARGEST_SCALED_COST;
    const objectiveScale = nearestPowerOfTwo(
      Math.max(objectiveSize / SCALED_OBJECTIVE, leastScale, TOLERANCES.strictSolver),
    );
    if (
      objectiveScale >= SCALE_SLACK * this.objectiveScale ||
      objectiveScale <= this.objectiveScale / SCALE_SLACK
    )
      this.objectiveScale = objectiveScale;
  }

  /** The master with no cuts and no constant, scaled. A sample of the blocks bears only its share of c. */
  program(estimateLower = this.estimateLower, costShare = 1): LinearProgram {
    const { objectiveScale } = this;
    return {
      ...this.rows,
      cost: Float64Array.from([
        ...this.cost.map((cost) => (cost / objectiveScale) * costShare),
        ...estimateLower.map(() => 1),
      ]),
      columnLower: Float64Array.from([
        ...this.columnLower,
        ...estimateLower.map((lower) => lower / objectiveScale),
      ]),
      columnUpper: Float64Array.from([...this.columnUpper, ...estimateLower.map(() => Infinity)]),
    };
  }

  /** α - slope · x >= constant for an optimality cut, and the same without α for a feasibility cut. */
  cutRow(cut: WeightedCut): ScaledRow {
    const scale = cut.kind === 'optimality' ? 1 / this.objectiveScale : cut.weight;
    const estimates = cut.kind === 'optimality' ? [this.size + cut.block] : [];
    return scaledRow(cut.slope, -scale, safeConstant(cut) * scale, estimates, 1);
  }

  /** -(c x + Σ α) >= 0, scaled. Its right-hand side is for the caller to move. */
  objectiveRow(): ScaledRow {
    const indices = numbersBelow(this.cost.length);
    const estimates = Array.from(this.estimateLower.keys(), (block) => this.size + block);
    return scaledRow({ indices, values: this.cost }, -1 / this.objectiveScale, 0, estimates, -1);
  }
}

/** The row `scale × terms + estimateSign × Σ estimates >= lower`, times a power of two that keeps it within HiGHS's range. */
function scaledRow(
  terms: SparseVector,
  scale: number,
  lower: number,
  estimates: readonly number[],
  estimateSign: number,
): ScaledRow {
  const factor = factorForSteepness(Math.abs(scale) * rangeOfSizes(terms.values).largest, lower);
  const indices = shortLivedIndices(terms.indices.length + estimates.length);
  const values = shortLived(indices.length).fill(factor * estimateSign);
  indices.set(terms.indices);
  indices.set(estimates, terms.indices.length);
  for (let entry = 0; entry < terms.values.length; entry++)
    values[entry] = factor * scale * terms.values[entry];
  return { terms: { indices, values }, lower: factor * lower, factor };
}

/** The power of two, at most 1, that brings a row within HiGHS's range. */
export function factorForSteepness(largestCoefficient: number, side: number): number {
  const steepness = Math.max(
    largestCoefficient / LARGEST_SCALED_COEFFICIENT,
    Math.abs(side) / LARGEST_SCALED_SIDE,
  );
  return steepness > 1 ? nearestPowerOfTwo(1 / steepness) : 1;
}

export function asRows(rows: readonly ScaledRow[]): Rows {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach(({ terms }, row) => (starts[row + 1] = starts[row] + terms.values.length));
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(indices.length);
  rows.forEach(({ terms }, row) => {
    indices.set(terms.indices, starts[row]);
    values.set(terms.values, starts[row]);
  });
  return {
    rowLower: Float64Array.from(rows, ({ lower }) => lower),
    rowUpper: new Float64Array(rows.length).fill(Infinity),
    matrix: withoutZeros({ starts, indices, values }),
  };
}
