import { tidyValues } from '../../../model/tidy-values';
import { TOLERANCES } from '../../../model/tolerances';
import { findExcludingCut } from '../../master/cut-pool';
import type { Search } from '../search';
import type { Pace } from '../time-shares';
import { findGenerousPoint } from './generous-point';
import type { Heuristic, SearchState } from './heuristic';

/**
 * Tries a fractional point with its integers rounded up, for an early solution. Integers in a
 * master most often buy capacity, and more of that keeps the blocks feasible. While there is no
 * solution, it goes on to the other obvious points: rounded down, for a budget; all built; nothing built.
 */
export class Rounding implements Heuristic {
  readonly pace: Pace = {
    countedIn: 'steps',
    delay: 3,
    firstShare: 1 / 9,
    shareAfterSuccess: 1 / 9,
    decay: 1,
    leastShare: 1 / 9,
  };
  private turns = 0;

  constructor(private readonly search: Search) {}

  async run({ point }: SearchState): Promise<number | undefined> {
    if (point === undefined) return undefined;
    const { search } = this;
    const { master, progress, pool } = search;
    this.turns++;
    for (const candidate of this.candidates(point)) {
      const wall = master.findBrokenRow(candidate) ?? findExcludingCut(pool.readAt(candidate));
      if (wall === undefined) await search.evaluateCandidate(candidate);
      if (progress.best < Infinity) break;
    }
    return 1;
  }

  private *candidates(point: Float64Array): Generator<Float64Array> {
    const { master, corePoint = point } = this.search;
    const withIntegers = (from: Float64Array, round: (value: number) => number): Float64Array =>
      tidyValues(
        from.map((value, column) => (master.isInteger[column] ? round(value) : value)),
        master,
      );
    const up = (value: number): number => Math.ceil(value - TOLERANCES.integrality);
    yield withIntegers(point, up);
    yield withIntegers(point, (value) => Math.floor(value + TOLERANCES.integrality));
    const built = withIntegers(
      point.map((value, column) =>
        master.isInteger[column] ? Math.max(value, corePoint[column]) : value,
      ),
      up,
    );
    yield built;
    if (this.turns === 1) yield withIntegers(point, () => 0);
    // This one takes a search, so it is tried ever more seldom.
    if (!Number.isInteger(Math.log2(this.turns)) || master.findBrokenRow(built) === undefined)
      return;
    const generous = findGenerousPoint(this.search, point);
    if (generous !== undefined) yield generous;
  }
}
