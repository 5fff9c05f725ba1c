import { describe, expect, it } from 'vitest';
import { graphOf } from '../../../core/decomposition/find/graph';
import { Layers } from '../../../core/decomposition/find/layers';
import { patternsOfMaster, suggestDecompositions } from '../../../core/decomposition/find/suggest';
import { CutFinder } from '../../../core/decomposition/find/thinnest-cut';
import { withCompletePartition, withRowsShared } from '../../../core/project/complete-partition';
import { summarizePartition } from '../../../core/project/describe-partition';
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

it('finds a cut that separates two layers, and that enumeration cannot beat', () => {
  let thickest = 0;
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const draft = new ModelDraft();
    times(14, (row) => draft.addRow(`r${row}`, 0, [], 1));
    times(20, (column) => {
      draft.addColumn(`c${column}`, 0);
      const first = random.integer(0, 12);
      const rows = [first, ...times(2, () => Math.min(13, first + random.integer(1, 4)))];
      for (const row of new Set(rows)) draft.rows[row].terms.push([column, 1]);
    });
    const graph = graphOf(draft.toModel(), new Int32Array(0));
    const layers = new Layers(graph, new Uint8Array(20));
    const { depth } = layers.searchFrom(3);
    if (depth < 3) continue;
    const farRows = layers.rows.slice(
      layers.layerStarts.items[depth - 1],
      layers.layerStarts.items[depth],
    );
    const nearRows = layers.rows.slice(0, layers.layerStarts.items[2]);
    const separates = (columns: number[]) => {
      const rest = new Layers(
        graph,
        new Uint8Array(20).map((_, column) => Number(columns.includes(column))),
      );
      return nearRows.every((row) => {
        const end = rest.searchFrom(row).depth;
        return !rest.rows
          .subarray(0, rest.layerStarts.items[end])
          .some((reached) => farRows.includes(reached));
      });
    };
    const anySeparates = (chosen: number[], more: number): boolean =>
      more === 0
        ? separates(chosen)
        : times(20, (column) => column).some(
            (column) =>
              column > (chosen.at(-1) ?? -1) && anySeparates([...chosen, column], more - 1),
          );

    const cut = new CutFinder(layers, Infinity).between(1, depth - 1, Infinity)!;
    expect(separates(cut), `seed ${seed}`).toBe(true);
    if (cut.length <= 4) expect(anySeparates([], cut.length - 1), `seed ${seed}`).toBe(false);
    thickest = Math.max(thickest, cut.length);
  }
  expect(thickest).toBeGreaterThan(3);
});

describe('a year in one piece', () => {
  const complete = async (text: string) => {
    const project = withCompletePartition(await projectOf({ 'm.lp': text }));
    return { project, summary: summarizePartition(project.reading.model, project) };
  };
  const text = generate('year 2 8 1').toLp();

  // Two zones have 5 capacities each, and a line. A level and an output of each zone cross any cut.
  it.each(['year 2 8 1', 'year 2 8 1 shuffled', 'year 2 8 1 units'])(
    'is cut into even periods at its thinnest places: %s',
    async (description) => {
      const { project, summary } = await complete(generate(description).toLp());
      const { blocks } = summary;
      expect(blocks).toBeGreaterThanOrEqual(4);
      expect(summary).toMatchObject({
        source: 'found',
        masterColumns: 11 + 4 * blocks,
        budgets: blocks,
        shape: { counts: `11 capacities, ${blocks} periods, 1 row shared out` },
      });
      const sizes = project.decomposition.blocks.map(({ columns }) => columns.length);
      expect(Math.max(...sizes) / Math.min(...sizes)).toBeLessThan(1.6);
    },
  );

  it('needs only its capacities named, and keeps whatever else is named in the master', async () => {
    const { project, summary } = await complete(`\\ @master size_* flow_0_1_7\n${text}`);
    expect(summary).toMatchObject({ source: 'comment', budgets: summary.blocks });
    expect(summary.blocks).toBeGreaterThanOrEqual(4);
    expect(project.decomposition.master.columns).toContain(
      project.reading.model.columnNames.indexOf('flow_0_1_7'),
    );
  });

  it('is read back from its saved master as it was found, by any method', async () => {
    const { project } = await complete(text);
    const patterns = patternsOfMaster(project.reading.model, project.decomposition.partOfColumn);
    const saved = await projectOf({ 'm.lp': `\\ @master ${patterns.join(' ')}\n${text}` });
    for (const again of [withRowsShared(saved), withCompletePartition(saved)])
      expect(again.decomposition.partOfRow.join()).toBe(project.decomposition.partOfRow.join());
  });

  it('is left whole if it is small', async () => {
    expect((await complete(generate('year 1 1 1').toLp())).summary).toMatchObject({
      source: 'integers',
      isSplit: false,
    });
  });
});
