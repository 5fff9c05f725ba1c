import { MatrixBuilder } from '../../model/growing-arrays';
import { rangeOfSizes, type SparseMatrix, transpose } from '../../model/sparse-matrix';
import { pick } from '../../model/submodel';
import { TOLERANCES } from '../../model/tolerances';
import { type Highs, Solver, type SolverOptions } from '../lp/highs';
import type { BlockData } from './block-data';
import type { Placement } from './placement';

/** Sifting pays for blocks with at least this many columns, and this many for each row. */
const LEAST_COLUMNS = 5000;
const LEAST_COLUMNS_A_ROW = 8;
/** Each row starts with this many of its most promising columns. */
const SEEDS_A_ROW = 4;
/** A column leaves after this many points at which it was not used. */
const OLDEST_AGE = 20;
const NARROW_ROUNDS = 2;
const WIDEST_SEEDING = 256;
const MOST_ROUNDS = 40;

export type Sifted =
  | { readonly status: 'optimal'; readonly values: Float64Array; readonly duals: Float64Array }
  | { readonly status: 'infeasible'; readonly ray: Float64Array };

/**
 * Solves a wide block on a working set of its columns, with the others at 0. Each solve in HiGHS
 * costs time in proportion to the columns loaded, however few steps it takes. Columns whose reduced
 * costs show that they would help are brought in, until there are none.
 */
export class Sifter {
  private readonly byColumn: SparseMatrix;
  private solver: Solver | undefined;
  /** The working set, in the order of the LP's columns. */
  private members = new Int32Array(0);
  /** For a member, the number of points since it was last used; otherwise -1. */
  private readonly ages: Int32Array;
  /** The reduced costs at the latest optimum. */
  private readonly prices: Float64Array;
  private pointsSinceCleaning = 0;

  static paysFor({ program }: BlockData): boolean {
    const atZero = program.columnLower.reduce((sum, lower) => sum + Number(lower === 0), 0);
    return atZero >= Math.max(LEAST_COLUMNS, LEAST_COLUMNS_A_ROW * program.rowLower.length);
  }

  constructor(
    private readonly highs: Highs,
    private readonly placement: Placement,
    private readonly options: SolverOptions,
  ) {
    const { matrix, cost } = placement.block.program;
    this.byColumn = transpose(matrix, cost.length);
    this.ages = new Int32Array(cost.length).fill(-1);
    this.prices = cost.slice();
  }

  /** Gives nothing if it does not get there, and then the whole block must be solved. */
  solve(): Sifted | undefined {
    const { placement } = this;
    if (++this.pointsSinceCleaning >= OLDEST_AGE / 4) this.dropOldColumns();
    const solver = this.load(this.seeds(SEEDS_A_ROW));
    let breadth = SEEDS_A_ROW;
    solver.setRowBounds(placement.rowLower, placement.rowUpper);
    solver.setColumnBounds(
      pick(placement.columnLower, this.members),
      pick(placement.columnUpper, this.members),
    );
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const status = solver.solve();
      let entering: number[];
      if (status === 'optimal') {
        const { columnValues, columnDuals, rowDuals } = solver.solution();
        entering = this.price(rowDuals);
        if (entering.length === 0)
          return { status, values: this.expand(columnValues, columnDuals), duals: rowDuals };
      } else {
        const ray = status === 'infeasible' ? solver.dualRay() : undefined;
        if (ray === undefined) return undefined;
        entering = this.priceRay(ray);
        if (entering.length === 0) return { status: 'infeasible', ray };
        // A ray speaks of a few rows only, so where it is not enough the whole set is widened.
        if (round >= NARROW_ROUNDS && (breadth *= 2) <= WIDEST_SEEDING)
          this.load(this.seeds(breadth));
        entering = entering.filter((column) => this.ages[column] < 0);
      }
      this.load(entering);
    }
    return undefined;
  }

  dispose(): void {
    this.solver?.dispose();
  }

  /** Columns that cannot be 0 here, and for each row the best of those that can move. */
  private seeds(breadth: number): number[] {
    const { ages, prices } = this;
    const { columnLower, columnUpper, block } = this.placement;
    const { starts, indices } = block.program.matrix;
    const seeds: number[] = [];
    const seed = (column: number): void => {
      if (ages[column] < 0) seeds.push(column);
      ages[column] = 0;
    };
    for (let column = 0; column < ages.length; column++)
      if (columnLower[column] !== 0) seed(column);

    const best = new Int32Array(breadth);
    for (let row = 0; row + 1 < starts.length; row++) {
      let found = 0;
      let worst = Infinity;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const column = indices[entry];
        if (columnUpper[column] === 0 || prices[column] >= worst) continue;
        let place = found < breadth ? found++ : breadth - 1;
        for (; place > 0 && prices[best[place - 1]] > prices[column]; place--)
          best[place] = best[place - 1];
        best[place] = column;
        if (found === breadth) worst = prices[best[breadth - 1]];
      }
      for (let place = 0; place < found; place++) seed(best[place]);
    }
    if (this.members.length + seeds.length === 0) seed(0);
    return seeds;
  }

  /** The columns outside that would lower the cost: r[j] = d[j] - π D[j] < 0. */
  private price(duals: Float64Array): number[] {
    const { ages, prices } = this;
    const { columnUpper, block } = this.placement;
    const { starts, indices, values } = this.byColumn;
    const { cost } = block.program;
    const entering = [];
    for (let column = 0; column < prices.length; column++) {
      let price = cost[column];
      for (let entry = starts[column]; entry < starts[column + 1]; entry++)
        price -= duals[indices[entry]] * values[entry];
      prices[column] = price;
      if (price < -TOLERANCES.linearSolver && ages[column] < 0 && columnUpper[column] > 0)
        entering.push(column);
    }
    return this.mostPromising(entering, (column) => prices[column]);
  }

  /** The columns outside that would spoil the ray's proof: μ D[j] > 0. */
  private priceRay(ray: Float64Array): number[] {
    const { ages, prices } = this;
    const { starts, indices, values } = this.byColumn;
    const noise = TOLERANCES.cancellation * rangeOfSizes(ray).largest;
    const entering = [];
    for (let column = 0; column < prices.length; column++) {
      if (ages[column] >= 0 || this.placement.columnUpper[column] === 0) continue;
      let help = 0;
      for (let entry = starts[column]; entry < starts[column + 1]; entry++)
        help += ray[indices[entry]] * values[entry];
      if (help > noise) entering.push(column);
    }
    return this.mostPromising(entering, (column) => prices[column]);
  }

  private mostPromising(columns: number[], priceOf: (column: number) => number): number[] {
    const most = Math.max(this.members.length, this.placement.rowLower.length);
    if (columns.length <= most) return columns;
    const threshold = Float64Array.from(columns, priceOf).sort()[most];
    return columns.filter((column) => priceOf(column) <= threshold);
  }

  private expand(memberValues: Float64Array, memberDuals: Float64Array): Float64Array {
    const values = new Float64Array(this.ages.length);
    this.members.forEach((column, position) => {
      values[column] = memberValues[position];
      // A column with no reduced cost may be in the basis, which must survive a cleaning.
      const isUsed =
        memberValues[position] !== 0 || Math.abs(memberDuals[position]) <= TOLERANCES.linearSolver;
      this.ages[column] = isUsed ? 0 : this.ages[column] + 1;
    });
    return values;
  }

  private dropOldColumns(): void {
    const old = [...this.members.keys()].filter(
      (position) => this.ages[this.members[position]] >= OLDEST_AGE,
    );
    this.pointsSinceCleaning = 0;
    if (old.length === this.members.length) return;
    this.solver?.deleteColumns(old);
    for (const position of old) this.ages[this.members[position]] = -1;
    this.members = this.members.filter((column) => this.ages[column] >= 0);
  }

  /** Adds columns to the working set. */
  private load(columns: readonly number[]): Solver {
    const { placement, byColumn } = this;
    const added = Int32Array.from(columns);
    const entries = new MatrixBuilder();
    for (const column of added) {
      for (let entry = byColumn.starts[column]; entry < byColumn.starts[column + 1]; entry++) {
        entries.add(byColumn.indices[entry], byColumn.values[entry]);
      }
      entries.endLine();
      this.ages[column] = 0;
    }
    const members = new Int32Array(this.members.length + added.length);
    members.set(this.members);
    members.set(added, this.members.length);
    this.members = members;

    const { rowLower, rowUpper } = placement;
    const data = {
      cost: pick(placement.block.program.cost, added),
      columnLower: pick(placement.columnLower, added),
      columnUpper: pick(placement.columnUpper, added),
    };
    if (this.solver === undefined) {
      const matrix = transpose(entries.toMatrix(), rowLower.length);
      this.solver = new Solver(this.highs, { ...data, rowLower, rowUpper, matrix }, this.options);
    } else if (added.length > 0) {
      this.solver.addColumns(data, entries.toMatrix());
    }
    return this.solver;
  }
}
