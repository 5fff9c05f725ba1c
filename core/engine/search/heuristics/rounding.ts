import { tidyValues } from '../../../model/tidy-values';
import { TOLERANCES } from '../../../model/tolerances';
import type { Search } from '../search';

/**
 * Tries a fractional point with its integers rounded up, for an early solution. Integers in a
 * master most often buy capacity, and more of that keeps the blocks feasible.
 */
export async function tryRoundingUp(search: Search, point: Float64Array): Promise<void> {
  const { master } = search;
  const raised = point.map((value, column) =>
    master.isInteger[column] ? Math.ceil(value - TOLERANCES.integrality) : value,
  );
  const candidate = tidyValues(raised, master);
  if (master.findBrokenRow(candidate) === undefined) await search.examineCandidate(candidate);
}
