import { TOLERANCES } from '../../model/tolerances';
import type { BlockAnswer } from '../blocks/block-evaluator';
import { type Cut, cutMagnitude, cutValue } from '../blocks/cut';
import type { MasterFormulation } from '../master/formulation';

/** Where a block's cost is a small difference of large terms, this share of the terms sets the objective's scale. */
const CANCELLING_SHARE = 1e-3;

/** The best solution's master part, and each block's recourse cost there. */
export interface Incumbent {
  readonly point: Float64Array;
  readonly costs: readonly number[];
  /** Present if the blocks have integers. */
  readonly solutions?: readonly Float64Array[];
}

/** No true cut does. `objective` is the incumbent's. */
export function excludes(cut: Cut, { point, costs }: Incumbent, objective: number): boolean {
  const isOptimality = cut.kind === 'optimality';
  const excess =
    cutValue(cut, point) - (cut.uncertainty ?? 0) - (isOptimality ? costs[cut.block] : 0);
  const size = Math.max(1, cutMagnitude(cut, point), isOptimality ? Math.abs(objective) : 0);
  return excess > TOLERANCES.boundCrossing * size;
}

/** The sum of the sizes of the objective's terms at a point. */
export function sizeOfObjective(
  { cost }: MasterFormulation,
  point: Float64Array,
  answers: readonly BlockAnswer[],
): number {
  const ownSize = point.reduce((sum, value, column) => sum + Math.abs(value * cost[column]), 0);
  const sizeOf = ({ value, cuts }: BlockAnswer): number =>
    Math.max(Math.abs(value), ...cuts.map((cut) => CANCELLING_SHARE * cutMagnitude(cut, point)));
  return answers.reduce((sum, answer) => sum + sizeOf(answer), ownSize);
}
