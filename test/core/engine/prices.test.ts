import { expect, it } from 'vitest';
import { searchPartitions } from '../../../core/decomposition/find/search';
import { type Plan, planFor, planSplit } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import type { Model } from '../../../core/model/model';
import { FOUND } from '../../../core/project/project';
import { resolveOptions, type SolveOptions } from '../../../core/run/options';
import { constructModel } from '../../support/construct-models';
import { generate } from '../../support/families';
import { faultsOfPrices } from '../../support/judge-prices';
import { projectOf } from '../../support/projects';
import { randomSmps } from '../../support/random-smps';
import { solveWithHighs } from '../../support/reference';
import { ALL_METHODS, solveHere } from '../../support/solve-here';
import { solveOnThreads } from '../../support/solve-on-threads';
import { splitModel } from '../../support/split-models';

const MODELS = Number(process.env.REALISTIC_MODELS ?? 360) / 2;
const FIRST = Number(process.env.FIRST_SEED ?? 0);

async function pricesOf(text: string, options: Partial<SolveOptions> = {}) {
  const all = { ...options, duals: true, gap: 0 };
  const run = await solveHere(
    planProject(await projectOf({ 'm.lp': text }), resolveOptions(all)) as Plan,
    all,
  );
  const named = (names: readonly string[], values: readonly number[]) =>
    Object.fromEntries(values.map((value, at) => [names[at], Number(value.toFixed(7)) + 0]));
  const { duals, reducedCosts, areIntegersFixed } = run.prices!;
  return {
    ...named(duals.names, duals.values),
    ...named(run.solution!.names, reducedCosts),
    areIntegersFixed,
  };
}

// Peak-load pricing: the peak pays the running cost and all the rent of the plant, and the night the running cost alone.
const PEAK = `\\ @master plant
min\n 30 plant + 2 day + 2 night + 100 shed\nst\n most_day: day - plant <= 0\n most_night: night - plant <= 0
 peak: day + shed >= 10\n base: night >= 4\nend\n`;

it.each(ALL_METHODS)('%s puts the rent of a capacity into the price of the peak', async (method) =>
  expect(await pricesOf(PEAK, { method })).toEqual({
    ...{ peak: 32, base: 2, most_day: -30, most_night: 0 },
    ...{ plant: 0, day: 0, night: 0, shed: 68, areIntegersFixed: false },
  }),
);

it('gives rates of change in the sense of a maximisation', async () => {
  const text = PEAK.replace(
    'min\n 30 plant + 2 day + 2 night + 100',
    'max\n - 30 plant - 2 day - 2 night - 100',
  );
  expect(await pricesOf(text)).toMatchObject({ peak: -32, base: -2, most_day: 30, shed: -68 });
});

it('fixes the integers, and says so', async () => {
  // Three units of 4 leave room at the peak, so nothing earns a rent.
  const text = PEAK.replace('30 plant', '120 plant')
    .replaceAll('- plant', '- 4 plant')
    .replace('end', 'general\n plant\nend');
  expect(await pricesOf(text)).toMatchObject({
    peak: 2,
    most_day: 0,
    plant: 120,
    areIntegersFixed: true,
  });
});

it('takes a construct for a bound', async () => {
  const text =
    'min\n 2 x + 5 y\nst\n need: x + y >= 1\nbounds\n 4 <= x <= 9\nsemi-continuous\n x\nend\n';
  expect(await pricesOf(text)).toEqual({ need: 5, x: -3, y: 0, areIntegersFixed: true });
});

it.each(ALL_METHODS)('%s gives no price to a row whose indicator is off', async (method) => {
  // With the indicator on, `supply` would be 13.6 and cost far more. So the balance pays for all of it.
  const text = `min\n 7 on + 2.3 back + 2.4 supply + 1.8 dump\nst\n fixed: on = 1 -> supply = 13.6
 balance: supply - back - dump = 6.4\nbounds\n 5.9 <= back <= 30\nbinary\n on\nsemi-continuous\n back
sos\n s: S1:: back:1 dump:2\nend\n`;
  expect(await pricesOf(text, { method })).toMatchObject({ fixed: 0, balance: 2.4, supply: 0 });
});

it(`the prices of ${MODELS} models with constructs are those of their case`, async () => {
  const faults: string[] = [];
  let priced = 0;
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const { text, reference } = constructModel(seed);
    if (reference.status !== 'optimal') continue;
    const options = { method: ALL_METHODS[Math.floor(seed / 5) % 5], duals: true };
    const project = await projectOf({ 'm.lp': text });
    const run = await solveHere(planProject(project, resolveOptions(options)) as Plan, options);
    const own = faultsOfPrices(caseOf(project.reading.model, run.solution!.values), run, 0);
    // The label speaks of the constructs too.
    faults.push(
      ...own.filter((fault) => !fault.includes('label')).map((fault) => `${seed}: ${fault}`),
    );
    priced++;
  }
  expect(faults).toEqual([]);
  expect(priced).toBeGreaterThan(MODELS / 2);
});

/** The rows that are off have no sides, and what a construct can hold at 0 stays there. */
function caseOf(written: Model, values: readonly number[]) {
  const { constructs, ...model } = structuredClone(written);
  for (const { row, binary, value } of constructs!.indicators)
    if (values[binary] !== value)
      [model.rowLower[row], model.rowUpper[row]] = [-Infinity, Infinity];
  for (const column of [
    ...constructs!.semiContinuous,
    ...constructs!.sets.flatMap((set) => set.columns),
  ])
    if (Math.abs(values[column]) < 1e-6) model.columnLower[column] = model.columnUpper[column] = 0;
  return model;
}

it(`the prices of ${MODELS} split models are dual solutions`, { timeout: 0 }, async () => {
  const faults: string[] = [];
  const counts = { optimal: 0, unpriced: 0, fallbacks: 0 };
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const split = splitModel(seed).split();
    const method = ALL_METHODS[seed % 5];
    const gap = seed % 4 === 0 ? 0 : 1e-4;
    const cuts = seed % 7 === 0 ? 'aggregated' : 'per-block';
    const run = await solveHere(planFor(method, split, FOUND), {
      method,
      gap,
      cuts,
      duals: true,
      timeLimit: 20,
    });
    if (run.status !== 'optimal') continue;
    counts.optimal++;
    if (
      run.method !== 'direct' &&
      run.notices.some((text) => text.startsWith('Solving the whole LP'))
    )
      counts.fallbacks++;
    if (run.prices === null) counts.unpriced++;
    else
      faults.push(
        ...faultsOfPrices(split.model, run, gap).map((fault) => `seed ${seed}: ${fault}`),
      );
  }
  if (process.env.REALISTIC_MODELS) console.log(counts);
  expect(faults).toEqual([]);
  expect(counts.optimal).toBeGreaterThan(0.7 * MODELS);
  expect(counts.unpriced).toBeLessThan(MODELS / 100);
  expect(counts.fallbacks).toBeLessThan(MODELS / 20);
});

it(
  "a chain's prices come from the master, with no solve of the whole",
  { timeout: 120_000 },
  async () => {
    const model = generate('year 1 6 1').toModel();
    const { decomposition } = searchPartitions(model).find(
      ({ decomposition }) => decomposition.blocks.length === 16,
    )!;
    const run = await solveHere(planSplit({ model, decomposition }, FOUND), { duals: true });
    expect(faultsOfPrices(model, run, 1e-4)).toEqual([]);
    expect(run.notices.join()).not.toContain('whole LP');
  },
);

// They do if, with the first stage's rows and bounds priced in place of being kept, the optimum stays the same.
it("scenarios in groups give the first stage's prices", { timeout: 0 }, async () => {
  let judged = 0;
  for (let seed = 0; seed < 60; seed++) {
    const options = { gap: 0, duals: true };
    const plan = planProject(
      await projectOf(randomSmps(seed).folder),
      resolveOptions(options),
      0,
      2,
    ) as Plan;
    const whole = plan.wholeModel()!;
    const { prices, objective } = await solveHere(plan, options);
    if (objective === null || whole.isInteger.includes(1)) continue;
    judged++;
    const sign = whole.sense === 'maximize' ? -1 : 1;
    const { cost, columnLower, columnUpper, rowLower, rowUpper, matrix } = whole;
    let constant = whole.objectiveConstant;
    prices!.duals.values.forEach((dual, row) => {
      if (dual !== 0) constant += dual * (sign * dual > 0 ? rowLower : rowUpper)[row];
      for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++)
        cost[matrix.indices[entry]] -= dual * matrix.values[entry];
      [rowLower[row], rowUpper[row]] = [-Infinity, Infinity];
    });
    prices!.reducedCosts.forEach((rate, column) => {
      if (rate !== 0) constant += rate * (sign * rate > 0 ? columnLower : columnUpper)[column];
      cost[column] -= rate;
      [columnLower[column], columnUpper[column]] = [-1e3, 1e3];
    });
    expect(prices!.isFirstStageOnly).toBe(true);
    expect(solveWithHighs({ ...whole, objectiveConstant: constant }), `seed ${seed}`).toEqual({
      status: 'optimal',
      objective: expect.closeTo(objective, 4),
    });
  }
  expect(judged).toBeGreaterThan(10);
});

it('a run that is stopped while it looks for prices stays optimal', async () => {
  const text = generate('facility 10 20 10 1').toLp();
  const run = await solveOnThreads(
    text,
    { duals: true },
    (event) => event.type === 'notice' && event.message.startsWith('Fixing'),
  );
  expect(run.status).toBe('optimal');
});

it('a run that has not reached its gap has none, and says so', async () => {
  const run = await solveHere(generate('facility 10 20 10 1').toModel(), {
    duals: true,
    iterationLimit: 4,
  });
  expect([run.status, run.prices, run.notices.at(-1)]).toEqual([
    'iteration-limit',
    null,
    expect.stringContaining('no prices'),
  ]);
});
