import { expect, it } from 'vitest';
import { UNDECLARED } from '../../../core/decomposition/decompose';
import { MASTER } from '../../../core/model/parts';
import { decimalModel } from '../../support/decimal-models';
import { solveExactly } from '../../support/exact-solver';
import { faultsOfRun } from '../../support/judge-run';
import { ALL_METHODS, lp, planModel, solveHere } from '../../support/solve-here';

const MODELS = Number(process.env.DECIMAL_MODELS ?? 400);
const FIRST = Number(process.env.FIRST_SEED ?? 0);

it(
  `${MODELS} models with decimals get their exact answer, with rounding noise and without`,
  { timeout: 0 },
  async () => {
    const faults: string[] = [];
    let infeasible = 0;
    for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
      const { draft, noisy, master } = decimalModel(seed);
      const reference = solveExactly(draft);
      if (reference.status === 'infeasible') infeasible++;
      for (const [kind, own] of Object.entries({ clean: draft, noisy })) {
        const model = own.toModel();
        const assignment = Int32Array.from(model.cost.keys(), (column) =>
          master.includes(column) ? MASTER : UNDECLARED,
        );
        for (const method of new Set(['auto', ALL_METHODS[seed % 5]] as const)) {
          const run = await solveHere(planModel(model, assignment), { method, timeLimit: 60 });
          const found = faultsOfRun(model, run, reference, 1e-4, 0);
          faults.push(...found.map((fault) => `seed ${seed}, ${kind}, ${method}: ${fault}`));
        }
      }
    }
    if (process.env.DECIMAL_MODELS) console.log(`${infeasible} infeasible`, faults.join('\n'));
    expect(faults).toEqual([]);
    expect(infeasible).toBeGreaterThan(MODELS / 50);
    expect(infeasible).toBeLessThan(MODELS / 3);
  },
);

const NOISE = 5.551115123125783e-17;

it.each([
  [
    'a tightened side of 0',
    'min / -6.91 x + 5.7 y / st / 1.38 y - 6.17 x >= -1.78 / 2.5 y - 10000 x <= 0 / binary / x',
    0,
  ],
  [
    'a tightened side that only zeros meet',
    'min / 6.02 x + 3.41 y / st / 3.49 y - 69.3 x >= -27.23 / 3.5 y - 10 x <= 0 / binary / x',
    0,
  ],
  ['a side of noise', `min / -0.9 y / st / -0.9 y <= ${NOISE} / bounds / y <= 58000`, -0.9 * 58000],
  [
    'a side of noise beside another part',
    `min / -3.3 a - 5.9 b - 2 c / st / b - a = 0 / -b <= ${NOISE} / bounds / a <= 76000 / c <= 43000`,
    -9.2 * 76000 - 2 * 43000,
  ],
  ['amounts that are all tiny', 'min / 1e10 a + 3e10 b / st / a + b >= 3e-10 / a <= 1e-10', 7],
])('every method is right on %s', async (_, text, optimum) => {
  for (const method of ALL_METHODS)
    expect(await solveHere(lp(text), { method }), method).toMatchObject({
      status: 'optimal',
      objective: expect.closeTo(optimum, 5),
    });
});
