import { MASTER } from '../../core/model/parts';
import { ModelDraft, type Term } from './model-draft';
import { Random, times } from './random';

const LINKINGS = ['binary', 'integer', 'continuous'] as const;

/** A few blocks with integers, whose LPs are loose, under a master of one kind. Some blocks have no whole solution at some points. */
export function integerBlockModel(seed: number) {
  const random = new Random(seed);
  const linking = LINKINGS[seed % 3];
  const draft = new ModelDraft();
  const sign = random.pick([1, 1, -1]);
  draft.sense = sign > 0 ? 'minimize' : 'maximize';
  draft.objectiveConstant = random.pick([0, 0, 12.5]);
  const unit = random.pick([1, 1, 0.1, 250]);
  const parts: number[] = [];
  const add = (part: number, cost: number, upper: number, isInteger: boolean) => {
    parts.push(part);
    const rounded = Number((sign * unit * cost).toPrecision(6));
    return draft.addColumn(`v${parts.length}`, rounded, 0, upper, isInteger);
  };
  const links = times(random.integer(2, 4), (index) =>
    add(
      MASTER,
      random.integer(-1, 9),
      linking === 'binary' ? 1 : random.integer(2, 4),
      linking !== 'continuous' || index > 1,
    ),
  );
  const own = random.chance(0.3) ? [add(MASTER, random.integer(-3, 3), 2.5, false)] : [];
  draft.addRow(
    'budget',
    -Infinity,
    [...links, ...own].map((column) => [column, 1]),
    random.integer(2, 7),
  );

  times(random.integer(2, 3), (index) => {
    const block = index + 1;
    const columns = times(random.integer(2, 4), (at) =>
      add(block, random.integer(-8, 9), random.integer(1, 3), at === 0 || random.chance(0.7)),
    );
    times(random.integer(1, 3), (row) => {
      const terms: Term[] = [
        ...columns
          .filter(() => random.chance(0.75))
          .map((column): Term => [column, random.pick([2, 3, 5, 1.5, -2])]),
        ...links
          .filter(() => random.chance(0.5))
          .map((column): Term => [column, random.pick([-4, -3, -2.5, 1])]),
      ];
      if (random.chance(0.4)) terms.push([add(block, 11, Infinity, false), random.pick([1, -1])]);
      const side = random.integer(0, 5);
      const kind = random.pick(['<', '<', '<', '>', '=']);
      draft.addRow(
        `r${block}_${row}`,
        kind === '<' ? -Infinity : side,
        terms,
        kind === '>' ? Infinity : side,
      );
    });
  });
  return { draft, linking, assignment: Int32Array.from(parts) };
}
