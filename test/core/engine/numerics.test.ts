import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { UNDECLARED } from '../../../core/decomposition/decompose';
import { Pieces } from '../../../core/engine/blocks/scenarios/pieces';
import type { Plan } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import { preparePlan } from '../../../core/engine/plan/prepare-plan';
import { rangeOfSizes } from '../../../core/model/sparse-matrix';
import { MASTER } from '../../../core/model/parts';
import { resolveOptions } from '../../../core/run/options';
import { faultsOfBounds, faultsOfRun } from '../../support/judge-run';
import { projectOf } from '../../support/projects';
import {
  ALL_METHODS,
  BENDERS_METHODS,
  lp,
  modelOf,
  planModel,
  solveHere,
} from '../../support/solve-here';

const FOLDER = 'test/core/engine/numerics';
const textOf = (name: string) => readFileSync(`${FOLDER}/${name}`, 'utf8');
const fixture = (name: string) => modelOf(textOf(`${name}.lp`));

/** From enumeration in exact arithmetic, or from CBC and GLPK on the same model with tame numbers. */
const OPTIMA = {
  'all-integer-default-method': 3,
  'integer-bound-above-2e9-hang': 5920560749,
  'large-constant': 100003132,
  'large-integers-bad-bound': 2983.75,
  'location-first-feasible': 3133000,
  'location-large-units-direct': 1128000000,
  'lot-penalty-auto': 850,
  'lot-two-periods-auto': 1154,
  'minimum-lot-direct': 128,
  'mixed-units-direct': 17532.2898,
  'mixed-units-false-infeasible': 1538,
  'tardiness-false-infeasible': 187000,
  'tardiness-false-optimal': 70,
  'tardiness-overlap-auto': 15,
  'two-jobs-overlap': 290,
};

it('every model of the folder has its optimum here', () => {
  const names = readdirSync(FOLDER).filter((name) => name.endsWith('.lp'));
  expect(names.sort()).toEqual(Object.keys(OPTIMA).map((name) => `${name}.lp`));
});

describe.each(ALL_METHODS)('%s', (method) => {
  it.each(Object.entries(OPTIMA))('solves %s', async (name, objective) => {
    const model = fixture(name);
    const run = await solveHere(model, { method, timeLimit: 60 });
    expect(faultsOfRun(model, run, { status: 'optimal', objective }, 1e-4, 0)).toEqual([]);
  });

  it.each([0, 1000])(
    'solves scenarios with demands near 1e8, with up to %d written out',
    async (mostLoaded) => {
      const names = ['cor', 'tim', 'sto'].map((kind) => `scenarios-large-demand-failed.${kind}`);
      const project = await projectOf(
        Object.fromEntries(names.map((name) => [name, textOf(name)])),
      );
      const run = await solveHere(
        planProject(project, resolveOptions({ method }), mostLoaded) as Plan,
        { method },
      );
      expect(faultsOfBounds(run, { status: 'optimal', objective: 12709677512.6495 })).toEqual([]);
    },
  );

  it.each([1, 2, 3, 4, 5])(
    'has a true bound after %d iterations on huge integers',
    async (iterationLimit) => {
      const { bound } = await solveHere(fixture('large-integers-bad-bound'), {
        method,
        iterationLimit,
      });
      expect(bound ?? -Infinity).toBeLessThanOrEqual(2983.7501);
    },
  );

  it.each([
    // b is the cheapest at 5 / 3.1 a unit; the last unit or two change nothing within the gap.
    ['rows', 'a <= 4e9 / b <= 4e9 / bounds'],
    ['their own bounds', 'bounds / a <= 4e9 / b <= 1e12'],
    ['switches', 'a - 1e10 y <= 0 / b - 1e10 y <= 0 / bounds / y <= 1'],
    ['a floor', 'bounds / 3e9 <= b <= 3.5e9'],
  ])('does not hang on integers that %s make huge', async (_, limits) => {
    const model = lp(
      `min / 3 a + 5 b + 40 g + y / st / 1.6 a + 3.1 b + g >= 9300000000.5 / ${limits} / general / a b y`,
    );
    const run = await solveHere(model, { method, timeLimit: 60 });
    expect(faultsOfRun(model, run, { status: 'optimal', objective: 1.5e10 })).toEqual([]);
  });

  it('does not let a row in tiny units be missed', async () => {
    const model = lp('min / x + 9 y / st / 1e-9 x >= 5e-9 / x - 8 y <= 0 / binary / y');
    expect(await solveHere(model, { method })).toMatchObject({
      objective: 14,
      solution: { values: [5, 1] },
    });
  });

  it('pays for a shortage of 1 in 10 million', async () => {
    const model = lp('min / x + 1e9 s + y / st / x + s >= 10000001 / x - 1e7 y <= 0 / binary / y');
    expect((await solveHere(model, { method })).objective).toBeCloseTo(1e9 + 1e7 + 1, 0);
  });

  it('does not charge a penalty for the error with which a big-M is read', async () => {
    // The second job starts at 2.7 and is due then. As a double, the side says 2.70000005.
    const model = lp(
      'min / b + 1e9 late + z / st / a - b + 1e9 z <= 999999997.3 / b - a - 1e9 z <= -9 / b - late <= 2.7 / a <= 5 / binary / z',
    );
    expect((await solveHere(model, { method })).objective).toBeCloseTo(3.7, 5);
  });

  it('takes decimals that fit exactly to fit', async () => {
    const model = lp(
      'min / a + b + z / st / a - b + 1e9 z <= 999999997.7 / b - a - 1e9 z <= -4.1 / a + b <= 2.3 / binary / z',
    );
    expect((await solveHere(model, { method })).objective).toBeCloseTo(3.3, 5);
  });
});

describe('the log', () => {
  it('names a risky row and risky costs, each with its remedy', async () => {
    expect((await solveHere(fixture('lot-two-periods-auto'))).notices).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/row "r1" has 1e6 on "y0_0" beside 1 on "x0_0".*smallest big-M/),
        expect.stringMatching(/from 1 on "s0_0" to 1e9 on "u0_0".*smallest penalty/),
      ]),
    );
  });

  it('names a big-M that has been cut down', async () => {
    const { notices } = await solveHere(fixture('two-jobs-overlap'));
    expect(notices[0]).toMatch(/^Tightening and scaling have taken care .* row "r0" has 1e9/);
  });

  it('says when a constant swallows the gap, and only then', async () => {
    expect((await solveHere(fixture('large-constant'))).reason).toMatch(
      /constant of 100000000 swallows the gap/,
    );
    expect(await solveHere(fixture('large-constant'), { gap: 0 })).toMatchObject({
      reason: null,
      objective: expect.closeTo(100003132, 1),
    });
    expect((await solveHere(lp('min / x + 3 / st / x >= 5'))).reason).toBeNull();
  });
});

it("a scaled master, its points and its cuts are told in the model's own units", async () => {
  const model = lp('min / x + 3 s / st / top: x <= 9e8 / need: x + s >= 5e8');
  const { events, solution } = await solveHere(
    planModel(model, Int32Array.of(MASTER, UNDECLARED)),
    { method: 'classic' },
  );
  expect(events.find((event) => event.type === 'master')).toMatchObject({
    cost: [1],
    rows: [{ name: 'top', upper: 9e8, values: [1] }],
  });
  const [first, second] = events.filter((event) => event.type === 'detail');
  expect(first.cuts).toMatchObject([{ constant: 1.5e9, values: [-3] }]);
  expect(second.changes[0].to).toBeCloseTo(5e8, 3);
  expect(solution!.values[0]).toBeCloseTo(5e8, 3);
});

it('tightens either-or rows in scenarios that are not written out', async () => {
  // Two jobs of 2.3 and 4.1 hours end by `span`. Their order is chosen before the release of the second is known.
  const core = `NAME
ROWS
 N cost
 L most
 L a_first
 L b_first
 G release
 G a_ends
 G b_ends
 L horizon
COLUMNS
 M 'MARKER' 'INTORG'
 z most 1 a_first 1e9
 z b_first -1e9
 M 'MARKER' 'INTEND'
 a a_first 1 b_first -1
 a a_ends -1
 b a_first -1 b_first 1
 b release 1 b_ends -1
 span cost 1 a_ends 1
 span b_ends 1 horizon 1
RHS
 RHS most 1 a_first 999999997.7
 RHS b_first -4.1 a_ends 2.3
 RHS b_ends 4.1 horizon 20
BOUNDS
 PL BOUND z
ENDATA`;
  const folder = {
    'm.cor': core,
    'm.tim': 'TIME\nPERIODS\n z most ONE\n a a_first TWO\nENDATA',
    'm.sto': 'STOCH\nINDEP DISCRETE\n RHS release 1 TWO 0.5\n RHS release 3 TWO 0.5\nENDATA',
  };
  const plan = planProject(await projectOf(folder), resolveOptions({}), 0) as Plan;
  const { groups, risks } = preparePlan(plan);
  expect(risks).toEqual([]);
  const { prepared } = new Pieces(groups!).enter(0);
  expect(rangeOfSizes(prepared.problem.matrix.values).largest).toBeLessThan(100);
  // With a first, the spans are 2.3 + 4.1 and 3 + 4.1.
  for (const method of BENDERS_METHODS)
    expect((await solveHere(plan, { method })).objective).toBeCloseTo(6.75, 5);
});
