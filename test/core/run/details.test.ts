import { expect, it } from 'vitest';
import { cutAsAlgebra } from '../../../core/run/cut-algebra';
import { DETAIL_LIMIT } from '../../../core/run/events';
import { iterationsAsCsv, masterAsLp, solutionAs } from '../../../core/run/exports';
import { ModelDraft, type Term } from '../../support/model-draft';
import { times } from '../../support/random';
import { randomModel } from '../../support/random-models';
import { solveWithHighs } from '../../support/reference';
import { lp, modelOf, solveHere } from '../../support/solve-here';

async function cutsOf(text: string) {
  const { events } = await solveHere(lp(text), { method: 'classic' });
  const master = events.find((event) => event.type === 'master')!;
  const details = events.filter((event) => event.type === 'detail');
  return {
    details,
    cuts: details.flatMap(({ cuts }) =>
      cuts.map((cut) => ({ ...cut, text: cutAsAlgebra(cut, master, text.startsWith('max')) })),
    ),
  };
}

it('tells a feasibility cut in the names of the model, with the rows behind it, and what then changed', async () => {
  const { cuts, details } = await cutsOf(
    'min / 10 y + x / st / other: z >= 0 / cap: x - 8 y <= 0 / dem: x >= 5 / general / y',
  );
  expect(cuts[0]).toMatchObject({
    kind: 'feasibility',
    block: 1,
    violation: 5,
    rows: ['dem', 'cap'],
    text: '5 y >= 5',
  });
  expect(details[1].changes).toEqual([{ column: 0, from: 0, to: 1 }]);
});

it.each([
  ['min / 4 y + x + 5 s', 'cost_of_block_1 >= 22 - 15 y'],
  ['max / - 4 y - x - 5 s', 'value_of_block_1 <= -22 + 15 y'],
])('tells an optimality cut of "%s" in its own sense', async (objective, text) => {
  const { cuts } = await cutsOf(
    `${objective} / st / d: x + s + 3 y >= 6 / bounds / x <= 2 / binary / y`,
  );
  expect(cuts[0]).toMatchObject({ kind: 'optimality', violation: 22, text });
});

it("exports a master whose optimum is the model's, with every cut that was counted", async () => {
  let checked = 0;
  for (let seed = 0; seed < 120; seed++) {
    const model = randomModel(seed).toModel();
    const run = await solveHere(model, {
      method: seed % 2 ? 'classic' : 'tree',
      gap: 0,
      cuts: seed % 5 ? 'per-block' : 'aggregated',
    });
    if (run.status !== 'optimal' || run.method === 'direct') continue;
    const told = run.events.flatMap((event) => (event.type === 'detail' ? event.cuts : []));
    expect(told.length).toBe(run.optimalityCuts + run.feasibilityCuts);
    const { objective } = solveWithHighs(
      modelOf(masterAsLp(run.events, 'm.lp', model.sense === 'maximize')!),
    ) as { objective: number };
    expect(objective, `seed ${seed}`).toBeCloseTo(
      (solveWithHighs(model) as { objective: number }).objective,
      3,
    );
    checked++;
  }
  expect(checked).toBeGreaterThan(50);
});

it('stops telling at the limit, and says so in the events and in the exported master', async () => {
  // Each round gives 100 cuts of 3,000 terms.
  const draft = new ModelDraft();
  const switches = times(3000, (index) => draft.addColumn(`x${index}`, 1, 0, 1, true));
  times(100, (block) => {
    const own = draft.addColumn(`y${block}`, 50);
    const terms = (sign: number) =>
      switches.map((column): Term => [column, sign * (1 + ((column * (block + 1)) % 7))]);
    draft.addRow(`short${block}`, 5000, [[own, 1], ...terms(1)], Infinity);
    draft.addRow(`over${block}`, -5100, [[own, 1], ...terms(-1)], Infinity);
  });
  const { events, iterations } = await solveHere(draft.toModel(), { iterationLimit: 5 });
  const limit = events.find((event) => event.type === 'detail-limit')!;
  const details = events.filter((event) => event.type === 'detail');
  expect(details.at(-1)!.iteration).toBeLessThan(limit.iteration);
  expect(limit.iteration).toBeLessThan(iterations);
  expect(
    details.flatMap(({ cuts }) => cuts).reduce((sum, { values }) => sum + values.length, 0),
  ).toBeLessThanOrEqual(DETAIL_LIMIT);
  expect(masterAsLp(events, 'm.lp', false)).toContain(
    `cuts from iteration ${limit.iteration} on were not kept`,
  );
});

it('writes CSV in which no name becomes a formula or a second cell', async () => {
  const run = await solveHere(lp('min / x + y / st / x + y >= 1 / binary / y'));
  const solution = { names: ['=1+1', '@a', 'x(1,2)', 'a"b', '-c'], values: [1, -2, 0.5, 0, 3] };
  expect(solutionAs('csv', { ...run, solution })).toBe(
    'variable,value\r\n\'=1+1,1\r\n\'@a,-2\r\n"x(1,2)",0.5\r\n"a""b",0\r\n\'-c,3\r\n',
  );
  const lines = iterationsAsCsv(run.events).trimEnd().split('\r\n');
  expect(lines).toHaveLength(run.iterations + 1);
  expect(lines.at(-1)).toMatch(/^\d+,\w+,[\d.]+,1,1,0,/);
});
