import { tidyValues } from '../../../model/tidy-values';
import { TOLERANCES } from '../../../model/tolerances';
import type { Search } from '../search';
import type { Pace } from '../time-shares';
import type { Heuristic, SearchState } from './heuristic';

/**
 * Tries a fractional point with its integers rounded up, for an early solution. Integers in a
 * master most often buy capacity, and more of that keeps the blocks feasible.
 */
export class RoundingUp implements Heuristic {
  readonly pace: Pace = {
    countedIn: 'steps',
    delay: 3,
    firstShare: 1 / 9,
    shareAfterSuccess: 1 / 9,
    decay: 1,
    leastShare: 1 / 9,
  };

  constructor(private readonly search: Search) {}

  async run({ point }: SearchState): Promise<number | undefined> {
    if (point === undefined) return undefined;
    const { master } = this.search;
    const raised = point.map((value, column) =>
      master.isInteger[column] ? Math.ceil(value - TOLERANCES.integrality) : value,
    );
    const candidate = tidyValues(raised, master);
    if (master.findBrokenRow(candidate) === undefined)
      await this.search.evaluateCandidate(candidate);
    return 1;
  }
}
