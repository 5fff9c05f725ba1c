import { findViolation } from '../../model/check-solution';
import type { Model } from '../../model/model';
import { columnsInRows, indicesWhere, submodel } from '../../model/submodel';
import { tidyValues } from '../../model/tidy-values';
import { findImpossible } from '../../prepare/impossible';
import { asMinimization, withoutObjective } from '../../prepare/minimization';
import { findScale, scaled, unscaledValues } from '../../prepare/scaling';
import type { Conflict } from '../../run/events';
import type { Highs } from '../lp/highs';
import { type Answer, type Clock, FeasibilityTest, type Member } from './feasibility-test';

/** An interim set with more rows than this helps nobody. */
const MOST_ROWS_WORTH_TELLING = 10_000;
const SECONDS_BETWEEN_REPORTS = 0.1;

/**
 * Looks for a small set of rows and bounds that cannot hold together. Each smaller set is reported
 * as it is found, so the last report stands whenever the search is ended. Reports nothing if HiGHS
 * finds the whole model feasible within its tolerances, and gives that solution if it passes our check with none.
 */
export function findConflict(
  original: Model,
  highs: Highs,
  clock: Clock,
  report: (conflict: Conflict) => void,
): Float64Array | undefined {
  const plain = withoutObjective(asMinimization(original));
  // Tightened rows would hide which bounds they rest on, so the model is only scaled.
  const scale = findScale(plain);
  const model = scaled(plain, scale);
  // The search works on scaled and rounded bounds, but the user knows those that are written.
  const columns = new Map(original.columnNames.map((name, column) => [name, column]));
  const asWritten = (bound: Conflict['bounds'][number]): typeof bound => ({
    ...bound,
    value: (bound.side === 'lower' ? original.columnLower : original.columnUpper)[
      columns.get(bound.column) as number
    ],
  });
  const tell = (conflict: Conflict): void =>
    report({ ...conflict, bounds: conflict.bounds.map(asWritten) });

  const found = findImpossible(model);
  if (found === undefined) {
    const solution = new ConflictSearch(model, highs, clock, tell).run();
    const values = solution && tidyValues(unscaledValues(solution, scale), plain);
    return values && findViolation(original, values, 0) === undefined ? values : undefined;
  }
  const members: Member[] =
    'row' in found
      ? [{ kind: 'row', index: found.row }]
      : (['lower', 'upper'] as const).map((kind) => ({ kind, index: found.column }));
  tell(describe(model, members, true));
  return undefined;
}

/** A deletion filter: a member is dropped if the rest is infeasible without it. Rows go first, with all bounds in place. */
class ConflictSearch {
  private isProven = true;
  private reportedAt = -Infinity;

  constructor(
    /** Shrinks to the rows that are still in question. */
    private model: Model,
    private readonly highs: Highs,
    private readonly clock: Clock,
    private readonly report: (conflict: Conflict) => void,
  ) {}

  /** Gives HiGHS's solution, if it finds that there is no conflict. */
  run(): Float64Array | undefined {
    const { answer, rows, solution } = this.askAboutAll(false);
    if (answer === 'infeasible') {
      // The proof's rows are nearly always the answer already.
      const others = rows && membersOf(this.model, 'row').filter(({ index }) => !rows.has(index));
      if (others && this.withTest(false, (test) => test.ask(others)) === 'infeasible')
        this.dropRows(others);
      this.tell([], false);
      this.dropRows(this.filter(membersOf(this.model, 'row'), false));
    } else {
      const found = this.hasIntegers ? this.askAboutAll(true).solution : solution;
      if (found || !this.hasIntegers) return found;
    }
    this.tell([], false);
    if (this.hasIntegers) this.dropRows(this.filter(membersOf(this.model, 'row'), true));
    const bounds = [...membersOf(this.model, 'lower'), ...membersOf(this.model, 'upper')];
    this.tell(this.filter(bounds, this.hasIntegers), this.isProven);
    return undefined;
  }

  private askAboutAll(keepsIntegers: boolean): {
    answer: Answer;
    rows: Set<number> | undefined;
    solution: Float64Array | undefined;
  } {
    return this.withTest(keepsIntegers, (test) => {
      const answer = test.ask([]);
      const solution = answer === 'feasible' ? test.solution() : undefined;
      return { answer, rows: test.rowsOfProof(), solution };
    });
  }

  private get hasIntegers(): boolean {
    return this.model.isInteger.includes(1);
  }

  /** Gives those that can go. Trying halves, then quarters and so on finds a few among many in few solves. */
  private filter(members: readonly Member[], keepsIntegers: boolean): Member[] {
    return this.withTest(keepsIntegers, (test) => {
      let dropped: Member[] = [];
      let open = members;
      for (
        let size = Math.ceil(open.length / 2);
        open.length > 0;
        size = Math.ceil(Math.min(size, open.length) / 2)
      ) {
        const kept: Member[][] = [];
        for (let from = 0; from < open.length; from += size) {
          if (this.clock.secondsLeft() <= 0) {
            this.isProven = false;
            return dropped;
          }
          const chunk = open.slice(from, from + size);
          const answer = test.ask([...dropped, ...chunk]);
          if (answer === 'infeasible') dropped = [...dropped, ...chunk];
          else kept.push(chunk);
          if (answer === 'unknown' && size === 1) this.isProven = false;
          if (
            answer === 'infeasible' &&
            this.reportedAt - this.clock.secondsLeft() > SECONDS_BETWEEN_REPORTS
          )
            this.tell(dropped, false);
        }
        open = size === 1 ? [] : kept.flat();
      }
      return dropped;
    });
  }

  private withTest<Result>(keepsIntegers: boolean, use: (test: FeasibilityTest) => Result): Result {
    const test = new FeasibilityTest(this.highs, this.model, keepsIntegers, this.clock);
    try {
      return use(test);
    } finally {
      test.dispose();
    }
  }

  private dropRows(dropped: readonly Member[]): void {
    this.model = withoutRows(this.model, dropped);
  }

  private tell(dropped: readonly Member[], isMinimal: boolean): void {
    this.reportedAt = this.clock.secondsLeft();
    const isOfRows = dropped.at(0)?.kind === 'row';
    const model = isOfRows ? withoutRows(this.model, dropped) : this.model;
    if (model.rowNames.length > MOST_ROWS_WORTH_TELLING && !isMinimal) return;
    const gone = new Set(isOfRows ? [] : dropped.map(({ kind, index }) => kind + index));
    const members = (['row', 'lower', 'upper'] as const).flatMap((kind) => membersOf(model, kind));
    this.report(
      describe(
        model,
        members.filter(({ kind, index }) => !gone.has(kind + index)),
        isMinimal,
      ),
    );
  }
}

function membersOf(model: Model, kind: Member['kind']): Member[] {
  const values = { row: model.rowLower, lower: model.columnLower, upper: model.columnUpper }[kind];
  return Array.from(
    indicesWhere(values.length, (index) => kind === 'row' || Number.isFinite(values[index])),
    (index) => ({ kind, index }),
  );
}

function withoutRows(model: Model, dropped: readonly Member[]): Model {
  const gone = new Set(dropped.map(({ index }) => index));
  const rows = indicesWhere(model.rowLower.length, (row) => !gone.has(row));
  return submodel(model, columnsInRows(model, rows), rows);
}

function describe(model: Model, members: readonly Member[], minimal: boolean): Conflict {
  const bounds = members
    .flatMap(({ kind, index }) => (kind === 'row' ? [] : [{ index, side: kind }]))
    .sort((left, right) => left.index - right.index)
    .map(({ index, side }) => ({
      column: model.columnNames[index],
      side,
      value: (side === 'lower' ? model.columnLower : model.columnUpper)[index],
    }));
  return {
    rows: members.filter(({ kind }) => kind === 'row').map(({ index }) => model.rowNames[index]),
    columns: [...new Set(bounds.map(({ column }) => column))],
    bounds,
    minimal,
  };
}
