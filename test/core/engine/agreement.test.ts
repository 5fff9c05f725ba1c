import { expect, it } from 'vitest';
import { faultsOfRun } from '../../support/judge-run';
import { badlyScaledModel, randomModel } from '../../support/random-models';
import { solveWithHighs } from '../../support/reference';
import { ALL_METHODS, solveHere } from '../../support/solve-here';

const MODELS = Number(process.env.RANDOM_MODELS ?? 400);

it(`every method agrees with HiGHS on ${MODELS} random models`, { timeout: 0 }, async () => {
  const faults: string[] = [];
  const counts = { optimal: 0, infeasible: 0, unbounded: 0, unknown: 0 };
  for (let seed = 0; seed < MODELS; seed++) {
    const model = randomModel(seed).toModel();
    const reference = solveWithHighs(model);
    counts[reference.status]++;
    if (reference.status === 'unknown') continue;
    const gap = seed % 4 === 0 ? 0 : 1e-4;
    for (const method of ALL_METHODS) {
      const run = await solveHere(model, { method, gap, timeLimit: 60 });
      faults.push(
        ...faultsOfRun(model, run, reference, gap).map(
          (fault) => `seed ${seed}, ${method}: ${fault}`,
        ),
      );
    }
  }
  expect(faults).toEqual([]);
  expect(Math.min(counts.optimal, counts.infeasible, counts.unbounded)).toBeGreaterThan(
    MODELS / 20,
  );
  expect(counts.unknown).toBeLessThan(MODELS / 100);
});

it(`every method is right on ${MODELS / 2} badly scaled models`, { timeout: 0 }, async () => {
  const faults: string[] = [];
  for (let seed = 0; seed < MODELS / 2; seed++) {
    const { draft, plain, factor } = badlyScaledModel(seed);
    const model = draft.toModel();
    const reference = solveWithHighs(plain);
    if (reference.status === 'unknown') continue;
    if (reference.status === 'optimal') reference.objective *= factor;
    for (const method of ALL_METHODS) {
      const run = await solveHere(model, {
        method,
        cuts: seed % 5 === 0 ? 'aggregated' : 'per-block',
        timeLimit: 60,
      });
      faults.push(
        ...faultsOfRun(model, run, reference, 1e-4, factor).map(
          (fault) => `seed ${seed}, ${method}: ${fault}`,
        ),
      );
    }
  }
  expect(faults).toEqual([]);
});

// HiGHS alone errs on each of these: it calls a feasible model infeasible, calls an unbounded one
// optimal, proves a false bound, or dives until its heap is full.
it.each([466, 880, 1302, 1677, 2414, 3864, 4093])(
  'every method is right on random model %d',
  async (seed) => {
    const model = randomModel(seed).toModel();
    for (const method of ALL_METHODS) {
      expect(
        faultsOfRun(model, await solveHere(model, { method }), solveWithHighs(model)),
        method,
      ).toEqual([]);
    }
  },
);

// The LP wants y0_1 = -5, which needs 3.3 x0 - 1.75 x1 = -5.66 of two free integers. That sum is a
// multiple of 0.05, so -5.7 is the best that they can do.
it.each(ALL_METHODS)('%s proves an optimum that rests on divisibility', async (method) => {
  const model = randomModel(14995).toModel();
  const objective = 6.27 * 6 + 4.49 - (6.3 * (11.37 + 5.7 - 5.83 * 6)) / 3.59 - 48;
  expect(
    faultsOfRun(model, await solveHere(model, { method }), { status: 'optimal', objective }),
  ).toEqual([]);
});
