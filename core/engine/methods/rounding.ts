import { lineTimes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import type { MasterFormulation } from '../master/formulation';
import { tidyValues } from '../problem';
import type { Search } from './search';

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
  if (satisfiesOwnRows(master, candidate)) await search.examineCandidate(candidate);
}

function satisfiesOwnRows({ rows }: MasterFormulation, point: Float64Array): boolean {
  return rows.rowLower.every((lower, row) => {
    const activity = lineTimes(rows.matrix, row, point);
    return Math.max(lower - activity, activity - rows.rowUpper[row]) <= TOLERANCES.linearSolver;
  });
}
