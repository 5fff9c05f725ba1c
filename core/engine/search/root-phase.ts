import type { MasterFormulation } from '../master/formulation';
import type { RelaxedMaster, RelaxedSolution } from '../master/relaxed-master';
import { Backoff } from '../progress/backoff';
import type { Progress } from '../progress/progress';
import { Heuristics } from './heuristics/heuristic';
import { Rounding } from './heuristics/rounding';
import type { Search } from './search';

/** The share of the master's solution in the point where cuts are taken; the rest is the core. */
const STABILISED_SHARE = 0.2;
const STALLS_ALLOWED = 3;
const STALL_OF_A_FEASIBILITY_CUT = 1 / 16;
/** A round that raises the bound by less than this share of it is a stall. */
const LEAST_PROGRESS = 1e-4;
/** The phase ends when the blocks confirm its bound this nearly. The tree will add what is missing. */
const NEAR_SHARE_OF_GAP = 0.01;
const NEAR_SHARE_OF_BOUND = 2e-4;
/** Cutsets are taken until none is broken, but only so often in one round. */
const MOST_TURNS_OF_CUTSETS = 20;
const LONGEST_PAUSE_OF_CUTSETS = 8;
/** Where they stand in for the blocks, later rounds raise the bound by less than branching does. */
const MOST_ROUNDS_BESIDE_CUTSETS = 30;

/**
 * Cuts on the master's LP, with in-out stabilisation (Ben-Ameur and Neto 2007; Fischetti, Ljubić
 * and Sinnl 2017). The LP's solutions x* jump between extremes where cuts say little, so a core
 * point follows them slowly, and the blocks are asked near that:
 *
 *   core ← (core + x*) / 2,   asked point = λ x* + (1 - λ) core.
 *
 * When that stalls, λ becomes 1, which is Kelley's method. Returns false if the model is infeasible.
 */
export async function runRootPhase(search: Search, relaxed: RelaxedMaster): Promise<boolean> {
  const { progress, master } = search;
  // While the blocks are far above the bound, the master need not follow the pool to the last digit.
  let distance = 0;
  const precision = (objective: number): number =>
    Math.max(progress.toleranceAt(objective), distance) / 10;
  const heuristics = new Heuristics(progress, [new Rounding(search)]);
  let core: Float64Array | undefined;
  let share = STABILISED_SHARE;
  let stalls = 0;
  let lastBound = -Infinity;
  const backoff = new Backoff(LONGEST_PAUSE_OF_CUTSETS);

  for (let round = 1; ; round++) {
    progress.beginIteration();
    const solution = await solveWithCutsets(
      search,
      () => relaxed.solve({ cutoff: Infinity, precision }),
      backoff,
    );
    if (solution === undefined) return false;
    const { point, objective } = solution;
    progress.raiseBound(solution.bound);
    const hasRisen = objective - lastBound > LEAST_PROGRESS * Math.abs(objective);
    lastBound = objective;

    core = followingCore(core, point, master);
    const { newCuts, objective: value } = await search.evaluate(
      core.map((value, column) => share * point[column] + (1 - share) * value),
    );
    await heuristics.runThoseDue({ steps: round, point });
    progress.endIteration('root');

    // A master can need many feasibility cuts before they cost it anything.
    stalls = hasRisen ? 0 : stalls + (value === Infinity ? STALL_OF_A_FEASIBILITY_CUT : 1);
    // With no value to go by it still shrinks, or the master would ignore the cuts of the feasible blocks.
    const above = value !== undefined && value < Infinity ? value - objective : distance;
    distance = Math.min(above, progress.best - objective) / 2;
    if (progress.isClosed || isConfirmedByBlocks(objective, value, progress)) return true;
    if (search.cutsets.standsInForBlocks && round >= MOST_ROUNDS_BESIDE_CUTSETS) return true;
    if (!hasStalled(newCuts, stalls)) continue;
    if (share === 1) return true;
    [share, stalls] = [1, 0];
  }
}

async function solveWithCutsets(
  { cutsets }: Search,
  solve: () => RelaxedSolution | undefined,
  backoff: Backoff,
): Promise<RelaxedSolution | undefined> {
  let solution = solve();
  if (!cutsets.isAwake || !backoff.claimTurn()) return solution;
  let turns = 0;
  for (
    ;
    solution && turns < MOST_TURNS_OF_CUTSETS && (await cutsets.cutOff(solution, 0, turns));
    turns++
  )
    solution = solve();
  backoff.endTurn(turns > 0);
  return solution;
}

/** Whether the model's objective at the asked point is near the LP's, so that more cuts would add little. */
function isConfirmedByBlocks(
  bound: number,
  value: number | undefined,
  progress: Progress,
): boolean {
  const nearness = Math.max(
    progress.toleranceAt(bound),
    Math.min(NEAR_SHARE_OF_GAP * (progress.best - bound), NEAR_SHARE_OF_BOUND * Math.abs(bound)),
  );
  return value !== undefined && Math.abs(value - bound) <= nearness;
}

function hasStalled(newCuts: number, stalls: number): boolean {
  return newCuts === 0 || stalls >= STALLS_ALLOWED;
}

/** The core, moved halfway to `point`. It starts at the upper bounds, where capacities leave the blocks feasible. */
export function followingCore(
  core: Float64Array | undefined,
  point: Float64Array,
  { columnUpper }: MasterFormulation,
): Float64Array {
  core ??= columnUpper.map((upper, column) => (upper < Infinity ? upper : point[column] + 1));
  return core.map((value, column) => (value + point[column]) / 2);
}
