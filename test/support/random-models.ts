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
