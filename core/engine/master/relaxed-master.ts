import { TOLERANCES } from '../../model/tolerances';
import { numericalFailure } from '../ending';
import { type Highs, Solver, type SolverOptions } from '../highs';
import { iterationLimitFor } from '../limits';
import { optionsToKeepEntries } from '../scaling';
import type { CutPool, PooledCut } from './cut-pool';
import type { MasterFormulation } from './formulation';

export interface RelaxedSolution {
  readonly objective: number;
  readonly point: Float64Array;
}

const WARM: SolverOptions = { presolve: 'off', simplex_strategy: 1 };
const RETRIES: readonly SolverOptions[] = [{}, { presolve: 'on' }, { simplex_strategy: 4 }];

/** The master without integrality. It takes each new cut of the pool, and sheds the idle ones. */
export class RelaxedMaster {
  private solver: Solver | undefined;
  private loadedUnit = NaN;
  /** The cuts in the LP, in the order of its rows, and for how many solves each has been slack. */
  private active: { cut: PooledCut; idleSolves: number }[] = [];
  private seenCuts = 0;

  constructor(
    private readonly highs: Highs,
    private readonly master: MasterFormulation,
    private readonly pool: CutPool,
  ) {}

  get activeCuts(): PooledCut[] {
    return this.active.map(({ cut }) => cut);
  }

  /** Gives nothing if the master is infeasible. It must be known to be bounded. */
  solve(): RelaxedSolution | undefined {
    const solver = this.load();
    let status = solver.solve();
    for (const options of RETRIES) {
      if (status === 'optimal' || status === 'infeasible') break;
      solver.forgetBasis();
      solver.setOptions(options);
      status = solver.solve();
      solver.setOptions(WARM);
    }
    if (status === 'infeasible') return undefined;
    if (status !== 'optimal') throw numericalFailure('HiGHS could not solve the relaxed master.');

    const { columnValues, rowDuals } = solver.solution();
    const firstCutRow = this.master.rows.rowLower.length;
    this.active.forEach((row, index) => {
      row.idleSolves =
        Math.abs(rowDuals[firstCutRow + index]) > TOLERANCES.cancellation ? 0 : row.idleSolves + 1;
    });
    return {
      objective: solver.objective() * this.master.unit,
      point: columnValues.slice(0, this.master.size),
    };
  }

  /** Takes out of the LP the cuts that have had no part in its last `solves` optima. */
  dropIdleCuts(solves: number): void {
    const firstCutRow = this.master.rows.rowLower.length;
    const isIdle = this.active.map(
      ({ cut, idleSolves }) => idleSolves >= solves && !cut.isPermanent,
    );
    this.solver?.deleteRows(isIdle.flatMap((idle, index) => (idle ? [firstCutRow + index] : [])));
    this.active = this.active.filter((_, index) => !isIdle[index]);
  }

  dispose(): void {
    this.solver?.dispose();
    this.solver = undefined;
  }

  private load(): Solver {
    const { master, pool } = this;
    if (this.solver === undefined || this.loadedUnit !== master.unit) {
      this.dispose();
      const program = master.program();
      this.solver = new Solver(this.highs, program, {
        ...WARM,
        ...optionsToKeepEntries(program.matrix),
        ...iterationLimitFor(program),
      });
      this.solver.addRows(master.cutRows(this.activeCuts));
      this.loadedUnit = master.unit;
    }
    const fresh = pool.cuts.slice(this.seenCuts);
    this.seenCuts = pool.cuts.length;
    this.solver.addRows(master.cutRows(fresh));
    for (const cut of fresh) this.active.push({ cut, idleSolves: 0 });
    return this.solver;
  }
}
