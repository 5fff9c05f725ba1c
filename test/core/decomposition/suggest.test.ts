import { expect, it } from 'vitest';
import { suggestDecompositions } from '../../../core/decomposition/find/suggest';
import { generate } from '../../support/families';
import { ModelDraft } from '../../support/model-draft';
import { projectOf } from '../../support/projects';
import { Random, times } from '../../support/random';
import { lp } from '../../support/solve-here';

/** With no integers, and with names and an order that say nothing. Gives the new names of the integers. */
function disguise(draft: ModelDraft) {
  const random = new Random(3);
  const shuffle = <Item>(items: Item[]) => items.sort(() => random.between(-1, 1));
  const numbers = shuffle([...draft.columns.keys()]);
  draft.columns.forEach((column, index) => (column.name = `v${numbers[index].toString(36)}`));
  const linking = draft.columns.filter(({ isInteger }) => isInteger).map(({ name }) => name);
  for (const column of draft.columns) Object.assign(column, { isInteger: false, cost: 0 });
  for (const row of shuffle(draft.rows)) shuffle(row.terms);
  return linking;
}

it.each([
  ['power 8 20 12 1', 20],
  ['power 4 2 24 3', 2],
  ['power 5 3 4 4', 3],
  ['facility 10 20 5 1', 5],
])(
  'recovers the blocks of %s in disguise, and its patterns give that master',
  async (family, blocks) => {
    const draft = generate(family);
    const linking = disguise(draft);
    const text = draft.toLp();
    const [best] = suggestDecompositions((await projectOf({ 'm.lp': text })).reading.model);
    const { reading, decomposition } = await projectOf({
      'm.lp': `\\ @master ${best.patterns.join(' ')}\n${text}`,
    });
    expect([best.blocks, decomposition.blocks.length]).toEqual([blocks, blocks]);
    expect(
      [...decomposition.master.columns].map((column) => reading.model.columnNames[column]).sort(),
    ).toEqual(linking.sort());
  },
);

it('cuts a chain of periods at its stock, which is in as few rows as anything', () => {
  const draft = new ModelDraft();
  const stocks = times(41, (period) => draft.addColumn(`stock${period}`, 1));
  times(40, (period) => {
    const made = times(4, (line) => draft.addColumn(`make${period}_${line}`, 1));
    times(3, (kind) =>
      draft.addRow(
        `use${period}_${kind}`,
        0,
        made.map((column) => [column, kind + 1]),
        9,
      ),
    );
    draft.addRow(
      `balance${period}`,
      1,
      [
        [stocks[period], 1],
        [stocks[period + 1], -1],
        [made[0], 1],
      ],
      1,
    );
  });
  const suggestions = suggestDecompositions(draft.toModel());
  expect(suggestions[0]).toMatchObject({
    masterColumns: 1,
    blocks: 2,
    patterns: [expect.stringMatching(/^stock/)],
  });
  expect(
    suggestions.some(({ blocks, masterColumns }) => blocks >= 6 && masterColumns < blocks),
  ).toBe(true);
});

it('suggests nothing where one row holds everything', () => {
  expect(
    suggestDecompositions(lp('min / a + b + c + d + e / st / a + b + c + d + e >= 1')),
  ).toEqual([]);
});
