import { sumDown, sumUp } from '../../model/directed-rounding';
import type { Columns } from '../../model/model';
import { tighten } from '../../model/tighten-row';
import type { Cut } from '../blocks/cut';

/** A cut that says the same at every integer point, with no needlessly large coefficient. */
export function tightenCut(
  cut: Cut,
  master: Columns & { readonly estimateLower: Float64Array },
): Cut {
  const known = cut.kind === 'optimality' ? master.estimateLower[cut.block] : 0;
  if (known === -Infinity) return cut;
  const tightened = tighten(cut.slope, sumUp(known, -cut.constant), master);
  if (tightened === undefined) return cut;
  return {
    ...cut,
    constant: sumDown(known, -tightened.limit),
    slope: { indices: cut.slope.indices, values: tightened.values },
  };
}
