import { describe, expect, it, vi } from 'vitest';
import { searchPartitions } from '../../../core/decomposition/find/search';
import { Refinement } from '../../../core/engine/lp/refinement';
import { planFor, planSplit } from '../../../core/engine/plan/plan';
import type { Model } from '../../../core/model/model';
import { lineTimes } from '../../../core/model/sparse-matrix';
import { FOUND } from '../../../core/project/project';
import type { FinishedEvent } from '../../../core/run/events';
import { generate } from '../../support/families';
import { faultsOfPrices } from '../../support/judge-prices';
import { ModelDraft, type Term } from '../../support/model-draft';
import { Random, times } from '../../support/random';
import { solveWithHighs } from '../../support/reference';
import { ALL_METHODS, solveHere } from '../../support/solve-here';
import { splitModel } from '../../support/split-models';

const MODELS = Number(process.env.REALISTIC_MODELS ?? 360) / 3;
const FIRST = Number(process.env.FIRST_SEED ?? 0);

/** A clock that stands still, so that finishing always has the time. */
const TIMELESS = { host: { seconds: () => 0 } };

/** The rows and variables that have both a price and a slack. */
function looseWithPrices(model: Model, { prices, solution }: FinishedEvent) {
  const values = Float64Array.from(solution!.values);
  const isLoose = (price: number, lower: number, value: number, upper: number) =>
    Math.abs(price) > 1e-4 && Math.min(value - lower, upper - value) > 1e-4;
  return [
    ...model.rowNames.filter((_, row) =>
      isLoose(
        prices!.duals.values[row],
        model.rowLower[row],
        lineTimes(model.matrix, row, values),
        model.rowUpper[row],
      ),
    ),
    ...model.columnNames.filter(
      (_, at) =>
        !model.isInteger[at] &&
        isLoose(prices!.reducedCosts[at], model.columnLower[at], values[at], model.columnUpper[at]),
    ),
  ];
}

function chain(description: string) {
  const model = generate(description).toModel();
  const { decomposition } = searchPartitions(model).find(
    ({ decomposition }) => decomposition.blocks.length >= 4,
  )!;
  return { model, plan: planSplit({ model, decomposition }, FOUND) };
}

describe('an hourly planning LP', () => {
  const { model, plan } = chain('year 1 2 1');
  const { objective: optimum } = solveWithHighs(model) as { objective: number };
  const errorOf = ({ objective }: FinishedEvent) => Math.abs(objective! / optimum - 1);

  it('has values and prices that agree in every hour', async () => {
    const run = await solveHere(plan, { duals: true });
    expect(run).toMatchObject({ approximate: false, prices: { areComplementary: true } });
    expect(errorOf(run)).toBeLessThan(1e-8);
    expect([...faultsOfPrices(model, run, 0), ...looseWithPrices(model, run)]).toEqual([]);
    expect(run.notices.join()).not.toContain('whole LP');
  });

  it('keeps a gap that is given, and says that its values and prices are rough', async () => {
    const run = await solveHere(plan, { duals: true, gap: 0.02 });
    expect(run).toMatchObject({ approximate: true, prices: { areComplementary: false } });
    expect(run.gap).toBeGreaterThan(1e-6);
    expect(looseWithPrices(model, run)).not.toEqual([]);
  });

  it('is finished without prices too, if there is time', async () => {
    const run = await solveHere(plan, {}, TIMELESS);
    expect([run.status, run.approximate]).toEqual(['optimal', false]);
    expect(errorOf(run)).toBeLessThan(1e-8);
  });

  it('stays optimal, with approximate values, once that has added half to the time', async () => {
    let [seconds, deadline] = [100, NaN];
    const reach = (_: unknown, at: number) => void ([seconds, deadline] = [at, at]);
    const run = await solveHere(plan, {}, { host: { seconds: () => seconds, reach } });
    expect([run.status, run.approximate, deadline]).toEqual(['optimal', true, 150]);
    expect(errorOf(run)).toBeLessThan(1e-4);
  });

  it('keeps its status and gets rough prices if it is stopped while it is finished', async () => {
    let hasReached = false;
    const run = await solveHere(
      plan,
      { duals: true },
      {
        host: { seconds: () => 0, reach: () => (hasReached = true) },
        isCancelled: () => hasReached,
      },
    );
    expect([run.status, run.approximate]).toEqual(['optimal', true]);
    expect(faultsOfPrices(model, run, 1e-4)).toEqual([]);
  });
});

it('with integers, the LP that they leave is finished', async () => {
  const { model, plan } = chain('year 1 2 1 units');
  const run = await solveHere(plan, {}, TIMELESS);
  const held = (bounds: Float64Array) =>
    bounds.map((bound, at) => (model.isInteger[at] ? run.solution!.values[at] : bound));
  const left = {
    ...model,
    columnLower: held(model.columnLower),
    columnUpper: held(model.columnUpper),
  };
  const { objective } = solveWithHighs(left) as { objective: number };
  expect([run.status, run.approximate]).toEqual(['optimal', false]);
  expect(Math.abs(run.objective! / objective - 1)).toBeLessThan(1e-8);
});

it(`the prices of ${MODELS} split models are complementary`, { timeout: 0 }, async () => {
  const faults: string[] = [];
  const counts = { priced: 0, approximate: 0 };
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const split = splitModel(seed).split();
    const method = ALL_METHODS[seed % 5];
    const run = await solveHere(planFor(method, split, FOUND), { method, duals: true });
    if (run.prices === null) continue;
    counts.priced++;
    if (run.approximate) counts.approximate++;
    else faults.push(...looseWithPrices(split.model, run).map((name) => `seed ${seed}: ${name}`));
  }
  if (process.env.REALISTIC_MODELS) console.log(counts);
  expect(faults).toEqual([]);
  expect(counts.priced).toBeGreaterThan(0.7 * MODELS);
  expect(counts.approximate).toBeLessThan(MODELS / 50);
});

it('a power flow with free angles gets a checked bound from its first basis', async () => {
  const random = new Random(5);
  const draft = new ModelDraft();
  const side = 24;
  const angles = times(side * side, (bus) =>
    draft.addColumn(`angle${bus}`, 0, bus ? -Infinity : 0, bus ? Infinity : 0),
  );
  const balances = angles.map((bus): Term[] => [
    [draft.addColumn(`make${bus}`, random.between(5, 90), 0, random.between(0, 40)), 1],
    [draft.addColumn(`shed${bus}`, 3000), 1],
  ]);
  for (const from of angles)
    for (const to of [from + 1, from + side].filter((bus) => bus < side * side)) {
      const flow = draft.addColumn(`flow${from}_${to}`, 0, -Infinity, Infinity);
      const susceptance = 10 ** random.between(0, 3);
      const law: Term[] = [
        [flow, 1],
        [from, -susceptance],
        [to, susceptance],
      ];
      draft.addRow(`law${flow}`, 0, law, 0);
      draft.addRow(`least${flow}`, -15, [[flow, 1]], Infinity);
      draft.addRow(`most${flow}`, -Infinity, [[flow, 1]], 15);
      balances[from].push([flow, -1]);
      balances[to].push([flow, 1]);
    }
  balances.forEach((terms, bus) => {
    const demand = random.between(0, 20);
    draft.addRow(`balance${bus}`, demand, terms, demand);
  });
  const model = draft.toModel();
  const refine = vi.spyOn(Refinement.prototype, 'step');
  const run = await solveHere(model, { method: 'direct', duals: true });
  expect(run).toMatchObject({ status: 'optimal', proof: 'checked', approximate: false });
  expect(faultsOfPrices(model, run, 0)).toEqual([]);
  expect(refine).not.toHaveBeenCalled();
  // The solution is shown before any work goes into its proof.
  expect(run.events.find(({ type }) => type === 'bounds')).toMatchObject({
    lower: null,
    upper: run.objective,
  });
});
