import { afterEach, describe, expect, it, vi } from 'vitest';
import { preparePlan } from '../../../core/engine/plan/prepare-plan';
import { findCutsetRows } from '../../../core/engine/search/cuts/cutset-rows';
import { CutsetSeparator } from '../../../core/engine/search/cuts/cutset-separator';
import { findFreeToRise } from '../../../core/prepare/locks';
import { solveExactly } from '../../support/exact-solver';
import { faultsOfRun } from '../../support/judge-run';
import { loadingModel } from '../../support/loading-models';
import { lp, planModel, solveHere } from '../../support/solve-here';

const MODELS = Number(process.env.REALISTIC_MODELS ?? 360) / 3;
const FIRST = Number(process.env.FIRST_SEED ?? 0);

afterEach(() => vi.restoreAllMocks());

describe('the cutsets of a triangle', () => {
  const cutsetsOf = (rows: string) => {
    const model = lp(`min / x + y + z / st / ${rows} / general / x y z`);
    return findCutsetRows(preparePlan(planModel(model)))
      .map(({ terms: { indices, values }, limit }) => {
        const terms = [...indices].map((column, at) => `${-values[at]} ${'xyz'[column]}`);
        return `${terms.sort().join(' + ')} >= ${Number((-limit).toFixed(6))}`;
      })
      .sort();
  };
  /** A good's balances at the nodes a, b and c, with arcs both ways. */
  const good = (name: string, [a, b, c]: number[]) =>
    `ab + ac - ba - ca = ${a} / ba + bc - ab - cb = ${b} / ca + cb - ac - bc = ${c}`.replace(
      /[a-c]{2}/g,
      `${name}_$&`,
    );
  const goods = `${good('p', [7, -7, 0])} / ${good('q', [-2, 0, 2])}`;
  const link = (one: string, other: string) =>
    `p_${one}${other} + q_${one}${other} + p_${other}${one} + q_${other}${one}`;

  it('hold the demand of both directions where links serve both', () =>
    expect(
      cutsetsOf(
        `${goods} / ${link('a', 'b')} - 4 x <= 0 / ${link('b', 'c')} - 5 y <= 0 / ${link('a', 'c')} - 6 z <= 0`,
      ),
    ).toEqual(['4 x + 5 y >= 7', '4 x + 6 z >= 9', '5 y + 6 z >= 2']));

  it('follow a capacity to its modules, and count what is installed', () =>
    expect(
      cutsetsOf(
        `${goods} / ${link('a', 'b')} - load <= 0 / load - size <= 0 / size - 4 x = 1 / ${link('b', 'c')} - 5 y <= 0 / ${link('a', 'c')} - 6 z <= 2`,
      ),
    ).toEqual(['4 x + 5 y >= 6', '4 x + 6 z >= 6']));

  it('leave out a good that has a way round', () =>
    expect(
      cutsetsOf(
        `${goods} / ${link('a', 'b')} - 4 x <= 0 / ${link('b', 'c')} - 5 y <= 0 / p_ac + p_ca + q_ac - 6 z <= 0`,
      ),
    ).toEqual(['4 x + 5 y >= 7', '4 x + 6 z >= 7']));
});

it(`the cutsets of ${MODELS} networks hold at every fractional solution`, { timeout: 0 }, () => {
  const faults: string[] = [];
  let tight = 0;
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const draft = loadingModel(seed);
    const plan = preparePlan(planModel(draft.toModel()));
    for (const { terms, limit } of findCutsetRows(plan)) {
      for (const column of draft.columns) Object.assign(column, { cost: 0, isInteger: false });
      terms.indices.forEach((position, entry) => {
        draft.columns[plan.decomposition.master.columns[position]].cost = -terms.values[entry];
      });
      const least = solveExactly(draft);
      if (least.status !== 'optimal') continue;
      if (least.objective < -limit - 1e-12)
        faults.push(`seed ${seed}: ${least.objective} < ${-limit}`);
      if (least.objective < -limit + 1e-9) tight++;
    }
  }
  expect(faults).toEqual([]);
  expect(tight).toBeGreaterThan(MODELS / 2);
});

it(`${MODELS} networks with modules get their exact optima`, { timeout: 0 }, async () => {
  const cutOff = vi.spyOn(CutsetSeparator.prototype, 'cutOff');
  const faults: string[] = [];
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const draft = loadingModel(seed);
    const model = draft.toModel();
    const run = await solveHere(model, { method: seed % 2 === 0 ? 'auto' : 'tree', gap: 0 });
    const own = faultsOfRun(model, run, solveExactly(draft), 0);
    faults.push(...own.map((fault) => `seed ${seed}: ${fault}`));
  }
  expect(faults).toEqual([]);
  const turnsWithCuts = cutOff.mock.settledResults.filter(({ value }) => value === true);
  expect(turnsWithCuts.length).toBeGreaterThan(MODELS / 2);
});

it('an integer is free to rise only if that costs nothing and breaks no row', () => {
  const model = lp(
    'min / 0 free + priced + 0 limited + 0 tied + y / st / y - 9 free - 9 priced - 9 limited - 9 tied <= 0 / limited + priced <= 1 / tied - y = 0 / binary / free priced limited tied',
  );
  expect([...findFreeToRise(model)]).toEqual([1, 0, 0, 0, 0]);
});
