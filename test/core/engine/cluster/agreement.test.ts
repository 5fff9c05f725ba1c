import { expect, it } from 'vitest';
import { type Plan, planFor } from '../../../../core/engine/plan/plan';
import { planProject } from '../../../../core/engine/plan/plan-project';
import { FOUND } from '../../../../core/project/project';
import { resolveOptions, type SolveOptions } from '../../../../core/run/options';
import { integerBlockModel } from '../../../support/integer-block-models';
import { projectOf } from '../../../support/projects';
import { randomModel } from '../../../support/random-models';
import { randomSmps } from '../../../support/random-smps';
import { BENDERS_METHODS, planModel, solveHere } from '../../../support/solve-here';
import { splitModel } from '../../../support/split-models';
import { describeWithRedis, useCluster, useLink } from '../../../support/use-cluster';

const MODELS = Number(process.env.RANDOM_MODELS ?? 400) / 10;
const GAP = 1e-6;

type Case = (seed: number) => Promise<[Plan, Partial<SolveOptions>]>;

const CASES: Record<string, Case> = {
  'LP blocks, by each method': async (seed) => {
    const method = BENDERS_METHODS[seed % BENDERS_METHODS.length];
    const cuts = seed % 5 === 0 ? 'aggregated' : 'per-block';
    return [planModel(randomModel(seed).toModel(), undefined, method), { method, cuts }];
  },
  'split models, with prices': async (seed) => [
    planFor('auto', splitModel(seed).split(), FOUND),
    { duals: seed % 2 === 0 },
  ],
  'integer blocks': async (seed) => {
    const { draft, assignment } = integerBlockModel(seed);
    return [planModel(draft.toModel(), assignment), {}];
  },
  'groups of scenarios': async (seed) => {
    const options = { sample: seed % 2 ? 130 : null };
    const project = await projectOf(randomSmps(seed).folder);
    return [planProject(project, resolveOptions(options), 0) as Plan, options];
  },
};

describeWithRedis('random models on a cluster', () => {
  it.each(Object.keys(CASES))(
    '%s have the answers that they have here',
    { timeout: 0 },
    async (kind) => {
      const cluster = await useCluster();
      await cluster.startWorkers(2);
      const link = useLink(cluster);
      for (let seed = 0; seed < MODELS; seed++) {
        const [plan, own] = await CASES[kind](seed);
        const options = { ...own, gap: GAP, timeLimit: 60 };
        const [here, there] = [
          await solveHere(plan, options),
          await solveHere(plan, options, link),
        ];
        expect([there.status, there.prices === null], `seed ${seed}`).toEqual([
          here.status,
          here.prices === null,
        ]);
        const allowed = 2 * GAP * Math.max(1, Math.abs(here.objective ?? 0));
        expect(Math.abs(there.objective! - here.objective!), `seed ${seed}`).toBeLessThanOrEqual(
          allowed,
        );
      }
      await link.close();
      expect(link.seen).toMatchObject({ notices: [], localRounds: [], state: { workers: 2 } });
    },
  );
});
