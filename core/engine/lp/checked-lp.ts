import { type LinearProgram, type Rows, withMoreRows, withRowsOnly } from '../../model/model';
import { isSameArray, joined } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import { price } from './dual-proof';
import { elasticMultipliers } from './elastic';
import {
  type Basis,
  type Highs,
  Solver,
  type SolverOptions,
  type SolverStatus,
  type StepObserver,
} from './highs';
import { checkOptimum, checkRay, dualityGap, type LpAnswer, type LpOptimum } from './lp-answer';
import { type Estimate, Refinement } from './refinement';
import { iterationLimitFor } from './solver-options';

export interface Accuracy {
  /** The duality gap that is good enough. */
  readonly gap: (optimum: LpOptimum) => number;
  /** Rows that conflict by less than this are taken to hold, as far as values can be found for them. */
  readonly leastMiss?: number;
  /** Refines the answer to the last digit, even if it looks good. */
  readonly isStrict?: boolean;
  /** Gives up at once if HiGHS finds no bound, because the caller will look for a descent. */
  readonly mayBeUnbounded?: boolean;
}

/** For the first solve of a large LP, which may be long. */
export interface WatchedSolve {
  readonly algorithm: 'simplex' | 'ipm';
  readonly onStep: StepObserver;
}

export const ORDINARY_ACCURACY: Accuracy = {
  gap: ({ size }) => TOLERANCES.linearSolver * size + TOLERANCES.cancellation,
  leastMiss: TOLERANCES.feasibility / 4,
};
export const STRICT_ACCURACY: Accuracy = {
  gap: ({ size }) => TOLERANCES.cancellation * size,
  isStrict: true,
};

/** What to try, each from a cold start, when neither HiGHS nor refinement gives an answer that passes. */
const RETRIES: readonly SolverOptions[] = [
  {},
  { presolve: 'on', dual_feasibility_tolerance: TOLERANCES.strictSolver },
  { simplex_strategy: 4 },
  { simplex_scale_strategy: 0 },
];
const DEFAULTS: SolverOptions = {
  solver: 'simplex',
  presolve: 'off',
  simplex_strategy: 1,
  simplex_scale_strategy: 2,
  primal_feasibility_tolerance: TOLERANCES.linearSolver,
  dual_feasibility_tolerance: TOLERANCES.linearSolver,
};
/** As a share of a reduced cost's terms: well above their noise, and well below HiGHS's tolerance. */
const TILT = 1e-11;
const MOST_REFINEMENTS = 6;
/** Presolve throws away the basis that makes a repeated solve cheap, so only the first solve of a large LP has it. */
const ROWS_WORTH_PRESOLVE = 3000;

/**
 * An LP that stays loaded in HiGHS, and whose answers are checked against our own copy of it. HiGHS
 * only suggests values and multipliers, so nothing that it drops, scales or tolerates can make an
 * answer false.
 */
export class CheckedLp {
  private readonly solver: Solver;
  private readonly options: SolverOptions;
  private isCold = true;

  constructor(
    private readonly highs: Highs,
    private program: LinearProgram,
    options: SolverOptions = {},
  ) {
    this.options = { ...DEFAULTS, ...options };
    this.solver = new Solver(
      highs,
      { ...program, isInteger: undefined },
      {
        small_matrix_value: TOLERANCES.smallestCoefficientAtBest,
        ...iterationLimitFor(program),
        ...this.options,
      },
    );
  }

  /** Takes the costs, bounds and sides of an LP with the same matrix. */
  moveTo(program: LinearProgram): void {
    if (program.cost !== this.program.cost && !isSameArray(program.cost, this.program.cost))
      this.solver.setCosts(program.cost);
    this.solver.setRowBounds(program.rowLower, program.rowUpper);
    this.solver.setColumnBounds(program.columnLower, program.columnUpper);
    this.program = program;
  }

  /** For the first columns. */
  setColumnBounds(lower: Float64Array, upper: Float64Array): void {
    const { columnLower, columnUpper } = this.program;
    this.program = {
      ...this.program,
      columnLower: joined(lower, columnLower.subarray(lower.length)),
      columnUpper: joined(upper, columnUpper.subarray(upper.length)),
    };
    this.solver.setColumnBounds(lower, upper);
  }

  addRows(rows: Rows): void {
    this.program = withMoreRows(this.program, rows);
    this.solver.addRows(rows);
  }

  /** `kept` must rise. */
  keepRows(kept: Int32Array): void {
    const stays = new Set(kept);
    this.solver.deleteRows([...this.program.rowLower.keys()].filter((row) => !stays.has(row)));
    this.program = withRowsOnly(this.program, kept);
  }

  basis(): Basis | undefined {
    return this.solver.basis();
  }

  startFrom(basis: Basis): void {
    this.solver.suggestBasis(basis);
    this.isCold = false;
  }

  /** The most accurate answer that could be had, or nothing. An unbounded LP has none with a proof. */
  solve(accuracy: Accuracy, watched?: WatchedSolve): LpAnswer | undefined {
    const wantsPresolve = this.isCold && this.program.rowLower.length >= ROWS_WORTH_PRESOLVE;
    this.isCold = false;
    const first = this.attempt(
      wantsPresolve ? { presolve: 'on', ...(watched && { solver: watched.algorithm }) } : undefined,
      wantsPresolve ? watched?.onStep : undefined,
    );
    if (first.status === 'interrupted') return undefined;
    if (accuracy.mayBeUnbounded && first.status.endsWith('unbounded')) return undefined;
    const wantsDigits = accuracy.isStrict && first.answer?.status === 'optimal';
    if (isAccurate(first.answer, accuracy) && !wantsDigits) return first.answer;

    const tilted =
      first.estimate && !first.answer?.proof && !accuracy.isStrict && this.tilt(first.estimate);
    if (tilted && isAccurate(tilted, accuracy)) return tilted;

    const start = first.estimate && { ...first.estimate, basis: this.solver.basis() };
    let answer = better(first.answer, this.refine(start, accuracy), accuracy);
    for (const retry of RETRIES) {
      if (answer?.proof !== undefined) break;
      this.solver.forgetBasis();
      answer = better(answer, this.attempt(retry).answer, accuracy);
    }
    return answer;
  }

  dispose(): void {
    this.solver.dispose();
  }

  private attempt(
    options?: SolverOptions,
    onStep?: StepObserver,
  ): {
    status: SolverStatus;
    answer: LpAnswer | undefined;
    estimate?: Estimate;
  } {
    const { solver, program } = this;
    if (options) solver.setOptions(options);
    const status = solver.solve(onStep);
    if (options) solver.setOptions(this.options);
    if (status === 'infeasible')
      return { status, answer: checkRay(program, solver.dualRay()) ?? this.proveBySlacks() };
    if (status !== 'optimal') return { status, answer: undefined };
    const { columnValues, rowDuals } = solver.solution();
    const estimate = { values: columnValues, multipliers: rowDuals };
    return { status, answer: checkOptimum(program, estimate), estimate };
  }

  /**
   * A basic variable's reduced cost is 0 but for noise, which spoils a proof if it points to an infinite bound. With
   * costs that lean a little that way, the same basis has multipliers whose true reduced costs all point away from it.
   */
  private tilt({ values, multipliers }: Estimate): LpAnswer | undefined {
    const { solver, program } = this;
    const { cost, columnLower, columnUpper } = program;
    const { magnitudes } = price(program, multipliers);
    solver.setCosts(
      cost.map((own, column) => {
        const way =
          Number(columnLower[column] === -Infinity) - Number(columnUpper[column] === Infinity);
        return own + way * TILT * magnitudes[column];
      }),
    );
    const rowDuals = solver.solve() === 'optimal' ? solver.solution().rowDuals : undefined;
    solver.setCosts(cost);
    return rowDuals && checkOptimum(program, { values, multipliers: rowDuals });
  }

  private proveBySlacks(): LpAnswer | undefined {
    return checkRay(this.program, elasticMultipliers(this.highs, this.program));
  }

  private refine(start: Estimate | undefined, accuracy: Accuracy): LpAnswer | undefined {
    const { program } = this;
    const refinement = new Refinement(this.highs, program, start);
    try {
      let best: LpAnswer | undefined;
      let leeway: number | undefined;
      for (let round = 0; round < MOST_REFINEMENTS; round++) {
        const status = refinement.step(leeway);
        if (status === 'infeasible') {
          const proven = checkRay(program, refinement.ray());
          if (isAccurate(proven, accuracy)) return proven;
          // Rows that conflict only in their last digits, as 0.1 + 0.2 <= 0.3 does, are meant to hold.
          best ??= proven;
          leeway = 2 * Math.max(leeway ?? 0, proven?.proof?.bound ?? 0);
          continue;
        }
        if (status !== 'optimal') break;
        best = better(best, checkOptimum(program, refinement.estimate), accuracy);
        const isDone =
          isAccurate(best, accuracy) && (start !== undefined || round > 0) && !accuracy.isStrict;
        if (isDone || (refinement.hasConverged && best?.proof !== undefined)) break;
      }
      return best;
    } finally {
      refinement.dispose();
    }
  }
}

export function isAccurate(
  answer: LpAnswer | undefined,
  { gap, leastMiss = TOLERANCES.strictSolver }: Accuracy,
): boolean {
  if (answer === undefined) return false;
  return answer.status === 'infeasible'
    ? answer.proof.bound > leastMiss
    : !answer.breaksRow && dualityGap(answer) <= gap(answer);
}

/** The later answer, unless it is inaccurate and the earlier one less so. */
function better(
  earlier: LpAnswer | undefined,
  later: LpAnswer | undefined,
  accuracy: Accuracy,
): LpAnswer | undefined {
  if (earlier === undefined || later === undefined || isAccurate(later, accuracy))
    return later ?? earlier;
  const faultOf = (answer: LpAnswer): number =>
    answer.status === 'optimal' && !answer.breaksRow ? dualityGap(answer) : Number.MAX_VALUE;
  return faultOf(later) <= faultOf(earlier) ? later : earlier;
}
