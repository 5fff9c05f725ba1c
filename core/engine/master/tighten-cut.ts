import { TOLERANCES } from '../../model/tolerances';
import type { Cut } from '../cut';
import { rangeOfSizes } from '../scaling';
import type { MasterFormulation } from './formulation';

/**
 * Shrinks coefficients of integer variables, keeping what the cut says at every integer point.
 *
 * Let `excess` be the most that f(x) can be above what is known anyway (the bound on α, or 0 for a
 * feasibility cut). One step of an integer away from the bound where f is largest need take off no
 * more than `excess`. This turns the cut `1e9 x >= 5` of a big-M row into `5 x >= 5`, which a
 * solver cannot meet with x = 1e-8.
 */
export function tightenCut(cut: Cut, master: MasterFormulation): Cut {
  const { indices, values } = cut.slope;
  const worstValue = (entry: number): number =>
    (values[entry] > 0 ? master.columnUpper : master.columnLower)[indices[entry]];

  let excess = cut.constant - (cut.kind === 'optimality' ? master.estimateLower[cut.block] : 0);
  for (let entry = 0; entry < indices.length; entry++) excess += values[entry] * worstValue(entry);
  const { largest } = rangeOfSizes(values);
  // The floors keep rounding noise in `excess` from becoming a coefficient.
  const cap = Math.max(excess, TOLERANCES.cutViolation * largest, TOLERANCES.feasibility);
  if (!(cap < largest)) return cut;

  let { constant } = cut;
  const tightened = values.map((value, entry) => {
    if (!master.isInteger[indices[entry]] || Math.abs(value) <= cap) return value;
    constant += (value - Math.sign(value) * cap) * worstValue(entry);
    return Math.sign(value) * cap;
  });
  return { ...cut, constant, slope: { indices, values: tightened } };
}
