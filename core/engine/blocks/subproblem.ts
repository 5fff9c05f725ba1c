import { dot, isSameArray, isSameMatrix, rangeOfSizes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import { type Highs, Solver, type SolverOptions } from '../lp/highs';
import { iterationLimitFor, optionsToKeepEntries } from '../lp/solver-options';
import type { BlockData } from './block-data';
import type { BlockAnswer, BlockRequest } from './block-evaluator';
import { withoutParallels } from './cut';
import { CutBuilder } from './cut-builder';
import { elasticMultipliers } from './elastic';
import { Placement } from './placement';
import { Sifter } from './sifter';

/** Presolve would throw away the basis that makes a repeated solve cheap. */
const WARM: SolverOptions = {
  presolve: 'off',
  simplex_strategy: 1,
  primal_feasibility_tolerance: TOLERANCES.linearSolver,
  dual_feasibility_tolerance: TOLERANCES.linearSolver,
};

/** What to try, each from a cold start, when a solve fails or its cut does not pass the check. */
const RETRIES: readonly SolverOptions[] = [
  {},
  { presolve: 'on', dual_feasibility_tolerance: TOLERANCES.strictSolver },
  // For a point on the very edge of feasibility.
  { primal_feasibility_tolerance: 0.9 * TOLERANCES.feasibility },
  { simplex_strategy: 4 },
];

const ROWS_WORTH_PRESOLVE = 3000;

const UNBOUNDED: BlockAnswer = { status: 'unbounded', value: -Infinity, cuts: [] };
const FAILED: BlockAnswer = { status: 'failed', value: Infinity, cuts: [] };

/** One block, kept loaded in HiGHS between the points at which it is asked. */
export class Subproblem {
  private readonly placement: Placement;
  private readonly cuts: CutBuilder;
  private readonly options: SolverOptions;
  private sifter: Sifter | undefined;
  private solver: Solver | undefined;

  constructor(
    private readonly highs: Highs,
    private readonly block: BlockData,
    blockNumber: number,
    /** For a block that is asked only once. It takes over the basis of the one before, if their matrices are the same. */
    passing?: { readonly after: Subproblem | undefined },
  ) {
    this.placement = new Placement(block);
    this.cuts = new CutBuilder(this.placement, blockNumber);
    this.options = {
      ...WARM,
      ...optionsToKeepEntries(block.program.matrix),
      ...iterationLimitFor(block.program),
    };
    if (passing?.after) this.takeOver(passing.after);
    if (!passing && Sifter.paysFor(block))
      this.sifter = new Sifter(highs, this.placement, this.options);
  }

  evaluate({ point, isDirection, wantsSolution }: Omit<BlockRequest, 'blocks'>): BlockAnswer {
    const { placement } = this;
    placement.moveTo(point, isDirection);
    if (placement.crossedColumns.length > 0) {
      const cuts = placement.crossedColumns.map(
        (column) => this.cuts.fromCrossedBounds(column).cut,
      );
      return { status: 'infeasible', value: Infinity, cuts: withoutParallels(cuts) };
    }
    const answer =
      placement.rowLower.length === 0
        ? this.solveByInspection()
        : (this.solveBySifting() ?? this.solveWithRetries());
    return wantsSolution ? answer : { ...answer, solution: undefined };
  }

  dispose(): void {
    this.solver?.dispose();
    this.sifter?.dispose();
  }

  private takeOver(earlier: Subproblem): void {
    const [own, other] = [this.block.program, earlier.block.program];
    if (own.cost.length !== other.cost.length || !isSameMatrix(own.matrix, other.matrix))
      return earlier.dispose();
    this.solver = earlier.solver;
    if (!isSameArray(own.cost, other.cost)) this.solver?.setCosts(own.cost);
  }

  /** With no rows, each variable goes to the bound that its cost prefers. */
  private solveByInspection(): BlockAnswer {
    const { columnLower, columnUpper } = this.placement;
    const solution = this.block.program.cost.map((cost, column) => {
      if (cost === 0) return Math.min(Math.max(0, columnLower[column]), columnUpper[column]);
      return cost > 0 ? columnLower[column] : columnUpper[column];
    });
    if (!solution.every(Number.isFinite)) return UNBOUNDED;
    return this.proveOptimal(solution, new Float64Array(0)) ?? FAILED;
  }

  private solveBySifting(): BlockAnswer | undefined {
    if (this.sifter === undefined || this.placement.isDirection) return undefined;
    const sifted = this.sifter.solve();
    const answer =
      sifted?.status === 'optimal'
        ? this.proveOptimal(sifted.values, sifted.duals)
        : this.proveInfeasible(sifted?.ray, TOLERANCES.feasibility / 2);
    if (answer === undefined) {
      // The whole block is about to be loaded, and will then be the warmer of the two.
      this.sifter.dispose();
      this.sifter = undefined;
    }
    return answer;
  }

  private solveWithRetries(): BlockAnswer {
    // With no basis to lose, a large block gains from presolve.
    const wantsPresolve =
      this.solver === undefined && this.placement.rowLower.length >= ROWS_WORTH_PRESOLVE;
    const solver = this.load();
    if (wantsPresolve) solver.setOptions({ presolve: 'on' });
    let answer = this.attempt(solver, TOLERANCES.feasibility / 2);
    if (wantsPresolve) solver.setOptions(WARM);
    for (const [index, options] of RETRIES.entries()) {
      if (answer !== undefined) break;
      solver.forgetBasis();
      solver.setOptions(options);
      // Once a looser tolerance has not made the point feasible, any true violation is a proof.
      answer = this.attempt(solver, index < 2 ? TOLERANCES.feasibility / 2 : 0);
      solver.setOptions(WARM);
    }
    return answer ?? FAILED;
  }

  private load(): Solver {
    const { program } = this.block;
    const { rowLower, rowUpper, columnLower, columnUpper } = this.placement;
    if (this.solver === undefined) {
      this.solver = new Solver(
        this.highs,
        { ...program, rowLower, rowUpper, columnLower, columnUpper },
        this.options,
      );
    } else {
      this.solver.setRowBounds(rowLower, rowUpper);
      this.solver.setColumnBounds(columnLower, columnUpper);
    }
    return this.solver;
  }

  private attempt(solver: Solver, leastViolation: number): BlockAnswer | undefined {
    const status = solver.solve();
    if (status === 'optimal') {
      const { columnValues, rowDuals } = solver.solution();
      return this.proveOptimal(columnValues, rowDuals);
    }
    // Along the zero direction y = 0 is feasible. That is where a block is first asked, unless
    // its bounds already limit its cost, so it cannot rightly be unbounded anywhere else.
    const isAtOrigin =
      this.placement.isDirection && this.placement.point.every((value) => value === 0);
    if (isAtOrigin)
      return status === 'unbounded' || status === 'infeasible-or-unbounded' ? UNBOUNDED : undefined;
    return (
      (status === 'infeasible'
        ? this.proveInfeasible(solver.dualRay(), leastViolation)
        : undefined) ??
      this.proveInfeasible(elasticMultipliers(this.highs, this.placement), leastViolation)
    );
  }

  /** The check on an optimality cut: at its own point it must give the block's cost. */
  private proveOptimal(solution: Float64Array, duals: Float64Array): BlockAnswer | undefined {
    const value = dot(this.block.program.cost, solution);
    const derived = this.cuts.fromMultipliers('optimality', duals);
    if (derived === undefined) return undefined;
    const allowance = TOLERANCES.cutAgreement * Math.max(1, derived.magnitude);
    if (!(Math.abs(derived.value - value) <= allowance)) return undefined;
    return {
      status: 'optimal',
      value: value / this.block.costScale,
      cuts: [derived.cut],
      solution,
    };
  }

  /** The check on a feasibility cut: it must exclude its own point. */
  private proveInfeasible(
    ray: Float64Array | undefined,
    leastViolation: number,
  ): BlockAnswer | undefined {
    const length = ray ? rangeOfSizes(ray).largest : 0;
    if (ray === undefined || length === 0) return undefined;
    const derived = this.cuts.fromMultipliers(
      'feasibility',
      ray.map((entry) => entry / length),
    );
    if (derived === undefined) return undefined;
    if (!(derived.value > leastViolation + TOLERANCES.cutViolation * derived.magnitude))
      return undefined;
    return { status: 'infeasible', value: Infinity, cuts: [derived.cut] };
  }
}
