import { describe, expect, it } from 'vitest';
import type { Plan } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import { convertProject, writePart } from '../../../core/project/write-project';
import { resolveOptions } from '../../../core/run/options';
import { Scenarios } from '../../../core/stochastic/scenarios';
import { slotsOf } from '../../../core/stochastic/two-stage';
import { findingsOf, projectOf, splitOf } from '../../support/projects';
import { times } from '../../support/random';
import { solveWithHighs } from '../../support/reference';
import { CORE, FOLDER, OPTIMUM, stoch, STOCH, TIME } from '../../support/shortfall-smps';
import { solve } from '../../support/solve-folder';
import { modelOf, solveHere } from '../../support/solve-here';

it.each([
  ['INDEP DISCRETE / B demnad 2 1', 'unknown-name: demnad'],
  ['INDEP DISCRETE / z demand 2 1', 'unknown-name: z'],
  ['INDEP DISCRETE / B demand 2 0.5 / B demand 3 0.4', 'probability-sum: B demand 2 0.5'],
  ['INDEP DISCRETE / B demand 2 -1', 'invalid-probability: -1'],
  ['INDEP DISCRETE / B demand 2 0', 'invalid-probability: B demand 2 0'],
  ['INDEP DISCRETE / B demand 2 three 1', 'unknown-period: three'],
  ['INDEP DISCRETE / B demand 2', 'wrong-field-count: B demand 2'],
  ['INDEP DISCRETE / B demand inf 1', 'invalid-bound: inf'],
  ['INDEP DISCRETE / y demand 1e16 1', 'number-too-large: 1e16'],
  ['INDEP DISCRETE / B limit 2 1', 'random-first-stage: limit'],
  ['INDEP DISCRETE / UP BND x 2 1', 'random-first-stage: x'],
  ['INDEP SUB / B demand 2 two 1', 'unsupported-distribution: SUB'],
  ['BLOCKS LINTR', 'unsupported-distribution: LINTR'],
  ['CHANCE / G B demand 0.9', 'unsupported-distribution: CHANCE'],
  ['BLOCKS DISCRETE / B demand 2', 'missing-section: B'],
  ['BLOCKS DISCRETE / BL a two 1 / B demand 2 / BL b two 1 / B demand 3', 'duplicate-entry: 3'],
  ['SCENARIOS / SC a b 1 two', 'unknown-name: b'],
  ['SCENARIOS / SC a ROOT 1 two / y cost 2 cost 4', 'repeated-value: 4'],
  ['INDEP DISCRETE / B demand 2 1 / ENDATA / B demand 3 1', 'model-after-end: B demand 3 1'],
  ['SCENERY', 'unknown-section: SCENERY'],
])('the stoch file "%s" has the finding %s', async (lines, finding) => {
  expect(findingsOf(await projectOf({ ...FOLDER, 'n.sto': stoch(lines) }))).toEqual([
    `n.sto ${finding}`,
  ]);
});

it.each([
  [TIME.replace('ENDATA', ' y demand three\nENDATA'), 'n.tim invalid-stage: two'],
  [
    TIME.replace('ENDATA', `${times(999, (index) => ` y demand p${index}\n`).join('')}ENDATA`),
    'n.tim unsupported-stages: p998',
  ],
  [TIME.replace(' y demand two\n', ''), 'n.tim invalid-stage: one'],
  [TIME.replace('y demand', 'y cost'), 'n.tim invalid-stage: cost'],
  [TIME.replace('y demand', 'w demand'), 'n.tim unknown-name: w'],
  [TIME.replace('ENDATA\n', ''), 'n.tim missing-endata: y demand two'],
  [
    'TIME\nPERIODS EXPLICIT\n one\n two\nROWS\n limit one\n demand one\nCOLUMNS\n x one\n y two\nENDATA',
    'n.cor early-row: demand',
  ],
])('time file %# has its finding', async (text, finding) => {
  expect(findingsOf(await projectOf({ ...FOLDER, 'n.tim': text }))).toEqual([finding]);
});

it('integers of the second stage are not relaxed', async () => {
  // Whole lots of 4 at 9 each: x = 6 leaves one lot to buy, with probability 0.2.
  const core = CORE.replace('y cost 3 demand 1', 'y cost 9 demand 4').replace(
    'ENDATA',
    'BOUNDS\n UI D y 5\nENDATA',
  );
  const folder = { 'n.cor': core, 'n.tim': TIME, 'n.sto': STOCH.replace('demand 10', 'demand 9') };
  expect(findingsOf(await projectOf(folder))).toEqual([]);
  expect((await solve(folder)).objective).toBeCloseTo(6 + 0.2 * 9, 3);
});

it('converts to the deterministic equivalent, split as before', async () => {
  const { text } = convertProject(await projectOf(FOLDER), 'lp') as { text: string };
  expect(solveWithHighs(modelOf(text))).toEqual({
    status: 'optimal',
    objective: expect.closeTo(OPTIMUM),
  });
  expect(splitOf(await projectOf({ 'e.lp': text }))).toBe('x | y@1 | y@2 | y@3');
});

it('solves 10,000 scenarios without writing them out', async () => {
  const folder = {
    ...FOLDER,
    'n.sto': stoch(
      `INDEP DISCRETE / ${times(10_000, (index) => `B demand ${index + 1} 0.0001`).join(' / ')}`,
    ),
  };
  const plan = planProject(await projectOf(folder), resolveOptions()) as Plan;
  expect(plan.model.cost.length).toBeLessThan(200);
  expect(plan.groups!.model.distribution.changeValues.length).toBeLessThanOrEqual(10_000);
  // x = 6667, and the shortfalls above it are 1 to 3333.
  const { objective, blocks } = await solveHere(plan, { gap: 1e-8 });
  expect([objective, blocks]).toEqual([expect.closeTo(6667 + (3e-4 * 3333 * 3334) / 2, 3), 10_000]);
});

describe('a sample', () => {
  it('is all that can be solved of too many scenarios, which are counted at once', async () => {
    const columns = times(200, (index) => `y${index}`);
    const folder = {
      'n.cor': CORE.replace('RHS', `${columns.map((name) => ` ${name} cost 1`).join('\n')}\nRHS`),
      'n.tim': TIME,
      'n.sto': stoch(
        `INDEP DISCRETE / ${columns.flatMap((name) => [`${name} cost 1 0.5`, `${name} cost 2 0.5`]).join(' / ')}`,
      ),
    };
    const project = await projectOf(folder);
    expect(findingsOf(project)).toEqual(['n.sto too-many-scenarios:']);
    expect(planProject(project, resolveOptions())).toBe(
      'There are about 1.6e60 scenarios, and the limit is 10,000,000.',
    );
    const withRandomCost = await projectOf({
      ...folder,
      'n.sto': folder['n.sto'].replace('ENDATA', ' x cost 2 0.5\n x cost 5 0.5\nENDATA'),
    });
    expect(writePart(withRandomCost, 0)).toMatchObject({
      text: expect.stringContaining('cost: 3.5 x'),
    });
    expect(await solve(folder, { sample: 300 })).toMatchObject({ status: 'optimal', blocks: 300 });
  });

  it('weighs as much as the probabilities that are written', async () => {
    const folder = { ...FOLDER, 'n.sto': stoch('INDEP DISCRETE / B demand 6 0.1 / x cost 2 1') };
    // With y at 0.1 × 3 a unit, nothing is bought ahead.
    for (const options of [{}, { sample: 5 }])
      expect((await solve(folder, options)).objective).toBeCloseTo(1.8, 3);
  });

  it('is the one that its seed has always drawn', async () => {
    const { stochastic } = await projectOf(FOLDER);
    const scenarios = new Scenarios(stochastic!, { size: 12, seed: 7 });
    const demand = slotsOf(2, 2).rowLower + 1;
    expect(times(12, (scenario) => (scenarios.enter(scenario), scenarios.numbers[demand]))).toEqual(
      [2, 2, 2, 10, 2, 2, 6, 2, 2, 6, 2, 2],
    );
  });

  it('follows the probabilities, with independent factors, and depends on its seed alone', async () => {
    const { stochastic } = await projectOf({
      ...FOLDER,
      'n.sto': STOCH.replace('ENDATA', ' y cost 3 0.9\n y cost 5 0.1\nENDATA'),
    });
    const draws = (seed: number) => {
      const scenarios = new Scenarios(stochastic!, { size: 20_000, seed });
      return times(20_000, (scenario) => (scenarios.enter(scenario), scenarios.numbers.join()));
    };
    const first = draws(1);
    const shares = [...new Set(first)].map(
      (numbers) => first.filter((other) => other === numbers).length / first.length,
    );
    expect(shares.sort()).toEqual(
      [0.02, 0.03, 0.05, 0.18, 0.27, 0.45].map((share) => expect.closeTo(share, 1.7)),
    );
    expect(draws(1)).toEqual(first);
    expect(draws(2)).not.toEqual(first);
  });
});
