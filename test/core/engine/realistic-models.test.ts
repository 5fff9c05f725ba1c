import { expect, it } from 'vitest';
import type { Plan } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import { resolveOptions } from '../../../core/run/options';
import { solveExactly } from '../../support/exact-solver';
import { faultsOfBounds, faultsOfUnfinishedRun } from '../../support/judge-run';
import { judgeRealisticModel } from '../../support/judge-realistic';
import { projectOf } from '../../support/projects';
import { ALL_METHODS, BENDERS_METHODS, solveHere } from '../../support/solve-here';
import { realisticScenarios } from '../../support/realistic-models';

const MODELS = Number(process.env.REALISTIC_MODELS ?? 360);
const FIRST = Number(process.env.FIRST_SEED ?? 0);

it(
  `no method says anything false about ${MODELS} models as people write them`,
  { timeout: 0 },
  async () => {
    const faults: string[] = [];
    const unfinished = Object.fromEntries(ALL_METHODS.map((method) => [method, [] as number[]]));
    let infeasible = 0;
    for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
      const { family, reference, runs } = await judgeRealisticModel(seed, ALL_METHODS);
      if (reference.status === 'infeasible') infeasible++;
      for (const { method, hasFailed, faults: own } of runs) {
        faults.push(...own.map((fault) => `seed ${seed}, ${family}, ${method}: ${fault}`));
        if (hasFailed) unfinished[method].push(seed);
      }
    }
    if (process.env.REALISTIC_MODELS)
      console.log('Seeds that ended without a result:', JSON.stringify(unfinished));
    expect(faults).toEqual([]);
    for (const method of ALL_METHODS)
      expect(unfinished[method].length, method).toBeLessThan(0.002 * MODELS);
    expect(infeasible).toBeGreaterThan(MODELS / 100);
    expect(infeasible).toBeLessThan(MODELS / 10);
  },
);

it(`nor about ${MODELS / 2} whose scenarios are not written out`, { timeout: 0 }, async () => {
  const faults: string[] = [];
  const unfinished: number[] = [];
  for (let seed = FIRST; seed < FIRST + MODELS / 2; seed++) {
    const { folder, draft } = realisticScenarios(seed);
    const options = { method: BENDERS_METHODS[seed % 4], timeLimit: 60 };
    const plan = planProject(await projectOf(folder), resolveOptions(options), 0) as Plan;
    expect(plan.groups).toBeDefined();
    const run = await solveHere(plan, options);
    const reference = solveExactly(draft);
    if (run.status === 'failed') unfinished.push(seed);
    const own =
      run.status === 'failed'
        ? faultsOfUnfinishedRun(plan.model, run, reference, 0)
        : faultsOfBounds(run, reference, 1e-4, 0);
    faults.push(...own.map((fault) => `seed ${seed}, ${options.method}: ${fault}`));
  }
  if (process.env.REALISTIC_MODELS)
    console.log('Seeds that ended without a result:', unfinished.join());
  expect(faults).toEqual([]);
  expect(unfinished.length).toBeLessThan(0.001 * MODELS);
});

// Two false bounds of HiGHS on a master, a solution that leans on its tolerance, and a
// fraction of 5e-8 beside a big-M.
it.each([4686, 21430, 42966, 43686])('every method is right on model %d', async (seed) => {
  const { runs } = await judgeRealisticModel(seed, ALL_METHODS);
  expect(
    runs
      .filter(({ hasFailed, faults }) => hasFailed || faults.length > 0)
      .map(({ method }) => method),
  ).toEqual([]);
});
