import { hasUnboundedIntegers, type Model } from '../../model/model';
import { rangeOfSizes } from '../../model/sparse-matrix';
import { indicesWhere } from '../../model/submodel';
import { TOLERANCES } from '../../model/tolerances';
import { type DualProof, proveInfeasible } from '../lp/dual-proof';
import { elasticMultipliers } from '../lp/elastic';
import { type Highs, Solver } from '../lp/highs';
import { searchIntegers } from '../lp/integer-search';
import { iterationLimitFor, optionsToKeepEntries } from '../lp/solver-options';

/** A row, or one bound of a column. */
export interface Member {
  readonly kind: 'row' | 'lower' | 'upper';
  readonly index: number;
}

export interface Clock {
  readonly secondsLeft: () => number;
}

export type Answer = 'feasible' | 'infeasible' | 'unknown';

/** One hard question may not use up the time of all the others. */
const SHARE_OF_TIME_LEFT = 0.25;
/** Above this size a cold solve gains more from presolve than it loses by a second solve for its proof. */
const ROWS_WORTH_PRESOLVE = 20_000;

/** Tells whether a model with no objective is feasible without some of its rows and bounds. An LP counts as infeasible only with a checked proof. */
export class FeasibilityTest {
  private readonly solver: Solver;
  private proof: DualProof | undefined;

  constructor(
    private readonly highs: Highs,
    private readonly model: Model,
    private readonly keepsIntegers: boolean,
    private readonly clock: Clock,
  ) {
    const options = { ...optionsToKeepEntries(model.matrix), ...iterationLimitFor(model) };
    this.solver = new Solver(
      highs,
      { ...model, isInteger: keepsIntegers ? model.isInteger : undefined },
      options,
    );
  }

  ask(dropped: readonly Member[]): Answer {
    const { model, solver } = this;
    const [rowLower, rowUpper, columnLower, columnUpper] = [
      model.rowLower,
      model.rowUpper,
      model.columnLower,
      model.columnUpper,
    ].map((sides) => sides.slice());
    for (const { kind, index } of dropped) {
      if (kind !== 'upper') (kind === 'row' ? rowLower : columnLower)[index] = -Infinity;
      if (kind !== 'lower') (kind === 'row' ? rowUpper : columnUpper)[index] = Infinity;
    }
    if (rowLower.length > 0) solver.setRowBounds(rowLower, rowUpper);
    solver.setColumnBounds(columnLower, columnUpper);
    const columns = { columnLower, columnUpper, isInteger: model.isInteger };
    const stopAt = (1 - SHARE_OF_TIME_LEFT) * this.clock.secondsLeft();
    const solve = (presolve: 'on' | 'off'): Answer => {
      solver.setOptions({ presolve });
      const status = this.keepsIntegers
        ? searchIntegers(solver, columns, {
            onImprovement: () => {},
            onProgress: () => this.clock.secondsLeft() <= stopAt,
          })
        : solver.solve();
      return status === 'optimal'
        ? 'feasible'
        : status.startsWith('infeasible')
          ? 'infeasible'
          : 'unknown';
    };

    if (!this.keepsIntegers) {
      const answer = solve(
        rowLower.length > ROWS_WORTH_PRESOLVE && dropped.length === 0 ? 'on' : 'off',
      );
      if (answer !== 'infeasible') return answer;
      const program = { ...model, rowLower, rowUpper, columnLower, columnUpper };
      this.proof =
        proveInfeasible(program, solver.dualRay()) ??
        proveInfeasible(program, elasticMultipliers(this.highs, program));
      return this.proof ? answer : 'unknown';
    }
    // With unbounded integers HiGHS can be wrong either way, so a solution from one counts against the other.
    const first = solve('on');
    if (first !== 'infeasible' || !hasUnboundedIntegers(columns)) return first;
    solver.forgetBasis();
    return solve('off') === 'feasible' ? 'feasible' : first;
  }

  /** After a feasible answer: HiGHS's solution, which has not been checked. */
  solution(): Float64Array {
    return this.solver.solution().columnValues;
  }

  /** After an infeasible LP: the rows that its proof uses. */
  rowsOfProof(): Set<number> | undefined {
    const ray = this.proof?.multipliers;
    if (ray === undefined) return undefined;
    const least = TOLERANCES.cancellation * rangeOfSizes(ray).largest;
    return new Set(indicesWhere(ray.length, (row) => Math.abs(ray[row]) > least));
  }

  dispose(): void {
    this.solver.dispose();
  }
}
