import { expect, it, vi } from 'vitest';
import { searchPartitions } from '../../../core/decomposition/find/search';
import { planSplit } from '../../../core/engine/plan/plan';
import { Search } from '../../../core/engine/search/search';
import { FOUND } from '../../../core/project/project';
import { chainedModel } from '../../support/chained-models';
import { solveExactly } from '../../support/exact-solver';
import { generate } from '../../support/families';
import { faultsOfRun, faultsOfUnfinishedRun } from '../../support/judge-run';
import { Random } from '../../support/random';
import { solveWithHighs } from '../../support/reference';
import { BENDERS_METHODS, solveHere } from '../../support/solve-here';

const MODELS = Number(process.env.REALISTIC_MODELS ?? 360) / 2;
const FIRST = Number(process.env.FIRST_SEED ?? 0);

it(
  `found partitions and budgets give the exact optimum of ${MODELS} models in one piece`,
  { timeout: 0 },
  async () => {
    const faults: string[] = [];
    const unfinished: number[] = [];
    const sharedKinds = new Set<string>();
    const counts = { split: 0, infeasible: 0 };
    for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
      const { draft, kinds } = chainedModel(seed);
      const model = draft.toModel();
      const candidates = searchPartitions(model);
      if (candidates.length === 0) continue;
      // On so small a model the best has two blocks, and the others have more to go wrong.
      const { decomposition } = new Random(seed).pick(candidates);
      const reference = solveExactly(draft);
      counts.split++;
      if (reference.status === 'infeasible') counts.infeasible++;
      if (decomposition.sharedRows.length === kinds.length)
        for (const kind of kinds) sharedKinds.add(kind);

      const gap = seed % 5 === 0 ? 0 : 1e-4;
      for (const method of ['auto', BENDERS_METHODS[1 + (seed % 3)]] as const) {
        const run = await solveHere(planSplit({ model, decomposition }, FOUND), {
          method,
          gap,
          timeLimit: 20,
        });
        const hasFailed = run.status === 'failed' || run.status === 'time-limit';
        if (hasFailed) unfinished.push(seed);
        const own = hasFailed
          ? faultsOfUnfinishedRun(model, run, reference, 0)
          : faultsOfRun(model, run, reference, gap, 0);
        faults.push(...own.map((fault) => `seed ${seed}, ${method}: ${fault}`));
      }
    }
    if (process.env.REALISTIC_MODELS)
      console.log(counts, 'Seeds that ended without a result:', unfinished.join());
    expect(faults).toEqual([]);
    expect(unfinished.length).toBeLessThan(MODELS / 100);
    expect(counts.split).toBeGreaterThan(0.8 * MODELS);
    expect(counts.infeasible).toBeGreaterThan(MODELS / 50);
    expect([...sharedKinds].sort()).toEqual(['at least', 'at most', 'between', 'exactly']);
  },
);

// These have enough periods for a start from a sample. Their numbers are tame, so HiGHS can referee.
it.each(['year 1 6 1', 'year 1 5 2 firm shuffled', 'year 1 4 3 hydrogen units'])(
  '%s in sixteen periods has the optimum of the whole',
  { timeout: 120_000 },
  async (description) => {
    const model = generate(description).toModel();
    const { decomposition } = searchPartitions(model).find(
      ({ decomposition }) => decomposition.blocks.length === 16,
    )!;
    const run = await solveHere(planSplit({ model, decomposition }, FOUND));
    expect(faultsOfRun(model, run, solveWithHighs(model))).toEqual([]);
    expect(run.iterationEvents[0].phase).toBe('sample');
  },
);

it('a centre at which only some blocks use their slacks gives a solution', async () => {
  const model = generate('year 1 6 1').toModel();
  const { decomposition } = searchPartitions(model).find(
    ({ decomposition }) => decomposition.blocks.length === 16,
  )!;
  const solves = vi.spyOn(Search.prototype, 'solveBlocks');
  await solveHere(planSplit({ model, decomposition }, FOUND));
  const partial = solves.mock.settledResults
    .map(({ value }) => value)
    .filter((answers) => answers.length > 0 && answers.length < 16)
    .flat()
    .filter(({ status }) => status === 'optimal');
  solves.mockRestore();
  expect(partial.length).toBeGreaterThan(0);
  expect(partial.every(({ solution }) => solution !== undefined)).toBe(true);
});
