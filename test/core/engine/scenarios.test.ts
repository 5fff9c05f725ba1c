import { afterEach, expect, it, vi } from 'vitest';
import { Bunch } from '../../../core/engine/blocks/scenarios/bunches';
import { Subproblem } from '../../../core/engine/blocks/subproblem';
import { MasterFormulation } from '../../../core/engine/master/formulation';
import { planProject } from '../../../core/engine/plan/plan-project';
import { preparePlan } from '../../../core/engine/plan/prepare-plan';
import { findDrawnStart } from '../../../core/engine/search/descent/drawn-start';
import type { Plan } from '../../../core/engine/plan/plan';
import { resolveOptions } from '../../../core/run/options';
import { faultsOfBounds } from '../../support/judge-run';
import { projectOf } from '../../support/projects';
import { times } from '../../support/random';
import { randomSmps } from '../../support/random-smps';
import { solveWithHighs } from '../../support/reference';
import { BENDERS_METHODS, solveHere } from '../../support/solve-here';

const MODELS = Number(process.env.RANDOM_MODELS ?? 400) / 2;

afterEach(() => vi.restoreAllMocks());

it(`large groups agree with ${MODELS} deterministic equivalents`, { timeout: 0 }, async () => {
  const bunch = vi.spyOn(Bunch.prototype, 'writeMeans');
  const faults: string[] = [];
  for (let seed = 0; seed < MODELS; seed++) {
    const { folder, equivalent } = randomSmps(seed);
    const reference = solveWithHighs(equivalent);
    if (reference.status === 'unknown') continue;
    const options = { method: BENDERS_METHODS[seed % 4], gap: 0 };
    const plan = planProject(await projectOf(folder), resolveOptions(options), 0, 1 + (seed % 2));
    const own = faultsOfBounds(await solveHere(plan as Plan, options), reference, 0);
    faults.push(...own.map((fault) => `seed ${seed}, ${options.method}: ${fault}`));
  }
  expect(faults).toEqual([]);
  expect(bunch.mock.calls.length).toBeGreaterThan(MODELS / 2);
});

it(`descents over samples agree with ${MODELS / 2} of them`, { timeout: 0 }, async () => {
  const faults: string[] = [];
  let descents = 0;
  for (let seed = 0; seed < MODELS / 2; seed++) {
    const project = await projectOf(randomSmps(seed).folder);
    const options = { gap: 0, sample: 14 + (seed % 70), seed };
    const plan = planProject(project, resolveOptions(options), 200 * (seed % 2)) as Plan;
    const reference = solveWithHighs(plan.wholeModel()!);
    if (reference.status === 'unknown') continue;
    const run = await solveHere(plan, options);
    if (run.iterationEvents.some(({ phase }) => phase === 'sample')) descents++;
    faults.push(...faultsOfBounds(run, reference, 0).map((fault) => `seed ${seed}: ${fault}`));
  }
  expect(faults).toEqual([]);
  expect(descents).toBeGreaterThan(MODELS / 10);
});

it("a drawn start is in the prepared model's units", async () => {
  // Whatever is drawn, buying all 4e7 now is cheaper than later.
  const folder = {
    'n.cor': `ROWS\n N cost\n L limit\n G demand\nCOLUMNS\n x cost 1 limit 1\n x demand 1\n y cost 3 demand 1\nRHS\n B limit 9e7 demand 4e7\nENDATA`,
    'n.tim': 'TIME\nPERIODS\n x limit one\n y demand two\nENDATA',
    'n.sto': `STOCH\nINDEP DISCRETE\n${times(400, (at) => ` y cost ${2 + at} 0.0025\n`).join('')}ENDATA`,
  };
  const plan = preparePlan(planProject(await projectOf(folder), resolveOptions()) as Plan);
  const master = new MasterFormulation(plan.problem, plan.decomposition.master);
  const unit = plan.scale!.columnUnits[0];
  expect(unit).toBeGreaterThan(1);
  expect([...findDrawnStart({ plan, master })!]).toEqual([4e7 / unit]);
});

/** Buy x at 1 now, or the shortfall at 3 later, for a demand of 1 to 3,000. The best x is 2,000. */
async function newsvendor(rows: string, entries: string) {
  const folder = {
    'n.cor': `ROWS\n N cost\n L limit\n G demand${rows}\nCOLUMNS\n x cost 1 limit 1\n x demand 1\n y cost 3 demand 1${entries}\nRHS\n B limit 1e6 demand 1\nENDATA`,
    'n.tim': 'TIME\nPERIODS\n x limit one\n y demand two\nENDATA',
    'n.sto': `STOCH\nINDEP DISCRETE\n${times(3000, (at) => ` B demand ${((at * 7) % 3000) + 1} ${1 / 3000}\n`).join('')}ENDATA`,
  };
  const plan = planProject(await projectOf(folder), resolveOptions()) as Plan;
  const run = await solveHere(plan, { gap: 1e-8 });
  const objective = 2000 + (3 * 1000 * 1001) / 2 / 3000;
  expect(faultsOfBounds(run, { status: 'optimal', objective }, 1e-8)).toEqual([]);
  return run;
}

it('starts from samples with no bound, and proves few of the scenarios one by one', async () => {
  const proofs = vi.spyOn(Subproblem.prototype, 'evaluate');
  const { iterationEvents } = await newsvendor('', '\n z cost 4 demand 1');
  const sampled = iterationEvents.filter(({ phase }) => phase === 'sample');
  expect(sampled.length).toBeGreaterThan(0);
  expect(sampled.every(({ lower, upper }) => lower === null && upper === null)).toBe(true);
  const rounds = iterationEvents.length - sampled.length + 1;
  expect(proofs.mock.calls.length).toBeLessThan((3000 * rounds) / 4);
});

/** As the newsvendor, but what is bought is sold at 3, up to the demand. So no bound limits a scenario's cost. */
it.each([
  ['optimal', ''],
  // One scenario, which is in no sample, can also sell without end.
  ['unbounded', ' z cost -1\n'],
])('bounds the master of a model that is %s from its first round', async (status, extra) => {
  const scenarios = times(300, (at) => {
    const changes = ` B demand ${at + 1}\n${at === 0 ? extra : ''}`;
    return ` SC s${at} ROOT ${1 / 300} two\n${changes}`;
  });
  const folder = {
    'n.cor': `ROWS\n N cost\n G least\n L demand\n L stock\nCOLUMNS\n x cost 1 least 1\n x stock -1\n y cost -3 demand 1\n y stock 1\n w demand 1 stock 1\n z cost 4 demand -1\nRHS\n B demand 1\nENDATA`,
    'n.tim': 'TIME\nPERIODS\n x least one\n y demand two\nENDATA',
    'n.sto': `STOCH\nSCENARIOS DISCRETE\n${scenarios.join('')}ENDATA`,
  };
  const asked = vi.spyOn(Subproblem.prototype, 'evaluate');
  const plan = planProject(await projectOf(folder), resolveOptions()) as Plan;
  const run = await solveHere(plan, { gap: 1e-8 });
  // The best x is 200, and Σ min(demand, 200) = 200 × 201 / 2 + 100 × 200.
  const objective = 200 - (3 * 40100) / 300;
  const reference = status === 'optimal' ? { status, objective } : { status };
  expect(faultsOfBounds(run, reference as Parameters<typeof faultsOfBounds>[1], 1e-8)).toEqual([]);
  expect(run.iterationEvents.some(({ phase }) => phase === 'sample')).toBe(true);
  const alongZero = asked.mock.calls.filter(
    ([{ isDirection, point }]) => isDirection && point.every((step) => step === 0),
  );
  expect(alongZero.length).toBeLessThan(100);
});

// The demand is then a bound on y, so all scenarios have the same basis and yet other cuts.
it('notices a bunch whose mean costs less than its members', () => newsvendor('', ''));
