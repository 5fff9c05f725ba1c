import { ModelDraft, type Term } from './model-draft';
import { Random, times } from './random';

/** What is left where decimals cancel, as in 0.1 + 0.2 - 0.3. */
const NOISE = [2 ** -54, 5.55e-17, 2 ** -52, 3 * 2 ** -49, 2 ** -43, 1.4e-12, 2 ** -35];

/**
 * A small model whose numbers are decimals that no double holds, with big-Ms for the preparing to tighten. `noisy` is the
 * same model as a spreadsheet leaves it, with rounding noise in place of some zeros and in the last digits of other numbers.
 */
export function decimalModel(seed: number) {
  const random = new Random(seed * 104729 + 7);
  const draft = new ModelDraft();
  const unit = random.pick([1, 1, 1, 1, 100, 10_000]);
  const decimal = (low: number, high: number, factor = 1) => {
    const digits = random.integer(1, 3);
    const value = Number(random.between(low, high).toFixed(digits)) || 0.1;
    return Number((value * factor).toPrecision(12));
  };
  const integers = times(random.pick([0, 1, 1, 2, 2, 3, 4]), (at) =>
    draft.addColumn(`x${at}`, decimal(-9, 9, unit), 0, random.pick([1, 1, 1, 3]), true),
  );
  const continuous = times(random.integer(1, 5), (at) => {
    const upper = random.chance(0.6) ? decimal(2, 12, unit) : Infinity;
    const lower = random.chance(0.1) ? decimal(0.1, 2, unit) : 0;
    return draft.addColumn(`y${at}`, decimal(upper < Infinity ? -9 : 0.1, 9), lower, upper);
  });
  const addRow = (terms: Term[], type: string, side: number) =>
    draft.addRow(
      `r${draft.rows.length}`,
      type === '<' ? -Infinity : side,
      terms,
      type === '>' ? Infinity : side,
    );
  for (const column of integers.length > 0 ? continuous : []) {
    if (random.chance(0.5)) continue;
    const big = random.pick([10, 100, 10_000, 1e6, decimal(5, 90)]) * unit;
    const isOpenAtOne = random.chance(0.8);
    const terms: Term[] = [
      [column, decimal(0.5, 5)],
      [random.pick(integers), isOpenAtOne ? -big : big],
    ];
    addRow(terms, '<', isOpenAtOne ? 0 : big);
  }
  times(random.integer(1, 4), () => {
    const some = (columns: number[], least: number, most: number) =>
      random.shuffled(columns).slice(0, random.integer(least, most));
    const terms = [
      ...some(continuous, integers.length > 1 ? 0 : 1, 3).map((column): Term => [
        column,
        random.chance(0.2) ? random.pick([1, -1]) : decimal(-3, 6),
      ]),
      ...some(integers, 0, 2).map((column): Term => [
        column,
        decimal(-9, 5, unit * random.pick([1, 1, 10])),
      ]),
    ];
    const type = random.pick(['<', '<', '>', '>', '>', '=']);
    const side = random.chance(0.3) ? 0 : (type === '>' ? -1 : 1) * decimal(-4, 12, unit);
    if (terms.length > 0) addRow(terms, type, side);
  });
  if (random.chance(0.2)) {
    draft.sense = 'maximize';
    for (const column of draft.columns) column.cost = -column.cost;
  }
  const master = integers.length === 0 ? [continuous[0]] : [];
  return { draft, noisy: withNoise(draft, random), master };
}

function withNoise(draft: ModelDraft, random: Random) {
  const noisy = draft.copy();
  const noise = () => random.pick([1, 1, -1]) * random.pick(NOISE);
  const blurred = (value: number, chance: number) => {
    if (!random.chance(chance) || !Number.isFinite(value)) return value;
    return value === 0 ? noise() : value * (1 + random.pick([1, -1]) * Number.EPSILON);
  };
  for (const row of noisy.rows) {
    const isEquation = row.lower === row.upper;
    row.lower = blurred(row.lower, 0.7);
    row.upper = isEquation ? row.lower : blurred(row.upper, 0.7);
    row.terms = row.terms.map(([column, value]) => [column, blurred(value, 0.1)]);
    // On a variable with no bound, any coefficient can matter.
    const column = random.integer(0, draft.columns.length - 1);
    const isAbsent = row.terms.every(([own]) => own !== column);
    if (isAbsent && draft.columns[column].upper < 1000 && random.chance(0.15))
      row.terms.push([column, noise()]);
  }
  for (const column of noisy.columns.filter(({ isInteger }) => !isInteger)) {
    column.lower = blurred(column.lower, 0.15);
    column.upper = blurred(column.upper, 0.15);
  }
  if (random.chance(0.1)) noisy.addColumn('spare', noise(), 0, 5);
  return noisy;
}
