import { type Columns, hasUnboundedIntegers } from '../../model/model';
import type { IntegerObserver, Solver, SolverStatus } from './highs';

/** A sound dive is not much deeper than the number of integers. */
const SPARE_DIVE_STEPS = 2000;
/** A dive along an integer with more values than this can fill the heap as well. */
const WIDE_RANGE = 1e5;
const BOX_RADII = [10, 100, 1000, 10_000];

export const ENDLESS_SEARCH =
  'The search ran away along integer variables that have no bounds. Give them finite bounds.';

/**
 * HiGHS's search, made safe for unbounded integers. Along these it can dive for ever, until its
 * heap is full. Such a dive is stopped, and the search starts again from a solution found within
 * a box. A box proves nothing, so its bounds are not passed on.
 */
export function searchIntegers(
  solver: Solver,
  columns: Columns,
  observer: IntegerObserver,
): SolverStatus | 'endless' {
  const { columnLower, columnUpper, isInteger } = columns;
  const mostSteps = isInteger.reduce((steps, flag) => steps + 2 * flag, SPARE_DIVE_STEPS);
  if (!hasUnboundedIntegers(columns)) {
    const isWide = isInteger.some(
      (flag, column) => flag === 1 && columnUpper[column] - columnLower[column] > WIDE_RANGE,
    );
    return isWide ? solveWatchingDives(solver, observer, mostSteps) : solver.solve(observer);
  }

  for (const radius of BOX_RADII) {
    const status = solveWatchingDives(solver, observer, mostSteps);
    if (status !== 'endless') return status;

    const centres = columnLower.map((lower, column) =>
      Math.min(Math.max(0, lower), columnUpper[column]),
    );
    solver.setColumnBounds(
      columnLower.map((lower, column) =>
        isInteger[column] && lower === -Infinity ? centres[column] - radius : lower,
      ),
      columnUpper.map((upper, column) =>
        isInteger[column] && upper === Infinity ? centres[column] + radius : upper,
      ),
    );
    let start: Float64Array | undefined;
    const inBox: IntegerObserver = {
      onProgress: (_, nodes) => observer.onProgress(-Infinity, nodes),
      onImprovement: (values) => observer.onImprovement((start = values)),
    };
    const boxStatus = solveWatchingDives(solver, inBox, mostSteps);
    solver.setColumnBounds(columnLower, columnUpper);
    if (boxStatus === 'interrupted') return boxStatus;
    solver.setOptions({ random_seed: radius });
    if (start !== undefined) solver.suggestSolution(start);
  }
  return 'endless';
}

/** HiGHS counts its nodes only between dives, so a count that stands still means one long dive. */
function solveWatchingDives(
  solver: Solver,
  observer: IntegerObserver,
  mostSteps: number,
): SolverStatus | 'endless' {
  let lastNodes = 0;
  let steps = 0;
  let isEndless = false;
  const status = solver.solve({
    ...observer,
    onProgress: (bound, nodes) => {
      steps = nodes === lastNodes ? steps + 1 : 0;
      lastNodes = nodes;
      isEndless ||= steps > mostSteps;
      return observer.onProgress(bound, nodes) || isEndless;
    },
  });
  return status === 'interrupted' && isEndless ? 'endless' : status;
}

/** Where the objective is known to be bounded, HiGHS's doubtful status can only mean infeasible. */
export function meansInfeasible(status: SolverStatus | 'endless', isBounded: boolean): boolean {
  return status === 'infeasible' || (isBounded && status === 'infeasible-or-unbounded');
}
