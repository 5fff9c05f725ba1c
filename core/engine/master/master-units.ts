import type { LinearProgram } from '../../model/model';
import { lineOf, rangeOfSizes } from '../../model/sparse-matrix';
import { nearestPowerOfTwo } from '../../prepare/cost-scale';
import { type Scale, scaled, scaledValues, unscaledValues } from '../../prepare/scaling';
import { factorForSteepness, type MasterFormulation, type ScaledRow } from './formulation';

/**
 * Units for the relaxed master in which a step of 1 in any x is worth about 1 in its objective. HiGHS
 * scales an LP when it is loaded, before the cuts that would show what the variables are worth. Its
 * tolerance on a reduced cost, times a seasonal store of a million units, would then be more than the gap.
 */
export class MasterUnits {
  private readonly scale: Scale | undefined;

  constructor(master: MasterFormulation, program: LinearProgram) {
    const { rates, objectiveScale } = master;
    if (rates === undefined) return;
    const columnUnits = program.cost.map((_, column) =>
      column < rates.length && rates[column] > 0
        ? nearestPowerOfTwo(objectiveScale / rates[column])
        : 1,
    );
    // Halfway between a row of 1s, and one whose tolerance is still that of the model's own units.
    const rowFactors = master.rows.rowLower.map((_, row) => {
      const { indices, values } = lineOf(master.rows.matrix, row);
      const { largest } = rangeOfSizes(
        values.map((value, entry) => value * columnUnits[indices[entry]]),
      );
      return largest > 0 ? nearestPowerOfTwo(1 / Math.sqrt(largest)) : 1;
    });
    this.scale = { columnUnits, rowFactors };
  }

  get isScaled(): boolean {
    return this.scale !== undefined;
  }

  /** For the master with no cuts. */
  program(program: LinearProgram): LinearProgram {
    return scaled(program, this.scale);
  }

  cutRow(row: ScaledRow): ScaledRow {
    const units = this.scale?.columnUnits;
    if (units === undefined) return row;
    const { indices } = row.terms;
    const values = row.terms.values.map((value, entry) => value * units[indices[entry]]);
    const factor = factorForSteepness(rangeOfSizes(values).largest, row.lower);
    return {
      terms: { indices, values: values.map((value) => factor * value) },
      lower: factor * row.lower,
      factor: factor * row.factor,
    };
  }

  /** Values into these units; or, the same sum, reduced costs out of them. */
  divided(numbers: Float64Array): Float64Array {
    return scaledValues(numbers, this.scale);
  }

  /** What one of the master's own rows has been multiplied by. */
  factorOfRow(row: number): number {
    return this.scale?.rowFactors[row] ?? 1;
  }

  ownValues(values: Float64Array): Float64Array {
    return unscaledValues(values, this.scale);
  }
}
