import { type Rows, withMoreRows } from '../../../model/model';
import { pick } from '../../../model/sparse-matrix';
import { indicesWhere } from '../../../model/submodel';
import { TOLERANCES } from '../../../model/tolerances';
import { findImpliedBounds } from '../../../prepare/implied-bounds';
import type { Limits } from '../../lp/branching/node';
import type { MasterFormulation } from '../../master/formulation';

/** The limits are far wider than they need be, so that no optimum of the LP rests on them. */
const ROOM = 2;

/**
 * Limits that x keeps in every solution that costs at most `best`: those that the master's rows imply,
 * with  c x <= best - Σ (the least of each α).  A proof from multipliers needs finite limits on
 * variables whose reduced costs are noise, and is otherwise slow to find.
 */
export function limitsBelow(
  master: MasterFormulation,
  best: number,
  { lower, upper }: Limits,
): Limits {
  const least = master.estimateLower.reduce(
    (sum, estimate) => sum + estimate,
    master.objectiveConstant,
  );
  const most = best - least;
  const indices = indicesWhere(master.size, (column) => master.cost[column] !== 0);
  const objectiveRow: Rows = {
    rowLower: Float64Array.of(-Infinity),
    rowUpper: Float64Array.of(
      most + (ROOM - 1) * Math.abs(most) + TOLERANCES.roundingGap * Math.abs(best),
    ),
    matrix: {
      starts: Int32Array.of(0, indices.length),
      indices,
      values: pick(master.cost, indices),
    },
  };
  const program = withMoreRows(
    { ...master.rows, cost: master.cost, columnLower: lower, columnUpper: upper },
    objectiveRow,
  );
  const implied = findImpliedBounds({ ...program, isInteger: new Uint8Array(master.size) });
  return {
    lower: lower.map((bound, column) => (bound > -Infinity ? bound : implied.columnLower[column])),
    upper: upper.map((bound, column) => (bound < Infinity ? bound : implied.columnUpper[column])),
  };
}
