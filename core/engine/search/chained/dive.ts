import { indicesWhere } from '../../../model/submodel';
import { tidyValues } from '../../../model/tidy-values';
import type { Limits } from '../../lp/branching/node';
import type { RelaxedMaster } from '../../master/relaxed-master';
import type { Search } from '../search';

const MOST_ROUNDS = 20;

/**
 * Diving on the cuts alone: fixes the integers at their nearest values, the dearest first, so that
 * the cheaper ones can make up for them. Gives the limits that fix them, and the master's solution there.
 */
export function diveToIntegers(
  { master, progress }: Search,
  relaxed: RelaxedMaster,
): { limits: Limits; point: Float64Array } | undefined {
  const [lower, upper] = [master.columnLower.slice(), master.columnUpper.slice()];
  const solve = (): Float64Array | undefined => {
    progress.throwIfInterrupted();
    relaxed.restrict(lower.slice(), upper.slice());
    return relaxed.solve({
      cutoff: Infinity,
      precision: (objective) => progress.toleranceAt(objective) / 4,
      isSteering: true,
    })?.point;
  };
  const integers = indicesWhere(master.size, (column) => master.isInteger[column] === 1).sort(
    (left, right) => Math.abs(master.cost[right]) - Math.abs(master.cost[left]),
  );
  const batch = Math.ceil(integers.length / MOST_ROUNDS);
  let point = solve();
  for (let first = 0; point !== undefined && first < integers.length; first += batch) {
    const before: Float64Array = point;
    const fix = (round: (value: number) => number): Float64Array | undefined => {
      for (const column of integers.subarray(first, first + batch))
        lower[column] = upper[column] = Math.min(
          master.columnUpper[column],
          Math.max(master.columnLower[column], round(before[column])),
        );
      return solve();
    };
    point = fix(Math.round) ?? fix(Math.ceil) ?? fix(Math.floor);
  }
  return (
    point && {
      limits: { lower, upper },
      point: tidyValues(point, { columnLower: lower, columnUpper: upper }),
    }
  );
}
