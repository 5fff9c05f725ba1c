import { AccurateSum } from '../../model/accurate-sum';
import { Float64List, Int32List } from '../../model/growing-arrays';
import type { SparseMatrix } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import type { DualProof } from '../lp/dual-proof';
import { type Cut, withoutNoise } from './cut';
import { OWN_BOUND, type Placement } from './placement';

/**
 * Makes Benders cuts from a block's checked multipliers. With row multipliers π and reduced costs
 * r = d - πD, every feasible y costs at least
 *
 *   f(x) = Σ π[i] (side[i] - A[i] x) + Σ r[j] bound[j](x),
 *
 * taking the lower side or bound where the factor is positive, and the upper one otherwise. With
 * d = 0 the same sum says f(x) <= 0. This is the proof of the block's bound, with x left open.
 */
export class CutBuilder {
  wantsDuals = false;
  private duals: { readonly rows: Int32List; readonly values: Float64List } | undefined;
  private readonly constant = new AccurateSum();
  /** Those of the model that a feasibility cut has used so far. */
  private rows: number[] | undefined;
  private readonly slope: Float64Array;
  private readonly slopeMagnitude: Float64Array;

  constructor(
    private readonly placement: Placement,
    private readonly blockNumber: number,
  ) {
    const { linked } = placement.block;
    this.slope = new Float64Array(linked.length);
    this.slopeMagnitude = new Float64Array(linked.length);
  }

  fromProof(kind: Cut['kind'], { multipliers, reducedCosts, uncertainty }: DualProof): Cut {
    const { program, linking, modelRows } = this.placement.block;
    this.reset(kind);
    for (let row = 0; row < multipliers.length; row++) {
      const multiplier = multipliers[row];
      if (multiplier === 0) continue;
      this.addRow(
        multiplier,
        multiplier > 0 ? program.rowLower[row] : program.rowUpper[row],
        linking,
        row,
      );
      if (Math.abs(multiplier) > TOLERANCES.strictSolver) this.rows?.push(modelRows[row]);
      this.duals?.rows.push(modelRows[row]);
      this.duals?.values.push(multiplier);
    }
    const { lowerSources } = this.placement;
    for (let column = 0; column < reducedCosts.length; column++) {
      const rate = reducedCosts[column];
      // Most columns rest on a lower bound of 0, which adds nothing.
      const isAtZero =
        rate > 0 && lowerSources[column] === OWN_BOUND && program.columnLower[column] === 0;
      if (rate !== 0 && !isAtZero) this.addBound(rate, column);
    }
    return this.finish(kind, uncertainty);
  }

  /** The cut lower(x) - upper(x) <= 0, for a column whose bounds have crossed. */
  fromCrossedBounds(column: number): Cut {
    this.reset('feasibility');
    this.addBound(1, column);
    this.addBound(-1, column);
    return this.finish('feasibility', 0);
  }

  private reset(kind: Cut['kind']): void {
    this.rows = kind === 'feasibility' ? [] : undefined;
    this.duals = this.wantsDuals ? { rows: new Int32List(), values: new Float64List() } : undefined;
    this.constant.clear();
    this.slope.fill(0);
    this.slopeMagnitude.fill(0);
  }

  /** Adds multiplier × bound(x). */
  private addBound(multiplier: number, column: number): void {
    const { placement } = this;
    const { program, boundRows } = placement.block;
    const isLower = multiplier > 0;
    const source = (isLower ? placement.lowerSources : placement.upperSources)[column];
    const side =
      source === OWN_BOUND
        ? (isLower ? program.columnLower : program.columnUpper)[column]
        : (isLower ? boundRows.lower : boundRows.upper)[source];
    this.addRow(multiplier, side, boundRows.linking, source);
    if (source === OWN_BOUND) return;
    this.rows?.push(boundRows.modelRows[source]);
    this.duals?.rows.push(~boundRows.modelRows[source]);
    this.duals?.values.push(multiplier);
  }

  /** Adds multiplier × (side - linking[row] x). */
  private addRow(multiplier: number, side: number, linking: SparseMatrix, row: number): void {
    if (side !== 0) this.constant.add(multiplier, side);
    if (row === OWN_BOUND) return;
    for (let entry = linking.starts[row]; entry < linking.starts[row + 1]; entry++) {
      const term = multiplier * linking.values[entry];
      this.slope[linking.indices[entry]] -= term;
      this.slopeMagnitude[linking.indices[entry]] += Math.abs(term);
    }
  }

  private finish(kind: Cut['kind'], uncertaintyOfProof: number): Cut {
    const { block } = this.placement;
    const scale = kind === 'optimality' ? block.costScale : 1;
    const { indices, values } = withoutNoise(this.slope, this.slopeMagnitude);
    for (let entry = 0; entry < indices.length; entry++) {
      indices[entry] = block.linked[indices[entry]];
      values[entry] /= scale;
    }
    return {
      kind,
      block: this.blockNumber,
      constant: this.constant.value / scale,
      slope: { indices, values },
      uncertainty:
        Math.max(uncertaintyOfProof, TOLERANCES.rounding * this.constant.magnitude) / scale,
      ...(this.rows && { rows: this.rows }),
      ...(this.duals && {
        duals: {
          indices: this.duals.rows.toArray().slice(),
          values: this.duals.values.toArray().map((value) => value / scale),
        },
      }),
    };
  }
}
