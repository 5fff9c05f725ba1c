import { ModelDraft, type Term } from './model-draft';
import { Random, times } from './random';

/**
 * A small model with a few blocks, drawn from every shape that the engine must get right: either
 * sense, a constant, equalities and ranges, free, fixed and bounded variables, general and
 * unbounded integers, costs of either sign, empty rows, and rows with one block variable. Most are
 * built around a hidden feasible point; the others are often infeasible.
 */
export function randomModel(seed: number): ModelDraft {
  const random = new Random(seed);
  const draft = new ModelDraft();
  draft.sense = random.pick(['minimize', 'maximize'] as const);
  draft.objectiveConstant = random.chance(0.4) ? random.integer(-50, 50) : 0;
  const hidden: number[] = [];
  const openness = random.pick([0, 0.15, 0.5]);
  const breakage = random.pick([0, 0, 0, 0.15]);
  const hasFractions = random.chance(0.5);
  const draw = (size: number) =>
    random.pick([-1, 1]) *
    (hasFractions ? random.integer(10, 100 * size) / 100 : random.integer(1, size));

  const addColumn = (name: string, isInteger: boolean) => {
    let lower = random.pick([0, 0, 0, random.integer(-5, 3)]);
    let upper = lower + (isInteger ? random.pick([1, 1, 1, 2, 6, 0]) : random.integer(0, 12));
    hidden.push(
      isInteger ? random.integer(lower, upper) : random.integer(2 * lower, 2 * upper) / 2,
    );
    if (random.chance(openness)) upper = Infinity;
    if (random.chance(openness / 2)) lower = -Infinity;
    if (isInteger && random.chance(0.1)) upper += 0.5;
    return draft.addColumn(name, random.chance(0.15) ? 0 : draw(9), lower, upper, isInteger);
  };
  const addRow = (columns: number[]) => {
    const terms = columns.map((column): Term => [column, draw(6)]);
    let activity = terms.reduce((sum, [column, value]) => sum + value * hidden[column], 0);
    if (random.chance(breakage)) activity += random.integer(-12, 12);
    const below = activity - random.integer(0, 4);
    const above = activity + random.integer(0, 4);
    const [lower, upper] = random.pick([
      [below, Infinity],
      [below, Infinity],
      [-Infinity, above],
      [-Infinity, above],
      [below, above],
      [activity, activity],
    ]);
    draft.addRow(`r${draft.rows.length}`, lower, terms, upper);
  };
  const some = (columns: number[], share: number) => columns.filter(() => random.chance(share));

  const master = times(random.chance(0.03) ? 0 : random.integer(1, 8), (index) =>
    addColumn(`x${index}`, true),
  );
  times(random.integer(0, 2), () => addRow(some(master, 0.6)));
  times(random.chance(0.03) ? 0 : random.integer(1, 4), (block) => {
    const own = times(random.integer(1, 5), (index) => addColumn(`y${block}_${index}`, false));
    times(random.integer(0, 4), () => addRow([...some(own, 0.7), ...some(master, 0.4)]));
    times(random.integer(0, 3), () => addRow([random.pick(own), ...some(master, 0.3)]));
  });
  if (random.chance(0.15)) addRow([]);
  return draft;
}

/**
 * A model in bad units, with the same model in good ones, from which its right answer comes. The
 * costs are multiplied by a power of ten, continuous variables and rows are rescaled, and the model
 * gains big-M rows. Costs then run from about 1e-7 to 1e9.
 */
export function badlyScaledModel(seed: number) {
  const random = new Random(~seed);
  const draft = randomModel(seed);
  const continuous = [...draft.columns.keys()].filter((column) => !draft.columns[column].isInteger);
  const switched = continuous.filter(
    (column) => draft.columns[column].lower === 0 && draft.columns[column].upper < Infinity,
  );
  const bigRows = switched.slice(0, 2).map((column) => {
    const sign = draft.sense === 'maximize' ? -1 : 1;
    const toggle = draft.addColumn(`on${column}`, sign * random.integer(1, 9), 0, 1, true);
    draft.addRow(
      `switch${column}`,
      -Infinity,
      [
        [column, 1],
        [toggle, -Math.max(1, draft.columns[column].upper)],
      ],
      0,
    );
    return draft.rows.at(-1)!;
  });
  const plain = draft.toModel();
  // The variable's own bound is what limits it, so any larger M means the same.
  for (const row of bigRows) row.terms[1][1] = -(10 ** random.integer(4, 8));

  const factor = 10 ** random.integer(-4, 6);
  draft.objectiveConstant *= factor;
  const units = draft.columns.map(({ isInteger }) => (isInteger ? 1 : 10 ** random.integer(-2, 2)));
  draft.columns.forEach((column, index) => {
    column.cost *= factor * units[index];
    column.lower /= units[index];
    column.upper /= units[index];
  });
  for (const row of draft.rows) {
    const scale = 10 ** random.integer(-1, 3);
    row.lower *= scale;
    row.upper *= scale;
    for (const term of row.terms) term[1] *= scale * units[term[0]];
  }
  return { draft, plain, factor };
}
