import { expect, it } from 'vitest';
import { UNDECLARED } from '../../../core/decomposition/decompose';
import type { Plan } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import type { Model } from '../../../core/model/model';
import { MASTER } from '../../../core/model/parts';
import { type Method, resolveOptions } from '../../../core/run/options';
import { faultsOfBounds, faultsOfRun } from '../../support/judge-run';
import { projectOf } from '../../support/projects';
import { Random } from '../../support/random';
import { badlyScaledModel, randomModel } from '../../support/random-models';
import { randomSmps } from '../../support/random-smps';
import { solveWithHighs } from '../../support/reference';
import { BENDERS_METHODS, planModel, solveHere } from '../../support/solve-here';

const MODELS = Number(process.env.RANDOM_MODELS ?? 400) / 2;
const FIRST = Number(process.env.FIRST_SEED ?? 0);

/** Any variables in the master, and the others declared into any blocks, which rows may join. */
function randomPlan(model: Model, random: Random, method: Method) {
  const share = random.pick([0.1, 0.3, 0.7]);
  const declares = random.chance(0.3);
  const assignment = Int32Array.from(model.columnNames, (name) =>
    random.chance(name.startsWith('x') ? 0.9 : share)
      ? MASTER
      : declares
        ? random.integer(1, 3)
        : UNDECLARED,
  );
  return planModel(model, assignment, method);
}

it(`any partition gives the same optimum, on ${MODELS} models`, { timeout: 0 }, async () => {
  const faults: string[] = [];
  let continuousMasters = 0;
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const random = new Random(7 * seed + 1);
    const scaled = seed % 4 === 3 ? badlyScaledModel(seed) : undefined;
    // Half become pure LPs. A big-M row means something else without its binary.
    const relax = (model: Model) =>
      seed % 2 === 0 ? { ...model, isInteger: model.isInteger.map(() => 0) } : model;
    const model = relax((scaled?.draft ?? randomModel(seed)).toModel());
    const reference = solveWithHighs(scaled?.plain ?? model);
    if (reference.status === 'unknown') continue;
    if (reference.status === 'optimal') reference.objective *= scaled?.factor ?? 1;
    const gap = seed % 3 === 0 ? 0 : 1e-4;
    for (const method of BENDERS_METHODS) {
      const run = await solveHere(randomPlan(model, random, method), {
        method,
        gap,
        timeLimit: 60,
      });
      if (run.method === method && !model.isInteger.includes(1)) continuousMasters++;
      faults.push(
        ...faultsOfRun(model, run, reference, gap, scaled?.factor).map(
          (fault) => `seed ${seed}, ${method}: ${fault}`,
        ),
      );
    }
  }
  expect(faults).toEqual([]);
  expect(continuousMasters).toBeGreaterThan(MODELS);
});

it(`${MODELS} SMPS models agree with their deterministic equivalents`, { timeout: 0 }, async () => {
  const faults: string[] = [];
  const seen = new Set<string>();
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const { folder, equivalent } = randomSmps(seed);
    const project = await projectOf(folder);
    const reference = solveWithHighs(equivalent);
    if (reference.status === 'unknown') continue;
    const method = BENDERS_METHODS[seed % 4];
    const cuts = seed % 5 === 0 ? 'aggregated' : 'per-block';
    for (const [options, mostLoaded] of [
      [{ method, cuts }, 0],
      [{ method, cuts }, 200],
      [{ method: 'direct' }, 0],
    ] as const) {
      const plan = planProject(project, resolveOptions(options), mostLoaded) as Plan;
      const run = await solveHere(plan, options);
      if (plan.groups) seen.add(run.status);
      faults.push(
        ...faultsOfBounds(run, reference).map(
          (fault) => `seed ${seed}, ${options.method}, ${mostLoaded}: ${fault}`,
        ),
      );
    }
  }
  expect(faults).toEqual([]);
  expect([...seen].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
});
