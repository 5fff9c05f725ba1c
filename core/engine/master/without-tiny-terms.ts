import { UpperSum } from '../../model/directed-rounding';
import { rangeOfSizes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import type { ColumnBounds } from '../../prepare/implied-bounds';
import type { ScaledRow } from './formulation';

/** A margin above what HiGHS would drop. */
const SMALLEST_COEFFICIENT = 4 * TOLERANCES.smallestCoefficient;
/** A row is never multiplied up to a coefficient that HiGHS would refuse. */
const LARGEST_COEFFICIENT = TOLERANCES.largestCoefficient / 4;

/**
 * A row that `row` implies, with no coefficient that HiGHS would drop. Its integer search has no
 * check behind it, so what it is given must be true as it sees it. Dropping a x is valid only if
 * the right-hand side gives up the most that a x can be; where x has no such bound, a is rounded
 * away from zero instead. Columns past those of `bounds` are the α, which must stay.
 */
export function withoutTinyTerms(
  row: ScaledRow,
  { columnLower, columnUpper }: ColumnBounds,
): ScaledRow {
  const { terms } = row;
  let factor = 1;
  terms.indices.forEach((column, entry) => {
    const mustStay =
      column >= columnLower.length ||
      (columnLower[column] === -Infinity && columnUpper[column] === Infinity);
    if (mustStay && terms.values[entry] !== 0)
      factor = Math.max(factor, SMALLEST_COEFFICIENT / Math.abs(terms.values[entry]));
  });
  const most = LARGEST_COEFFICIENT / rangeOfSizes(terms.values).largest;
  // A power of two changes no digit.
  factor = 2 ** Math.min(Math.ceil(Math.log2(factor)), Math.floor(Math.log2(most)));

  const negatedLower = new UpperSum().add(-factor, row.lower);
  const values = terms.values.map((plain, entry) => {
    const value = factor * plain;
    const column = terms.indices[entry];
    if (value === 0 || Math.abs(value) >= SMALLEST_COEFFICIENT) return value;
    const [near, far] =
      value > 0
        ? [columnLower[column], columnUpper[column]]
        : [columnUpper[column], columnLower[column]];
    if (Number.isFinite(far)) {
      negatedLower.add(value, far);
      return 0;
    }
    const rounded = Math.sign(value) * SMALLEST_COEFFICIENT;
    if (Number.isFinite(near)) negatedLower.add(value, near).add(-rounded, near);
    return rounded;
  });
  const lower = 0 - negatedLower.value;
  return { terms: { indices: terms.indices, values }, lower, factor: factor * row.factor };
}
