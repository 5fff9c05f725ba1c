import { hasUnboundedIntegers } from '../../../model/model';
import { lineOf, lineTimes } from '../../../model/sparse-matrix';
import { TOLERANCES } from '../../../model/tolerances';
import { safeConstant } from '../../blocks/cut';
import type { CutPool } from '../../master/cut-pool';
import type { MasterFormulation } from '../../master/formulation';
import type { RelaxedSolution } from '../../master/relaxed-master';
import { CapacityRows } from './capacity-rows';
import { findMirCut, type Knapsack } from './mir';
import type { Separator } from './separator';

/** Feasibility cuts of different blocks are much alike, so only the tightest few are rounded. */
const MOST_FEASIBILITY_CUTS = 10;
const MOST_OWN_ROWS = 200;

/** Finds the rows in x alone that are tight at a point, and adds their MIR cuts to the pool. */
export class MirSeparator implements Separator {
  private readonly capacities: CapacityRows;

  constructor(
    private readonly master: MasterFormulation,
    private readonly pool: CutPool,
  ) {
    this.capacities = new CapacityRows(master);
  }

  async cutOff({ point }: RelaxedSolution, depth: number, round: number): Promise<boolean> {
    if (depth > 0 && round > 0) return false;
    const rows = [
      ...this.tightestFeasibilityCuts(point),
      ...(depth === 0 || hasUnboundedIntegers(this.master) ? this.tightOwnRows(point) : []),
    ];
    return this.pool.addImplied(rows.flatMap((row) => findMirCut(row, point, this.master) ?? []));
  }

  private tightestFeasibilityCuts(point: Float64Array): Knapsack[] {
    const { feasibilityCuts } = this.pool;
    if (feasibilityCuts.length === 0) return [];
    const values = this.pool.valuesAt(point);
    // A weighted row has a largest coefficient of about 1: more slack than that survives any rounding.
    return feasibilityCuts
      .filter(({ id, weight }) => values[id] * weight > -1)
      .sort((left, right) => values[right.id] * right.weight - values[left.id] * left.weight)
      .slice(0, MOST_FEASIBILITY_CUTS)
      .map((cut) => this.capacities.withIntegers({ terms: cut.slope, limit: -safeConstant(cut) }));
  }

  private tightOwnRows(point: Float64Array): Knapsack[] {
    const { matrix, rowLower, rowUpper } = this.master.rows;
    const rows: Knapsack[] = [];
    for (let row = 0; row < rowLower.length && rows.length < MOST_OWN_ROWS; row++) {
      const terms = lineOf(matrix, row);
      if (terms.indices.every((column) => Number.isInteger(point[column]))) continue;
      const activity = lineTimes(matrix, row, point);
      if (rowUpper[row] - activity <= TOLERANCES.feasibility)
        rows.push({ terms, limit: rowUpper[row] });
      if (activity - rowLower[row] <= TOLERANCES.feasibility)
        rows.push({ terms: lineOf(matrix, row, -1), limit: -rowLower[row] });
    }
    return rows;
  }
}
