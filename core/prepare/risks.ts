import { hasUnboundedIntegers, type Model } from '../model/model';
import { rangeOfSizes } from '../model/sparse-matrix';
import { indicesWhere } from '../model/submodel';

/** Numbers whose sizes can lead a solver with fixed tolerances to a wrong answer. */
export type Risk =
  /** An integer's coefficient dwarfs another in its row, so a value that only rounds to an integer can switch the row. */
  | { readonly kind: 'big-m'; readonly row: number; readonly large: number; readonly small: number }
  | {
      readonly kind: 'wide-row';
      readonly row: number;
      readonly large: number;
      readonly small: number;
    }
  | { readonly kind: 'wide-costs'; readonly large: number; readonly small: number }
  | { readonly kind: 'huge-integer'; readonly column: number };

/** HiGHS takes a value within 1e-6 of an integer for that integer. */
const BIG_M_RATIO = 1e4;
const WIDE_ROW_RATIO = 1e7;
const WIDE_COST_RATIO = 1e7;
const HUGE_INTEGER = 1e7;

/** `large` and `small` are columns. */
export function findRisks(model: Model): Risk[] {
  return [...findRiskyRows(model), ...findRiskyCosts(model), ...findHugeIntegers(model)];
}

function findRiskyRows({ matrix: { starts, indices, values }, isInteger }: Model): Risk[] {
  const risks: Risk[] = [];
  const size = (entry: number): number => Math.abs(values[entry]);
  for (let row = 0; row + 1 < starts.length; row++) {
    let smallest = starts[row];
    let largest = starts[row];
    for (let entry = smallest + 1; entry < starts[row + 1]; entry++) {
      if (size(entry) < size(smallest)) smallest = entry;
      if (size(entry) > size(largest)) largest = entry;
    }
    const large = indices[largest];
    if (size(largest) > (isInteger[large] ? BIG_M_RATIO : WIDE_ROW_RATIO) * size(smallest))
      risks.push({
        kind: isInteger[large] ? 'big-m' : 'wide-row',
        row,
        large,
        small: indices[smallest],
      });
  }
  return risks;
}

function findRiskyCosts({ cost }: Model): Risk[] {
  const { smallest, largest } = rangeOfSizes(cost);
  if (largest < WIDE_COST_RATIO * smallest) return [];
  const columnOf = (size: number): number => cost.findIndex((value) => Math.abs(value) === size);
  return [{ kind: 'wide-costs', large: columnOf(largest), small: columnOf(smallest) }];
}

/** Those with a huge bound, and those with none that a row's side can drive that far. */
function findHugeIntegers(model: Model): Risk[] {
  const { matrix, isInteger, columnLower, columnUpper, rowLower, rowUpper } = model;
  const finiteSize = (value: number): number => (Number.isFinite(value) ? Math.abs(value) : 0);
  const reach = columnLower.map((lower, column) =>
    Math.max(finiteSize(lower), finiteSize(columnUpper[column])),
  );
  for (let row = 0, rows = hasUnboundedIntegers(model) ? rowLower.length : 0; row < rows; row++) {
    const side = Math.max(finiteSize(rowLower[row]), finiteSize(rowUpper[row]));
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      const column = matrix.indices[entry];
      if (columnUpper[column] - columnLower[column] === Infinity)
        reach[column] = Math.max(reach[column], side / Math.abs(matrix.values[entry]));
    }
  }
  const columns = indicesWhere(
    reach.length,
    (column) => isInteger[column] === 1 && reach[column] > HUGE_INTEGER,
  );
  return Array.from(columns, (column) => ({ kind: 'huge-integer', column }));
}
