import { describe, expect, it } from 'vitest';
import type { Plan } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import { convertProject } from '../../../core/project/write-project';
import { resolveOptions, type SolveOptions } from '../../../core/run/options';
import { scenariosOf } from '../../../core/stochastic/scenario-tree';
import { solveExactly } from '../../support/exact-solver';
import { faultsOfBounds } from '../../support/judge-run';
import { findingsOf, type Folder, projectOf } from '../../support/projects';
import { times } from '../../support/random';
import { randomTree } from '../../support/random-trees';
import { ALL_METHODS, modelOf, solveHere } from '../../support/solve-here';

const MODELS = Number(process.env.REALISTIC_MODELS ?? 360) / 2;

async function solve(folder: Folder, options: Partial<SolveOptions> = {}) {
  return solveHere(planProject(await projectOf(folder), resolveOptions(options)) as Plan, options);
}

it(
  `${MODELS} trees of three and four stages have their exact optimum, converted too`,
  { timeout: 0 },
  async () => {
    const faults: string[] = [];
    const seen = new Set<string>();
    for (let seed = 0; seed < MODELS; seed++) {
      const { folder, draft } = randomTree(seed);
      const reference = solveExactly(draft);
      const runs = [await solve(folder), await solve(folder, { method: ALL_METHODS[seed % 5] })];
      const format = seed % 4 < 2 ? 'lp' : 'mps';
      const { text } = convertProject(await projectOf(folder), format) as { text: string };
      expect(modelOf(text, format).cost.length).toBe(draft.columns.length);
      runs.push(await solve({ [`e.${format}`]: text }));
      faults.push(
        ...runs
          .flatMap((run) => faultsOfBounds(run, reference))
          .map((fault) => `seed ${seed}: ${fault}`),
      );
      seen.add(reference.status);
      for (const event of runs[0].events)
        if (event.type === 'decomposition') seen.add(event.sourceTitle.slice(-2));
    }
    expect(faults).toEqual([]);
    expect([...seen]).toEqual(expect.arrayContaining(['optimal', 'infeasible', 'p1', 'p2']));
  },
);

/** Buy x at 1 or y at 2 before the demand is known, or the shortfall z at 3 after. */
const FOLDER = {
  'n.cor':
    'NAME n\nROWS\n N cost\n L limit\n L more\n G demand\nCOLUMNS\n x cost 1 limit 1\n x demand 1\n y cost 2 more 1\n y demand 1\n z cost 3 demand 1\nRHS\n B more 100\nENDATA\n',
  'n.tim': 'TIME n\nPERIODS\n x limit one\n y more two\n z demand three\nENDATA\n',
};
const withStoch = (lines: string) => ({
  ...FOLDER,
  'n.sto': `STOCH n\n${lines.replaceAll(' / ', '\n ')}\nENDATA\n`,
});

it.each([
  ['INDEP DISCRETE / B more 2 three 0.5 / B more 100 three 0.5', 'invalid-stage: 2'],
  ['SCENARIOS / SC a ROOT 0.5 two / B more 4 / SC b a 0.5 three / B more 5', 'invalid-stage: 5'],
  ['INDEP DISCRETE / z more 1 1', 'invalid-stage: z'],
  ['INDEP DISCRETE / B demand 2 four 1', 'unknown-period: four'],
  ['INDEP NORMAL / B demand 2 three -1', 'invalid-distribution: -1'],
  ['INDEP UNIFORM / B demand 2 1', 'invalid-distribution: 1'],
  ['INDEP LOGNORM / B demand 800 1', 'invalid-distribution: 1'],
  ['INDEP GAMMA / B demand 2', 'wrong-field-count: B demand 2'],
  ['INDEP NORMAL / B limit 0 1', 'random-first-stage: limit'],
  ['INDEP NORMAL / B demand 2 1 / B demand 3 1', 'duplicate-entry: 3'],
  ['BLOCKS MVNORMAL', 'unsupported-distribution: MVNORMAL'],
  ['INDEP NORMAL / B demand 2 1', 'too-many-scenarios:'],
])('the stoch file "%s" has the finding %s', async (lines, finding) => {
  expect(findingsOf(await projectOf(withStoch(lines)))).toEqual([`n.sto ${finding}`]);
});

it('what is known a stage earlier is worth that much', async () => {
  const demand = (period: string) =>
    withStoch(`INDEP DISCRETE / B demand 0 ${period} 0.5 / B demand 10 ${period} 0.5`);
  expect((await solve(demand('two'))).objective).toBeCloseTo(0.5 * 2 * 10, 6);
  expect((await solve(demand('three'))).objective).toBeCloseTo(0.5 * 3 * 10, 6);
});

it('a tree that is too large to write out is refused with its limit', async () => {
  const outcomes = (entry: string) =>
    times(3000, (index) => `${entry} ${index} ${1 / 3000}`).join(' / ');
  const project = await projectOf(
    withStoch(`INDEP DISCRETE / ${outcomes('B more')} / ${outcomes('B demand')}`),
  );
  expect(findingsOf(project)).toEqual(['n.sto too-many-scenarios:']);
  expect(planProject(project, resolveOptions())).toMatch(/20 million/);
  expect(planProject(project, resolveOptions({ sample: 50 }))).toHaveProperty('summary.blocks');
});

describe('a sample', () => {
  it('of a tree is a tree, so that no decision sees its future', async () => {
    // y is the 1/3 quantile, 4, and the mean shortfall 8² / 2 / 12. With foresight the cost would be 2 × 6.
    const folder = withStoch('INDEP UNIFORM / B more 90 100 / B demand 0 12');
    const { objective } = await solve(folder, { sample: 2500 });
    expect(objective! / (2 * 4 + (3 * 64) / 24)).toBeCloseTo(1, 1.2);
  });

  it('of listed scenarios keeps to them, with their probabilities', async () => {
    const { stochastic } = await projectOf(
      withStoch(
        'SCENARIOS / SC a ROOT 0.1 two / B more 1 demand 1 / SC b a 0.3 three / B demand 2 / SC c ROOT 0.6 two / B more 2 demand 3',
      ),
    );
    const scenarios = scenariosOf(stochastic!, { size: 250_000, seed: 1 });
    const shares = new Map<string, number>();
    for (let scenario = 0; scenario < scenarios.count; scenario++) {
      const probability = scenarios.enter(scenario);
      const key = scenarios.numbers.join();
      shares.set(key, (shares.get(key) ?? 0) + probability);
    }
    expect([...shares.values()].sort()).toEqual(
      [0.1, 0.3, 0.6].map((share) => expect.closeTo(share, 1)),
    );
  });

  it.each([
    ['UNIFORM', 2, 8, 5, 3],
    ['NORMAL', -3, 4, -3, 4],
    ['LOGNORM', 0, 0.25, Math.exp(0.125), (Math.exp(0.25) - 1) * Math.exp(0.25)],
    ['GAMMA', 2, 3, 6, 12],
    ['BETA', 2, 6, 0.25, 12 / (64 * 9)],
    ['NORMAL ADD', 1, 4, 4, 4],
    ['UNIFORM MULTIPLY', 2, 8, 15, 27],
  ])(
    'of %s with %d and %d has the mean and variance of that',
    async (name, first, second, mean, variance) => {
      const { stochastic } = await projectOf({
        ...withStoch(`INDEP ${name} / z cost ${first} ${second}`),
        'n.tim': FOLDER['n.tim'].replace(' z demand three\n', ''),
      });
      const scenarios = scenariosOf(stochastic!, { size: 40_000, seed: 3 });
      const draws = times(40_000, (scenario) => (scenarios.enter(scenario), scenarios.numbers[2]));
      const meanOf = (values: number[]) =>
        values.reduce((sum, value) => sum + value, 0) / values.length;
      expect((meanOf(draws) - mean) / Math.sqrt(variance)).toBeCloseTo(0, 1.4);
      expect(meanOf(draws.map((value) => (value - mean) ** 2)) / variance).toBeCloseTo(1, 1);
    },
  );

  it('of continuous numbers gives the same optimum in groups as written out', async () => {
    const folder = {
      ...withStoch(
        'INDEP NORMAL / B demand 9 4 / y demand 0 0.2 / B cost 5 1 / x cost 1 0.01 / B more 3 0.1 / z cost 3 0.1',
      ),
      'n.cor': FOLDER['n.cor']
        .replace('B more 100', 'B limit 20')
        .replace(' y demand 1\n', '')
        .replace('ENDATA', 'RANGES\n R demand 50\nENDATA'),
      'n.tim': FOLDER['n.tim'].replace(' z demand three\n', ''),
    };
    const [grouped, direct] = await Promise.all(
      (['auto', 'direct'] as const).map((method) =>
        solve(folder, { sample: 400, method, gap: 1e-8 }),
      ),
    );
    expect([grouped.status, grouped.objective]).toEqual([
      'optimal',
      expect.closeTo(direct.objective!, 5),
    ]);
  });
});
