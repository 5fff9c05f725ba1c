import loadHighs, {
  type Highs,
  type HighsCallbackMap,
  type InitOptions,
  type Model as HighsModel,
  type OptionValue,
  type SparseMatrixInput,
  type UserSolutionCallbackEvent,
} from 'highs';
import type { LinearProgram, Rows } from '../../model/model';
import type { SparseMatrix } from '../../model/sparse-matrix';

export type { Highs };
export type SolverOptions = Readonly<Record<string, OptionValue>>;

export type SolverStatus =
  | 'optimal'
  | 'infeasible'
  | 'unbounded'
  | 'infeasible-or-unbounded'
  | 'solution-limit'
  | 'interrupted'
  | 'failed';

const STATUS_OF_CODE: Readonly<Record<number, SolverStatus>> = {
  7: 'optimal',
  8: 'infeasible',
  9: 'infeasible-or-unbounded',
  10: 'unbounded',
  16: 'solution-limit',
  17: 'interrupted',
};

export interface SolverSolution {
  readonly columnValues: Float64Array;
  readonly columnDuals: Float64Array;
  /** The objective's rate of change: positive on a row's lower side, negative on its upper side. */
  readonly rowDuals: Float64Array;
}

/** HiGHS's status for each column and row. */
export interface Basis {
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** The status of a row that is held at its side. */
export const NONBASIC = 0;

/** HiGHS drops numbers below 1e-14 as it solves with a basis. */
const RESIDUAL_ZOOM = 2 ** 40;

export interface IntegerObserver {
  /** Called often, with HiGHS's bound and the count of nodes. Returns true to stop the solve. */
  readonly onProgress: (bound: number, nodes: number) => boolean;
  readonly onImprovement: (values: Float64Array) => void;
  /** Asked now and then for a solution from elsewhere. */
  readonly takeSolution?: () => Float64Array | undefined;
}

/** Called with the count of an LP's steps. Returns true to stop the solve. */
export type StepObserver = (algorithm: 'simplex' | 'ipm', steps: number) => boolean;

/** Makes an instance of HiGHS, with a heap of its own. Threads share the compiled code. */
export function instantiateHighs(compiled: WebAssembly.Module): Promise<Highs> {
  // The package ignores its own `wasmModule` option, so use the Emscripten hook beneath it.
  const instantiateWasm = (
    imports: WebAssembly.Imports,
    done: (instance: WebAssembly.Instance) => void,
  ): void => done(new WebAssembly.Instance(compiled, imports));
  return loadHighs({ instantiateWasm, printErr: () => {} } as InitOptions);
}

/**
 * A minimisation that stays loaded in HiGHS, so that each solve starts from the last basis. It has
 * at least one column, and leaks unless it is disposed.
 */
export class Solver {
  /** Present while a search runs. Disposing any model ends HiGHS's scheduler, which that search still uses. */
  private static disposals: HighsModel[] | undefined;
  private readonly model: HighsModel;
  private readonly columnCount: number;
  private readonly hasIntegers: boolean;

  constructor(
    private readonly highs: Highs,
    program: LinearProgram & { readonly isInteger?: Uint8Array; readonly offset?: number },
    options: SolverOptions,
  ) {
    this.columnCount = program.cost.length;
    this.hasIntegers = program.isInteger?.includes(1) ?? false;
    this.model = highs.createModel();
    try {
      this.setOptions({ output_flag: false, ...options });
      this.model.passModel({
        numCols: this.columnCount,
        numRows: program.rowLower.length,
        offset: program.offset ?? 0,
        colCost: program.cost,
        colLower: program.columnLower,
        colUpper: program.columnUpper,
        ...this.describeRows(program),
        ...(this.hasIntegers && { integrality: Int32Array.from(program.isInteger ?? []) }),
      });
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  setOptions(options: SolverOptions): void {
    this.model.options.set(options);
  }

  setCosts(cost: Float64Array): void {
    this.model.changeColsCost({ kind: 'range', from: 0, to: cost.length - 1 }, cost);
  }

  setColumnBounds(lower: Float64Array, upper: Float64Array): void {
    this.model.changeColsBounds({ kind: 'range', from: 0, to: lower.length - 1 }, lower, upper);
  }

  setRowBounds(lower: Float64Array, upper: Float64Array, firstRow = 0): void {
    if (lower.length === 0) return;
    this.model.changeRowsBounds(
      { kind: 'range', from: firstRow, to: firstRow + lower.length - 1 },
      lower,
      upper,
    );
  }

  addRows(rows: Rows): void {
    const { rowLower: lower, rowUpper: upper, matrix } = this.describeRows(rows);
    if (lower.length > 0) this.model.addRows({ lower, upper, matrix });
  }

  /** `rows` must rise. */
  deleteRows(rows: readonly number[]): void {
    if (rows.length > 0) this.model.deleteRows({ kind: 'set', indices: rows });
  }

  /** Makes the next solve start cold. */
  forgetBasis(): void {
    this.model.clearSolver();
  }

  basis(): Basis | undefined {
    if (Number(this.model.info.get('basis_validity')) === 0) return undefined;
    // That flag outlasts a run that has failed, after which the package refuses to give the basis.
    const basis = this.unlessRefused(() => this.model.getBasis());
    return basis && { columns: basis.colStatus, rows: basis.rowStatus };
  }

  /** HiGHS may refuse it, and then starts cold. */
  suggestBasis({ columns, rows }: Basis): void {
    this.model.raw.setBasis({ colStatus: columns, rowStatus: rows });
  }

  suggestSolution(values: Float64Array): void {
    this.model.setSolution({ colValue: values });
  }

  /** Limits are kept by the observer, never by `time_limit`, which counts all runs of a model. An observer may solve LPs. */
  solve(observer?: IntegerObserver | StepObserver): SolverStatus {
    if (observer) Solver.disposals = [];
    try {
      const callbacks =
        typeof observer === 'function'
          ? this.stepCallbacks(observer)
          : observer && this.integerCallbacks(observer);
      const run = this.unlessRefused(() => this.model.run(callbacks));
      return (run && STATUS_OF_CODE[run.modelStatus]) ?? 'failed';
    } finally {
      if (observer) {
        for (const model of Solver.disposals ?? []) model.dispose();
        Solver.disposals = undefined;
      }
    }
  }

  objective(): number {
    return this.model.getObjectiveValue();
  }

  /** The bound that HiGHS claims after a solve. For an LP it leaves `mip_dual_bound` at 0. */
  integerBound(): number {
    return this.hasIntegers ? Number(this.model.info.get('mip_dual_bound')) : this.objective();
  }

  solution(): SolverSolution {
    const { colValue, colDual, rowDual } = this.model.getSolution();
    return { columnValues: colValue, columnDuals: colDual, rowDuals: rowDual };
  }

  /**
   * After an optimal solve: the change to the multipliers that takes these reduced costs off the basic columns. It
   * is one solve of Bᵀ Δy = r with HiGHS's factors.
   */
  dualCorrection(reducedCosts: Float64Array): Float64Array | undefined {
    return this.unlessRefused(() => {
      const residuals = Float64Array.from(this.model.getBasicVariables(), (variable) =>
        variable < 0 ? 0 : reducedCosts[variable] * RESIDUAL_ZOOM,
      );
      const { values } = this.model.getBasisTransposeSolve(residuals);
      return values.map((change) => change / RESIDUAL_ZOOM);
    });
  }

  /** Row multipliers that prove an LP infeasible, signed as duals are. HiGHS may have none. */
  dualRay(): Float64Array | undefined {
    return this.unlessRefused(() => this.model.raw.getDualRay())?.value?.values;
  }

  dispose(): void {
    if (Solver.disposals) Solver.disposals.push(this.model);
    else this.model.dispose();
  }

  /** For what HiGHS may not have, and the engine can do without. */
  private unlessRefused<Result>(ask: () => Result): Result | undefined {
    try {
      return ask();
    } catch (error) {
      if (error instanceof this.highs.errors.HighsError) return undefined;
      throw error;
    }
  }

  private integerCallbacks({
    onProgress,
    onImprovement,
    takeSolution,
  }: IntegerObserver): HighsCallbackMap {
    const { callbackType } = this.highs.constants;
    return {
      [callbackType.mipInterrupt]: (event) => {
        const { mip_dual_bound: bound = -Infinity, mip_node_count: nodes = 0 } = event.data;
        if (onProgress(bound, Number(nodes))) event.interrupt();
      },
      [callbackType.mipImprovingSolution]: ({ data }) => {
        if (data.mip_solution?.length === this.columnCount) onImprovement(data.mip_solution);
      },
      ...(takeSolution && {
        [callbackType.mipUserSolution]: (event: UserSolutionCallbackEvent) => {
          const values = takeSolution();
          if (values) event.setSolution(values);
          return undefined;
        },
      }),
    };
  }

  private stepCallbacks(onStep: StepObserver): HighsCallbackMap {
    const { callbackType } = this.highs.constants;
    return {
      [callbackType.simplexInterrupt]: (event) => {
        if (onStep('simplex', event.data.simplex_iteration_count ?? 0)) event.interrupt();
      },
      [callbackType.ipmInterrupt]: (event) => {
        if (onStep('ipm', event.data.ipm_iteration_count ?? 0)) event.interrupt();
      },
    };
  }

  private describeRows({
    rowLower,
    rowUpper,
    matrix,
  }: Rows): Rows & { matrix: SparseMatrix & SparseMatrixInput } {
    const shape = { format: 'csr', numRows: rowLower.length, numCols: this.columnCount } as const;
    return { rowLower, rowUpper, matrix: { ...shape, ...matrix } };
  }
}
