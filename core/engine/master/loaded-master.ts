import type { Columns, LinearProgram } from '../../model/model';
import { rangeOfSizes } from '../../model/sparse-matrix';
import { withoutHugeIntegers } from '../../prepare/huge-integers';
import { type Highs, Solver, type SolverOptions } from '../lp/highs';
import { optionsToKeepEntries } from '../lp/solver-options';
import { asRows, type MasterFormulation, type ScaledRow, type WeightedCut } from './formulation';
import { withoutTinyTerms } from './without-tiny-terms';

/** The master with its integers as HiGHS holds it, at one scale of the objective. */
export class LoadedMaster {
  readonly solver: Solver;
  readonly objectiveScale: number;
  /** Without the cuts. */
  readonly program: LinearProgram & Columns;
  /** Huge integers have been relaxed. */
  readonly isRelaxed: boolean;
  /** The largest constant or slope of an optimality cut. */
  largestInCuts = 0;
  private cutCount = 0;
  private rowCount: number;
  private objectiveRow: { readonly row: ScaledRow; readonly index: number } | undefined;

  constructor(
    highs: Highs,
    private readonly master: MasterFormulation,
    options: SolverOptions,
  ) {
    this.objectiveScale = master.objectiveScale;
    const linear = master.program();
    const isInteger = new Uint8Array(linear.cost.length);
    isInteger.set(master.isInteger);
    const program = {
      ...linear,
      isInteger,
      offset: master.objectiveConstant / master.objectiveScale,
    };
    this.program = withoutHugeIntegers(program);
    this.isRelaxed = this.program !== program;
    this.rowCount = program.rowLower.length;
    this.solver = new Solver(highs, this.program, {
      ...options,
      ...optionsToKeepEntries(program.matrix),
    });
  }

  /** Adds the cuts that are new since the last call. */
  catchUpWith(cuts: readonly WeightedCut[]): void {
    const { master } = this;
    const fresh = cuts.slice(this.cutCount);
    this.solver.addRows(asRows(fresh.map((cut) => withoutTinyTerms(master.cutRow(cut), master))));
    for (const { kind, constant, slope } of fresh)
      if (kind === 'optimality')
        this.largestInCuts = Math.max(
          this.largestInCuts,
          Math.abs(constant),
          rangeOfSizes(slope.values).largest,
        );
    this.rowCount += fresh.length;
    this.cutCount = cuts.length;
  }

  /** The row c x + Σ α <= cutoff. It is added once, and then only its right-hand side changes. */
  setCutoff(cutoff: number): void {
    const { master, solver } = this;
    if (this.objectiveRow === undefined) {
      if (cutoff === Infinity) return;
      this.objectiveRow = {
        row: withoutTinyTerms(master.objectiveRow(), master),
        index: this.rowCount++,
      };
      solver.addRows(asRows([this.objectiveRow.row]));
    }
    const { row, index } = this.objectiveRow;
    const lower =
      row.lower - (row.factor * (cutoff - master.objectiveConstant)) / master.objectiveScale;
    solver.setRowBounds(Float64Array.of(lower), Float64Array.of(Infinity), index);
  }
}
