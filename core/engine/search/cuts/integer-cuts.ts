import { sumDown } from '../../../model/directed-rounding';
import type { Columns } from '../../../model/model';
import { pick } from '../../../model/sparse-matrix';
import { TOLERANCES } from '../../../model/tolerances';
import { type Cut, cutMagnitude, cutValue } from '../../blocks/cut';
import { CutSum } from '../../blocks/cut-sum';

/**
 * The integer L-shaped cut (Laporte and Louveaux 1993) of a block that costs at least Q at the point. If each of its links is
 * an integer at a bound, the distance H(x) = Σ |x - point| over them is linear, and at least 1 wherever else x is. It is
 * laid on the LP's cut f in place of a constant, so it says more near the point:
 *
 *   α >= f(x) + (Q - f(point)) (1 - H(x)),   or   H(x) >= 1   if the block has no solution.
 */
export function findIntegerCut(
  relaxed: Cut,
  cost: number,
  point: Float64Array,
  links: Int32Array,
  { columnLower, columnUpper, isInteger }: Columns,
): Cut | undefined {
  const indices = links.filter((column) => columnLower[column] < columnUpper[column]);
  const isAtBound = (column: number): boolean =>
    point[column] === columnLower[column] || point[column] === columnUpper[column];
  if (!indices.every((column) => isInteger[column] && isAtBound(column))) return undefined;

  const values = Float64Array.from(indices, (column) =>
    point[column] === columnLower[column] ? -1 : 1,
  );
  const constant = pick(point, indices).reduce((sum, value, at) => sum - values[at] * value, 1);
  const nearness = { constant, slope: { indices, values } };
  const { block } = relaxed;
  if (cost === Infinity) return { ...nearness, kind: 'feasibility', family: 'integer', block };
  const rounding = TOLERANCES.rounding + (relaxed.slope.indices.length * Number.EPSILON) / 2;
  const excess = sumDown(cost, -cutValue(relaxed, point) - rounding * cutMagnitude(relaxed, point));
  if (!(excess > 0)) return undefined;
  const sum = new CutSum(point.length).add(relaxed).add(nearness, excess);
  return { ...sum.finish(block, { columnLower, columnUpper }), family: 'integer' };
}
