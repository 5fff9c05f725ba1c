import { quote } from '../formats/diagnostics';
import type { Condition } from '../model/constructs';
import { UpperSum } from '../model/directed-rounding';
import type { Model } from '../model/model';
import { lineOf } from '../model/sparse-matrix';
import { findFlowBounds } from './flow-bounds';
import { type ColumnBounds, findImpliedBounds } from './implied-bounds';
import { asMinimization } from './minimization';
import { withNoiseRelaxed } from './noise';
import { withRoundedSidesWidened } from './rounded-sides';

/** A larger bound only stands in for infinity, and as a big-M it would drown its row. */
const LARGEST_BIG_M = 1e10;
/** A smaller one is mostly the noise of a bound that is 0. */
const LEAST_BIG_M = 1e-3;

/** A column may leave 0 only if one of its openers holds. No two of them can hold at once. */
export interface Gate {
  readonly name: string;
  readonly column: number;
  readonly openers: readonly Condition[];
  /** Present if the column is the slack of an indicator's row: by how much that is over (1) or under (-1). */
  readonly slackOf?: { readonly row: number; readonly way: 1 | -1 };
}

/** How far the column of a gate need ever go. */
export class GateBounds {
  /** Some optimal solution keeps them all. */
  private readonly bounds: ColumnBounds;

  /** `model` has all but its gates, and its columns from `firstAdded` on are not the user's. */
  constructor(
    private readonly model: Model,
    private readonly firstAdded: number,
  ) {
    const problem = withRoundedSidesWidened(withNoiseRelaxed(asMinimization(model)));
    const flows = findFlowBounds(problem, problem.isInteger);
    const columnUpper = problem.columnUpper.map((upper, column) => Math.min(upper, flows[column]));
    this.bounds = findImpliedBounds({ ...problem, columnUpper });
  }

  /** Nothing if the column cannot go that way at all, and a sentence if nothing limits it. */
  reachOf({ column, slackOf }: Gate, way: 1 | -1): number | string | undefined {
    const { model, bounds } = this;
    if (way * (way > 0 ? model.columnUpper : model.columnLower)[column] <= 0) return undefined;
    const sum = new UpperSum();
    let terms = [[column, way]];
    if (slackOf) {
      const { indices, values } = lineOf(model.matrix, slackOf.row);
      terms = Array.from(indices, (own, at) => [own, slackOf.way * values[at]]).filter(
        ([own]) => own < this.firstAdded,
      );
      sum.addWritten(
        -slackOf.way,
        (slackOf.way > 0 ? model.rowUpper : model.rowLower)[slackOf.row],
      );
    }
    let farthest = { column, isUpper: true, term: -Infinity };
    for (const [own, factor] of terms) {
      const bound = (factor > 0 ? bounds.columnUpper : bounds.columnLower)[own];
      if (factor * bound > farthest.term)
        farthest = { column: own, isUpper: factor > 0, term: factor * bound };
      if (slackOf) sum.addWritten(factor, bound);
      else sum.add(factor, bound);
    }
    if (!(sum.value <= LARGEST_BIG_M))
      return `Give ${quote(model.columnNames[farthest.column])} ${farthest.isUpper ? 'an upper' : 'a lower'} bound, and one that keeps its terms below 1e10.`;
    // Any larger M is as true, and these are kinder numbers.
    return Math.max(LEAST_BIG_M, roundedUp(sum.value));
  }
}

/** To nine digits. */
function roundedUp(value: number): number {
  const near = Number(value.toPrecision(9));
  return near >= value ? near : Number((value + 1e-8 * Math.abs(value)).toPrecision(9));
}
