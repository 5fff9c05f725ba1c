import { withoutHugeIntegers } from '../../../prepare/huge-integers';
import { type Highs, Solver, type SolverOptions } from '../highs';
import { meansInfeasible, searchIntegers } from '../integer-search';
import { optionsToKeepEntries } from '../solver-options';
import { WarmLp } from '../warm-lp';
import { BranchAndBound } from './branch-and-bound';
import { dive } from './dive';
import type { IntegerProgram } from './integer-program';
import { LocalSearch } from './local-search';
import { withoutFixedColumns } from './without-fixed';

export interface IntegerEffort {
  /** The solution and the bound may differ by this much. */
  readonly allowance: number;
  /** One dive is made whatever this is. */
  readonly seconds: number;
}

export interface IntegerResult {
  readonly values: Float64Array | undefined;
  readonly objective: number;
  /** Proven, and infinite if there is no solution. */
  readonly bound: number;
  /** What HiGHS says, if it was asked. */
  readonly claimedBound?: number;
}

/** The tree and the local search take turns, each twice as long as the last. */
const NODES_OF_FIRST_TURN = 16;
const STEPS_FOR_A_NODE = 10;
/** The search starts again on a smaller program once this share of the columns is fixed. */
const FIXED_SHARE_TO_RESTART = 0.3;
/** A program that is still open after a turn of this many nodes needs HiGHS's cuts. */
const LONGEST_TURN = 2 ** 14;
/** Presolve cuts off feasible points of about one small model in a thousand. */
const OPTIONS: SolverOptions = { presolve: 'off', mip_rel_gap: 0, mip_detect_symmetry: false };

/** Our own search goes first, since a call into HiGHS takes longer than most blocks do, and proves nothing. `lp` is the program's relaxation. */
export function solveIntegers(
  highs: Highs,
  lp: WarmLp,
  program: IntegerProgram,
  { allowance, seconds }: IntegerEffort,
): IntegerResult {
  const started = performance.now();
  const hasSpent = (share: number): boolean =>
    performance.now() - started >= 1000 * share * seconds;
  return new IntegerSearch(highs, allowance, hasSpent).solve(lp, program, Infinity);
}

class IntegerSearch {
  constructor(
    private readonly highs: Highs,
    private readonly allowance: number,
    private readonly hasSpent: (share: number) => boolean,
  ) {}

  /** The objective stays `toBeat`, with no values, if there is nothing better. */
  solve(lp: WarmLp, program: IntegerProgram, toBeat: number): IntegerResult {
    const { allowance, hasSpent } = this;
    const tree = new BranchAndBound(lp, program, allowance, toBeat);
    const isSettled = (): boolean => tree.isDone || tree.objective - tree.bound <= allowance;
    tree.run(() => tree.nodes > 0);
    const start = isSettled() ? undefined : tree.root?.point;
    const dived = start && toBeat === Infinity && dive(lp, program, start, allowance);
    if (dived) tree.offer(dived);
    const walk = start && LocalSearch.suits(program) && new LocalSearch(program, start);

    for (let turn = NODES_OF_FIRST_TURN; !isSettled(); turn *= 2) {
      const found =
        walk && walk.run(STEPS_FOR_A_NODE * turn, tree.objective, tree.bound + allowance);
      if (found) tree.offer(found);
      if (isSettled() || hasSpent(1 / 4) || turn > LONGEST_TURN) break;
      const result = this.restart(tree, program);
      if (result) return result;
      const last = tree.nodes + turn;
      tree.run(() => tree.nodes >= last || hasSpent(1 / 4));
    }
    const claimedBound =
      isSettled() || hasSpent(1)
        ? undefined
        : askHighs(this.highs, program, tree, allowance, () => hasSpent(1));
    return { values: tree.values, objective: tree.objective, bound: tree.bound, claimedBound };
  }

  /** Gives nothing unless the reduced costs and the rows fix enough. */
  private restart(tree: BranchAndBound, program: IntegerProgram): IntegerResult | undefined {
    const { limits, excludedBound } = tree.narrowedLimits();
    const { lower, upper } = limits;
    const fixed = lower.filter((bound, column) => bound === upper[column]).length;
    if (fixed < FIXED_SHARE_TO_RESTART * lower.length || fixed === lower.length) return undefined;

    const { program: rest, constant, widen } = withoutFixedColumns(program, { lower, upper });
    const lp = new WarmLp(this.highs, rest);
    try {
      const inner = this.solve(lp, rest, tree.objective - constant);
      const before = tree.bound;
      if (inner.values) tree.offer(widen(inner.values));
      const overall = (bound: number): number =>
        Math.min(tree.objective, Math.max(before, Math.min(excludedBound, bound + constant)));
      return {
        values: tree.values,
        objective: tree.objective,
        bound: overall(inner.bound),
        claimedBound: inner.claimedBound === undefined ? undefined : overall(inner.claimedBound),
      };
    } finally {
      lp.dispose();
    }
  }
}

/** Gives HiGHS's bound. Its best solution goes to our own search, which solves it again. */
function askHighs(
  highs: Highs,
  program: IntegerProgram,
  own: BranchAndBound,
  allowance: number,
  shouldStop: () => boolean,
): number {
  const relaxed = withoutHugeIntegers(program);
  const options = { ...OPTIONS, mip_abs_gap: allowance, ...optionsToKeepEntries(program.matrix) };
  const solver = new Solver(highs, relaxed, options);
  try {
    let found: Float64Array | undefined;
    if (own.values) solver.suggestSolution(own.values);
    const status = searchIntegers(solver, relaxed, {
      onImprovement: (values) => (found = values),
      onProgress: shouldStop,
    });
    if (status === 'optimal') found = solver.solution().columnValues;
    if (found) own.offer(found);
    let bound = status === 'optimal' ? solver.integerBound() : -Infinity;
    if (meansInfeasible(status, relaxed === program)) bound = Infinity;
    return Math.min(bound, own.objective);
  } finally {
    solver.dispose();
  }
}
