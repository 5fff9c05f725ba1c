import { ModelDraft, type Term } from './model-draft';
import { Random, times } from './random';
import { Habits } from './realistic-models';

/**
 * A small model in one piece: periods that a store chains, capacities that serve them all, and rows
 * of every kind that span them. Some have no solution, because of those rows or of the store.
 */
export function chainedModel(seed: number) {
  const random = new Random(seed * 104729 + 7);
  const habits = new Habits(random);
  const draft = new ModelDraft();
  const periods = random.integer(6, 12);
  const step = random.chance(0.3) ? habits.amount(10, 30) : undefined;
  const plant = step
    ? draft.addColumn('size_plant', habits.charge(50, 300), 0, 6, true)
    : draft.addColumn('size_plant', habits.price(5, 30));
  const store = draft.addColumn(
    'size_store',
    habits.price(1, 8),
    0,
    random.chance(0.2) ? habits.amount(0, 20) : Infinity,
  );
  const [isRing, hasShortage, keeps] = [
    random.chance(0.6),
    random.chance(0.5),
    random.pick([1, 1, 0.9]),
  ];
  const mostMoved = random.chance(0.4) ? habits.amount(5, 25) : undefined;

  const levels = times(periods, (period) => draft.addColumn(`level_${period}`, 0));
  const made: number[] = [];
  const bought: number[] = [];
  levels.forEach((level, period) => {
    made.push(draft.addColumn(`make_${period}`, habits.price(1, 6)));
    bought.push(draft.addColumn(`buy_${period}`, habits.price(4, 20), 0, habits.amount(0, 60)));
    const change: Term[] = [[level, -1]];
    if (isRing || period > 0) change.push([levels.at(period - 1)!, keeps]);
    const balance: Term[] = [[made[period], 1], [bought[period], 1], ...change];
    if (hasShortage) balance.push([draft.addColumn(`short_${period}`, habits.penalty), 1]);
    const demand = habits.amount(10, 80);
    draft.addRow(`balance_${period}`, demand, balance, demand);
    draft.addRow(
      `most_${period}`,
      -Infinity,
      [
        [made[period], 1],
        [plant, -(step ?? 1)],
      ],
      0,
    );
    draft.addRow(
      `full_${period}`,
      -Infinity,
      [
        [level, 1],
        [store, -1],
      ],
      0,
    );
    if (mostMoved) draft.addRow(`moved_${period}`, -mostMoved, change, mostMoved);
  });

  const kinds = times(random.integer(0, 2), (index) => {
    const kind = random.pick(['at most', 'at least', 'exactly', 'between']);
    const terms = made.map((column): Term => [column, random.integer(1, 2)]);
    terms.push(...bought.map((column): Term => [column, random.pick([1, 1, -1])]));
    if (random.chance(0.2)) terms.push([store, -1]);
    const [low, high] = [
      habits.amount(25 * periods, 55 * periods),
      habits.amount(55 * periods, 85 * periods),
    ];
    const [lower, upper] = {
      'at most': [-Infinity, low],
      'at least': [high, Infinity],
      exactly: [high, high],
    }[kind] ?? [low, high];
    draft.addRow(`total_${index}`, lower, terms, upper);
    return kind;
  });
  if (random.chance(0.2)) {
    draft.sense = 'maximize';
    for (const column of draft.columns) column.cost = -column.cost;
  }
  return { draft: random.chance(0.5) ? draft.shuffled(random) : draft, kinds };
}
