import { TOLERANCES } from '../../model/tolerances';
import { type Highs, Solver, type SolverOptions } from '../lp/highs';
import { iterationLimitFor, optionsToKeepEntries } from '../lp/solver-options';
import { numericalFailure } from '../progress/ending';
import type { CutPool } from './cut-pool';
import { asGroupCut, EstimateGroups, type GroupCut } from './estimate-groups';
import type { MasterFormulation } from './formulation';

export interface RelaxedSolution {
  /** A proven bound within the present limits on x. */
  readonly objective: number;
  readonly point: Float64Array;
  /** For x, in the objective's own units. */
  readonly reducedCosts: Float64Array;
  /** How far the pool's cuts at `point` are above `objective`. Infinite if one excludes it. */
  readonly shortfall: number;
}

export interface RelaxedRequest {
  /** Cuts are brought in from the pool until the shortfall is at most this, */
  readonly precision: (objective: number) => number;
  /** or the objective is at least this. */
  readonly cutoff: number;
}

/** Devex pricing: exact steepest edges would be recomputed after every change of rows. */
const WARM: SolverOptions = {
  presolve: 'off',
  simplex_strategy: 1,
  simplex_dual_edge_weight_strategy: 1,
  simplex_scale_strategy: 2,
};
const RETRIES: readonly SolverOptions[] = [
  {},
  { presolve: 'on' },
  { simplex_strategy: 4 },
  { simplex_scale_strategy: 4 },
  { simplex_scale_strategy: 0 },
];
/** A cut leaves the LP after this many solves in which it was slack. It stays in the pool. */
const OLDEST_AGE = 10;

/** The master without integrality, holding only the cuts that have mattered lately. */
export class RelaxedMaster {
  private readonly groups: EstimateGroups;
  private solver: Solver | undefined;
  private loadedScale = NaN;
  /** The cuts in the LP, in the order of its rows. A permanent one does not age. */
  private active: (GroupCut & { age: number })[];
  private readonly activeKeys = new Set<string>();
  private solvesSinceCleaning = 0;
  private limits: readonly [lower: Float64Array, upper: Float64Array];

  constructor(
    private readonly highs: Highs,
    private readonly master: MasterFormulation,
    pool: CutPool,
  ) {
    this.groups = new EstimateGroups(master, pool);
    this.active = pool.cuts
      .filter(({ isPermanent }) => isPermanent)
      .map((cut) => ({ ...asGroupCut(cut), age: -Infinity }));
    this.limits = [master.columnLower, master.columnUpper];
  }

  /** Limits x, within its own bounds. */
  restrict(lower: Float64Array, upper: Float64Array): void {
    this.limits = [lower, upper];
    this.solver?.setColumnBounds(lower, upper);
  }

  /** Gives nothing if the master is infeasible. It must be known to be bounded. */
  solve({ precision, cutoff }: RelaxedRequest): RelaxedSolution | undefined {
    const { size, objectiveScale } = this.master;
    const solver = this.load();
    if (this.solvesSinceCleaning >= OLDEST_AGE) this.dropOldCuts(solver);
    for (;;) {
      if (!this.optimize(solver)) return undefined;
      const objective = solver.objective() * objectiveScale;
      const { columnValues, columnDuals, rowDuals } = solver.solution();
      const point = columnValues.subarray(0, size);
      this.age(rowDuals);

      const { rows, shortfall } =
        objective < cutoff
          ? this.groups.separate(point, columnValues.subarray(size))
          : { rows: [], shortfall: 0 };
      const fresh = rows.filter(({ key }) => !this.activeKeys.has(key));
      if (fresh.length === 0 || shortfall <= precision(objective)) {
        return {
          objective,
          point,
          shortfall,
          reducedCosts: columnDuals.subarray(0, size).map((dual) => dual * objectiveScale),
        };
      }
      solver.addRows(this.master.cutRows(fresh.map(({ cut }) => cut)));
      for (const row of fresh) {
        this.active.push({ ...row, age: 0 });
        this.activeKeys.add(row.key);
      }
    }
  }

  dispose(): void {
    this.solver?.dispose();
    this.solver = undefined;
  }

  /** Returns false if the LP is infeasible. */
  private optimize(solver: Solver): boolean {
    let status = solver.solve();
    for (const options of RETRIES) {
      if (status === 'optimal' || status === 'infeasible') break;
      solver.forgetBasis();
      solver.setOptions(options);
      status = solver.solve();
      solver.setOptions(WARM);
    }
    if (status !== 'optimal' && status !== 'infeasible')
      throw numericalFailure('HiGHS could not solve the relaxed master.');
    return status === 'optimal';
  }

  private age(rowDuals: Float64Array): void {
    const firstCutRow = this.master.rows.rowLower.length;
    this.solvesSinceCleaning++;
    this.active.forEach((row, index) => {
      const isSlack = Math.abs(rowDuals[firstCutRow + index]) <= TOLERANCES.cancellation;
      row.age = isSlack ? row.age + 1 : Math.min(row.age, 0);
    });
  }

  private dropOldCuts(solver: Solver): void {
    const firstCutRow = this.master.rows.rowLower.length;
    const old: number[] = [];
    this.active = this.active.filter(({ key, age }, index) => {
      if (age < OLDEST_AGE) return true;
      old.push(firstCutRow + index);
      this.activeKeys.delete(key);
      return false;
    });
    solver.deleteRows(old);
    this.solvesSinceCleaning = 0;
  }

  private load(): Solver {
    const { master } = this;
    if (this.solver !== undefined && this.loadedScale === master.objectiveScale) return this.solver;
    this.dispose();
    const program = master.program(this.groups.lower);
    this.solver = new Solver(this.highs, program, {
      ...WARM,
      ...optionsToKeepEntries(program.matrix),
      ...iterationLimitFor(program),
    });
    this.solver.addRows(master.cutRows(this.active.map(({ cut }) => cut)));
    this.solver.setColumnBounds(...this.limits);
    this.loadedScale = master.objectiveScale;
    return this.solver;
  }
}
