import { type LinearProgram, type Rows, withMoreRows, withRowsOnly } from '../../model/model';
import { isSameArray, joined } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import { price, proveBound } from './dual-proof';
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

/** For a solve of a whole model, which may be long. */
export interface WatchedSolve {
  readonly algorithm: 'simplex' | 'ipm';
  /** Is told of the steps of every solve that it takes, refinement included. */
  readonly onStep: StepObserver;
  /** Gets the first optimum, before any work goes into its proof. */
  readonly onOptimum: (values: Float64Array) => void;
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
/** The simplex method has stalled once this many of its turns, and this share of its pivots, have gone into factorising again. */
const IDLE_TURNS = 200;
const IDLE_SHARE = 0.1;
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
  private onStep: StepObserver | undefined;
  private isInterrupted = false;
  private hasBeenSingular = false;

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
    this.isInterrupted = false;
    this.onStep = watched && ((...step) => (this.isInterrupted ||= watched.onStep(...step)));
    const first = this.attempt(
      wantsPresolve ? { presolve: 'on', ...(watched && { solver: watched.algorithm }) } : undefined,
    );
    if (this.isInterrupted) return undefined;
    if (first.answer?.status === 'optimal') watched?.onOptimum(first.answer.values);
    if (accuracy.mayBeUnbounded && first.status.endsWith('unbounded')) return undefined;
    const wantsDigits = accuracy.isStrict && first.answer?.status === 'optimal';
    if (isAccurate(first.answer, accuracy) && !wantsDigits) return first.answer;

    const start = first.estimate && { ...first.estimate, basis: this.solver.basis() };
    const tilted = start && !first.answer?.proof && !accuracy.isStrict && this.tilt(start);
    if (tilted && isAccurate(tilted, accuracy)) return tilted;

    let answer = better(first.answer, this.refine(start, accuracy), accuracy);
    for (const retry of RETRIES) {
      if (answer?.proof !== undefined || this.isInterrupted) break;
      this.solver.forgetBasis();
      answer = better(answer, this.attempt(retry).answer, accuracy);
    }
    return answer;
  }

  dispose(): void {
    this.solver.dispose();
  }

  private attempt(options?: SolverOptions): {
    status: SolverStatus;
    answer: LpAnswer | undefined;
    estimate?: Estimate;
  } {
    const { solver, program } = this;
    if (options) solver.setOptions(options);
    const status = this.runHighs();
    if (options) solver.setOptions(this.options);
    if (status === 'infeasible' || status === 'failed') {
      const byRay = status === 'infeasible' ? checkRay(program, solver.dualRay()) : undefined;
      return { status, answer: byRay ?? this.proveBySlacks() };
    }
    if (status !== 'optimal') return { status, answer: undefined };
    const { columnValues, rowDuals } = solver.solution();
    const estimate = { values: columnValues, multipliers: rowDuals };
    const answer = checkOptimum(program, estimate);
    return { status, answer: answer.proof ? answer : this.withCorrectedDuals(answer), estimate };
  }

  /** Watching each step costs a quarter of the time, so only a large LP that has been in trouble is watched for a stall. */
  private runHighs(): SolverStatus {
    const { solver, onStep } = this;
    if (!this.hasBeenSingular || this.program.rowLower.length < ROWS_WORTH_PRESOLVE)
      return solver.solve(onStep);
    let [turns, hasStalled] = [0, false];
    const status = solver.solve((algorithm, steps) => {
      hasStalled ||= algorithm === 'simplex' && ++turns - steps > IDLE_TURNS + IDLE_SHARE * steps;
      return hasStalled || onStep?.(algorithm, steps) === true;
    });
    return hasStalled ? 'failed' : status;
  }

  /**
   * One step of iterative refinement on the duals. In a large LP a basic variable's reduced cost is off by up to 1e-10 of its
   * terms, and on a free variable that spoils the proof whichever way it points.
   */
  private withCorrectedDuals(optimum: LpOptimum): LpOptimum {
    const { program } = this;
    const change = this.solver.dualCorrection(price(program, optimum.multipliers).reducedCosts);
    const corrected = change?.map((own, row) => optimum.multipliers[row] + own);
    return { ...optimum, proof: corrected && proveBound(program, corrected) };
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
    const rowDuals =
      solver.solve(this.onStep) === 'optimal' ? solver.solution().rowDuals : undefined;
    solver.setCosts(cost);
    return rowDuals && checkOptimum(program, { values, multipliers: rowDuals });
  }

  /**
   * On an infeasible LP the dual simplex method can end at a basis that is nearly singular, with no ray or no status. A solve that
   * goes on from there can take minutes, so the next one starts cold.
   */
  private proveBySlacks(): LpAnswer | undefined {
    this.solver.forgetBasis();
    this.isCold = true;
    this.hasBeenSingular = true;
    return checkRay(this.program, elasticMultipliers(this.highs, this.program, this.onStep));
  }

  private refine(start: Estimate | undefined, accuracy: Accuracy): LpAnswer | undefined {
    const { program } = this;
    const refinement = new Refinement(this.highs, program, start, this.onStep);
    try {
      let best: LpAnswer | undefined;
      let leeway: number | undefined;
      for (let round = 0; round < MOST_REFINEMENTS && !this.isInterrupted; round++) {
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
