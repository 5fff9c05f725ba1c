import { describe, expect, it } from 'vitest';
import { answerQuestion } from '../../../core/engine/studies/answer-question';
import { gatherProject } from '../../../core/project/gather';
import { resolveOptions, type SolveOptions } from '../../../core/run/options';
import type { Assessment, Question, ScenarioCosts } from '../../../core/run/study';
import { scenariosOf } from '../../../core/stochastic/scenario-tree';
import { coreWith } from '../../../core/stochastic/variants';
import { type Folder, projectOf } from '../../support/projects';
import { times } from '../../support/random';
import { randomSmps } from '../../support/random-smps';
import { randomTree } from '../../support/random-trees';
import { solveWithHighs } from '../../support/reference';
import { highs, openLocalBlocks } from '../../support/solve-here';
import { evenDemand, farmer, newsvendor } from '../../support/textbook-smps';

async function ask(
  folder: Folder,
  question: Question,
  options: Partial<SolveOptions> = {},
  modelHash?: string,
) {
  const [[name, content]] = Object.entries(folder);
  const access = {
    list: async () => Object.keys(folder),
    read: async (file: string) => folder[file],
  };
  const source = await gatherProject({ name, content }, access);
  const inquiry = {
    source,
    options: resolveOptions({ gap: 1e-9, ...options }),
    question,
    modelHash,
  };
  return answerQuestion(inquiry, { highs, openBlocks: openLocalBlocks }, () => {});
}
const assess = async (folder: Folder, options?: Partial<SolveOptions>) =>
  (await ask(folder, { kind: 'assessment' }, options)) as Assessment;
const near = (value: number) => expect.closeTo(value, 2);

describe('assessing', () => {
  it("gives the farmer's published figures", async () =>
    expect(await assess(farmer())).toMatchObject({
      ...{ objective: near(-108390), waitAndSee: near(-115405.556), meanValue: near(-118600) },
      ...{ meanValuePlan: near(-107240), evpi: near(7015.556), vss: near(1150), intervals: null },
    }));

  // Buy at 1 and sell at 3, up to 10 or 30. Buying 30 earns 30, and the mean plan of 20 earns 25.
  it.each([
    ['no bound', ''],
    ['a placeholder', 'BOUNDS\n UP BND sell 1e19\n'],
    ['the first outcome', 'BOUNDS\n UP BND sell 10\n'],
  ])('takes the mean of a random bound where the core has %s', async (_, bounds) => {
    const folder = {
      'news.cor': `NAME news\nROWS\n N cost\n L budget\n L stock\nCOLUMNS\n buy cost 1 budget 1\n buy stock -1\n sell cost -3 stock 1\nRHS\n RHS budget 100\n${bounds}ENDATA\n`,
      'news.tim': 'TIME news\nPERIODS\n buy budget T1\n sell stock T2\nENDATA\n',
      'news.sto': `STOCH news\nINDEP DISCRETE\n UP BND sell 10 T2 0.5\n UP BND sell 30 T2 0.5\nENDATA\n`,
    };
    expect(await assess(folder)).toMatchObject({
      ...{ objective: near(-30), meanValue: near(-40), meanValuePlan: near(-25), vss: near(5) },
    });
    const { meanValue, waitAndSee } = await assess(folder, { sample: 40 });
    expect(meanValue).toEqual(near(waitAndSee!));
  });

  it('gives the same worth when maximising', async () => {
    const folder = farmer();
    folder['farm.cor'] =
      `OBJSENSE\n MAX\n${folder['farm.cor'].replace(/cost (-?\d+)/g, (_, cost) => `cost ${-cost}`)}`;
    expect(await assess(folder)).toMatchObject({
      objective: near(108390),
      evpi: near(7015.556),
      vss: near(1150),
    });
  });

  it('says so when the mean-value plan is infeasible', async () =>
    // The mean of 1 to 9 is 5, and at most 1 more can be had later.
    expect(await assess(newsvendor(evenDemand(9), ' UP B y 1\n'))).toMatchObject({
      ...{ meanValue: near(5), meanValuePlan: null, vss: null, evpi: near(8 + 3 / 9 - 5) },
      notes: [expect.stringContaining('infeasible in 3 of 9 scenarios')],
    }));

  it.each([
    ['two stages', randomSmps],
    [
      'trees',
      (seed: number) => ({ ...randomTree(seed), equivalent: randomTree(seed).draft.toModel() }),
    ],
  ])('agrees with HiGHS on each scenario alone, for %s', { timeout: 0 }, async (_, draw) => {
    let judged = 0;
    for (let seed = 0; seed < 40; seed++) {
      const { folder, equivalent } = draw(seed);
      const whole = solveWithHighs(equivalent);
      if (whole.status !== 'optimal') continue;
      const { reading, stochastic } = await projectOf(folder);
      const scenarios = scenariosOf(stochastic!);
      const terms = times(scenarios.count, (scenario) => {
        const probability = scenarios.enter(scenario);
        const alone = solveWithHighs(coreWith(reading.model, stochastic!, scenarios.numbers));
        return alone.status === 'optimal' ? probability * alone.objective : NaN;
      });
      const sum = terms.reduce((left, right) => left + right);
      const { objective, waitAndSee, meanValuePlan } = await assess(folder);
      expect([objective, waitAndSee], `seed ${seed}`).toEqual([
        near(whole.objective),
        Number.isNaN(sum) ? null : near(sum),
      ]);
      const sign = reading.model.sense === 'maximize' ? -1 : 1;
      expect(sign * (meanValuePlan ?? sign * Infinity)).toBeGreaterThan(sign * objective - 1e-5);
      judged++;
    }
    expect(judged).toBeGreaterThan(20);
  });

  // With a demand uniform on [0, 300] the best x is 200, which costs 200 + 3 × 100² / 600 = 250.
  it(
    'has intervals that cover the true optimum about as often as they claim',
    { timeout: 0 },
    async () => {
      const folder = newsvendor('INDEP UNIFORM\n B demand 0 300\n');
      const counts = { optimum: 0, plan: 0 };
      for (let seed = 0; seed < 60; seed++) {
        const { optimum, plan } = (await assess(folder, { sample: 250, seed, gap: 1e-5 }))
          .intervals!;
        if (optimum[0]! <= 250 && 250 <= optimum[1]!) counts.optimum++;
        expect(optimum[1]! - optimum[0]!).toBeLessThan(20);
        if (Math.abs(plan!.mean - 250) > plan!.halfWidth / 4) counts.plan++;
      }
      // At 95 %, fewer than 53 of 60 has a chance of 1 %. And the widths are of the size of the errors.
      expect(counts.optimum).toBeGreaterThanOrEqual(53);
      expect(counts.plan).toBeGreaterThan(25);
    },
  );

  it('refuses a model with no scenarios, or with too many', async () => {
    const refusal = (text: string) => ({
      kind: 'failure',
      isRefused: true,
      message: expect.stringContaining(text),
    });
    expect(await assess({ 'm.lp': 'min\n x\nst\n c: x >= 1\nend\n' })).toEqual(
      refusal('no scenarios'),
    );
    expect(await assess(newsvendor('INDEP UNIFORM\n B demand 0 300\n'))).toEqual(refusal('sample'));
  });
});

describe("a plan's scenarios", () => {
  const plan = { names: ['wheat', 'corn', 'beets'], values: [170, 80, 250] };

  it("have the farmer's published profits, the worst first", async () =>
    expect(await ask(farmer(), { kind: 'costs', plan })).toMatchObject({
      expected: near(-108390),
      worst: [
        { name: 'poor', number: 3, objective: near(-48820) },
        { name: 'fair', objective: near(-109350) },
        { name: 'good', objective: near(-167000) },
      ],
    }));

  it.each(['poor', '3'])('give their own values, when called %s', async (scenario) =>
    expect(await ask(farmer(), { kind: 'scenario', plan, scenario })).toMatchObject({
      ...{ name: 'poor', objective: near(-48820) },
      solution: {
        names: ['buy_w', 'buy_c', 'sell_w', 'sell_c', 'quota', 'excess'],
        values: [0, 48, 140, 0, 4000, 0].map(near),
      },
    }),
  );

  it('fill a histogram, however many they are', async () => {
    const costs = (await ask(newsvendor(evenDemand(1000)), {
      kind: 'costs',
      plan: { names: ['x'], values: [600] },
    })) as ScenarioCosts;
    expect(costs.expected).toBeCloseTo(600 + (3 * 400 * 401) / 2 / 1000);
    expect(costs.histogram.reduce((sum, { count }) => sum + count, 0)).toBe(1000);
    expect(costs.histogram.at(-1)).toMatchObject({ to: near(1800), worst: 1000 });
    expect(costs.histogram[0]).toMatchObject({ from: near(600), probability: near(0.611) });
  });

  it('follow a path through a tree', { timeout: 0 }, async () => {
    for (const seed of [0, 1, 4, 5]) {
      const { folder } = randomTree(seed);
      const own = { names: ['buy0', 'short0'], values: [0, 0] };
      const { reading } = await projectOf(folder);
      own.values[1] = reading.model.rowLower[0];
      const costs = await ask(folder, { kind: 'costs', plan: own });
      if (costs.kind !== 'costs') continue;
      const [{ number, objective }] = costs.worst;
      expect(
        await ask(folder, { kind: 'scenario', plan: own, scenario: `#${number}` }),
      ).toMatchObject({ objective: objective && near(objective) });
    }
    expect.hasAssertions();
  });

  it.each([
    [{ kind: 'scenario', plan, scenario: 'dry' }, undefined, 'no scenario "dry"'],
    [
      { kind: 'costs', plan: { names: ['wheat'], values: [501] } },
      undefined,
      'row "land" is missed',
    ],
    [{ kind: 'costs', plan: { names: ['rye'], values: [1] } }, undefined, 'names none'],
    [{ kind: 'costs', plan }, 'another', 'has changed'],
  ] as const)('are refused with the cause: %#', async (question, hash, cause) =>
    expect(await ask(farmer(), question, {}, hash)).toMatchObject({
      message: expect.stringContaining(cause),
    }),
  );
});
