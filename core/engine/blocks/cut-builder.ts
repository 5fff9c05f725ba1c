import type { SparseMatrix } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import { type Cut, withoutNoise } from './cut';
import { OWN_BOUND, type Placement } from './placement';

/** A cut with what it says at the placement that produced it, in the block's scaled costs. */
export interface DerivedCut {
  readonly cut: Cut;
  readonly value: number;
  /** The sum of the sizes of the terms of `value`. */
  readonly magnitude: number;
}

/**
 * Makes cuts by weak duality. For any row multipliers π, with reduced costs r = d - πD, every
 * feasible y costs at least
 *
 *   f(x) = Σ π[i] (side[i] - A[i] x) + Σ r[j] bound[j](x),
 *
 * taking the lower side or bound where the multiplier is positive, and the upper one otherwise.
 * With d = 0 the same sum says f(x) <= 0. The reduced costs are computed here, not taken from
 * HiGHS, so inexact multipliers give a weak cut rather than a wrong one.
 */
export class CutBuilder {
  private constant = 0;
  /** Those of the model that a feasibility cut has used so far. */
  private rows: number[] | undefined;
  private constantMagnitude = 0;
  private readonly slope: Float64Array;
  private readonly slopeMagnitude: Float64Array;
  private readonly reducedCost: Float64Array;
  private readonly reducedCostMagnitude: Float64Array;

  constructor(
    private readonly placement: Placement,
    private readonly blockNumber: number,
  ) {
    const { linked, program } = placement.block;
    this.slope = new Float64Array(linked.length);
    this.slopeMagnitude = new Float64Array(linked.length);
    this.reducedCost = new Float64Array(program.cost.length);
    this.reducedCostMagnitude = new Float64Array(program.cost.length);
  }

  /** Gives nothing where the multipliers prove nothing, because they lean on an infinite bound. */
  fromMultipliers(kind: Cut['kind'], multipliers: Float64Array): DerivedCut | undefined {
    const { reducedCost, reducedCostMagnitude } = this;
    const { program, linking, modelRows } = this.placement.block;
    const { starts, indices, values } = program.matrix;
    this.reset(kind);
    if (kind === 'optimality') reducedCost.set(program.cost);
    else reducedCost.fill(0);
    reducedCostMagnitude.fill(0);

    for (let row = 0; row < multipliers.length; row++) {
      const multiplier = multipliers[row];
      const side = multiplier > 0 ? program.rowLower[row] : program.rowUpper[row];
      if (multiplier === 0 || !Number.isFinite(side)) continue;
      this.addRow(multiplier, side, linking, row);
      if (Math.abs(multiplier) > TOLERANCES.strictSolver) this.rows?.push(modelRows[row]);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const term = multiplier * values[entry];
        reducedCost[indices[entry]] -= term;
        reducedCostMagnitude[indices[entry]] += Math.abs(term);
      }
    }

    for (let column = 0; column < reducedCost.length; column++) {
      const size = Math.abs(reducedCost[column]);
      const magnitude = reducedCostMagnitude[column];
      if (size <= TOLERANCES.cancellation * magnitude || this.addBound(reducedCost[column], column))
        continue;
      // A ray has no natural size, so only its own terms can say what is negligible.
      const floor = kind === 'optimality' ? 2 * TOLERANCES.linearSolver : TOLERANCES.cancellation;
      if (size > floor + TOLERANCES.strictSolver * magnitude) return undefined;
    }
    return this.finish(kind);
  }

  /** The cut lower(x) - upper(x) <= 0, for a column whose bounds have crossed. */
  fromCrossedBounds(column: number): DerivedCut {
    this.reset('feasibility');
    this.addBound(1, column);
    this.addBound(-1, column);
    return this.finish('feasibility');
  }

  private reset(kind: Cut['kind']): void {
    this.rows = kind === 'feasibility' ? [] : undefined;
    this.constant = this.constantMagnitude = 0;
    this.slope.fill(0);
    this.slopeMagnitude.fill(0);
  }

  /** Adds multiplier × bound(x). Returns false if that bound is infinite. */
  private addBound(multiplier: number, column: number): boolean {
    const { placement } = this;
    const { program, boundRows } = placement.block;
    const isLower = multiplier > 0;
    const source = (isLower ? placement.lowerSources : placement.upperSources)[column];
    const side =
      source === OWN_BOUND
        ? (isLower ? program.columnLower : program.columnUpper)[column]
        : (isLower ? boundRows.lower : boundRows.upper)[source];
    if (!Number.isFinite(side)) return false;
    this.addRow(multiplier, side, boundRows.linking, source);
    if (source !== OWN_BOUND) this.rows?.push(boundRows.modelRows[source]);
    return true;
  }

  /** Adds multiplier × (side - linking[row] x). */
  private addRow(multiplier: number, side: number, linking: SparseMatrix, row: number): void {
    this.constant += multiplier * side;
    this.constantMagnitude += Math.abs(multiplier * side);
    if (row === OWN_BOUND) return;
    for (let entry = linking.starts[row]; entry < linking.starts[row + 1]; entry++) {
      const term = multiplier * linking.values[entry];
      this.slope[linking.indices[entry]] -= term;
      this.slopeMagnitude[linking.indices[entry]] += Math.abs(term);
    }
  }

  private finish(kind: Cut['kind']): DerivedCut {
    const { slope, slopeMagnitude } = this;
    const { point, isDirection, block } = this.placement;
    const scale = kind === 'optimality' ? block.costScale : 1;
    let value = isDirection ? 0 : this.constant;
    let magnitude = isDirection ? 0 : this.constantMagnitude;
    for (let index = 0; index < slope.length; index++) {
      value += slope[index] * point[index];
      magnitude += slopeMagnitude[index] * Math.abs(point[index]);
    }

    const { indices, values } = withoutNoise(slope, slopeMagnitude);
    for (let entry = 0; entry < indices.length; entry++) {
      indices[entry] = block.linked[indices[entry]];
      values[entry] /= scale;
    }
    const cut = {
      kind,
      block: this.blockNumber,
      constant: this.constant / scale,
      slope: { indices, values },
      ...(this.rows && { rows: this.rows.map((row) => row + block.rowOffset) }),
    };
    return { cut, value, magnitude };
  }
}
