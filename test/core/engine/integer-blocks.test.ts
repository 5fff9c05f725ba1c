import { afterEach, expect, it, vi } from 'vitest';
import { OUTSIDE } from '../../../core/decomposition/decompose';
import type { BlockRequest, OpenBlocks } from '../../../core/engine/blocks/block-evaluator';
import { BranchAndBound } from '../../../core/engine/lp/branching/branch-and-bound';
import { LocalSearch } from '../../../core/engine/lp/branching/local-search';
import { ObjectiveSteps } from '../../../core/engine/lp/branching/objective-steps';
import { solveIntegers } from '../../../core/engine/lp/branching/solve-integers';
import { WarmLp } from '../../../core/engine/lp/warm-lp';
import type { Plan } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import { MASTER } from '../../../core/model/parts';
import type { RunEvent } from '../../../core/run/events';
import { RunLog } from '../../../core/run/log-lines';
import { resolveOptions } from '../../../core/run/options';
import { solveExactly } from '../../support/exact-solver';
import { integerBlockModel } from '../../support/integer-block-models';
import { faultsOfRun, faultsOfUnfinishedRun } from '../../support/judge-run';
import { ModelDraft, type Term } from '../../support/model-draft';
import { planning } from '../../support/planning';
import { projectOf } from '../../support/projects';
import { Random, times } from '../../support/random';
import { realisticModel } from '../../support/realistic-models';
import { solveWithHighs } from '../../support/reference';
import { lp, openLocalBlocks, planModel, solveHere, highs } from '../../support/solve-here';

const MODELS = Number(process.env.REALISTIC_MODELS ?? 360);
const FIRST = Number(process.env.FIRST_SEED ?? 0);
const MOVED = /the cuts leave/;

afterEach(() => vi.restoreAllMocks());

async function judge(seed: number, openBlocks = openLocalBlocks) {
  const { draft, linking, assignment } = integerBlockModel(seed);
  const model = draft.toModel();
  const reference = solveExactly(draft);
  const options = {
    method: seed % 2 === 0 ? 'auto' : 'tree',
    gap: seed % 7 === 0 ? 0 : 1e-4,
    cuts: seed % 11 === 0 ? 'aggregated' : 'per-block',
    timeLimit: 20,
  } as const;
  const run = await solveHere(planModel(model, assignment), options, { openBlocks });
  const faults = faultsOfRun(model, run, reference, options.gap, 0);
  return { run, linking, faults: faults.map((fault) => `seed ${seed}: ${fault}`) };
}

it(`blocks with integers give the exact optimum of ${MODELS} models`, { timeout: 0 }, async () => {
  const faults: string[] = [];
  const seen = new Set<string>();
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const { run, linking, faults: own } = await judge(seed);
    faults.push(...own);
    const hasMoved = run.notices.some((notice) => MOVED.test(notice));
    if (hasMoved && linking === 'binary') faults.push(`seed ${seed}: binary links left a gap`);
    seen.add(`${linking} ${hasMoved ? 'moved' : run.status}`);
    for (const event of run.events)
      for (const { kind, family } of event.type === 'detail' ? event.cuts : [])
        seen.add(`${family} ${kind} cut`);
  }
  expect(faults).toEqual([]);
  expect([...seen]).toEqual(
    expect.arrayContaining([
      ...[
        'binary optimal',
        'binary infeasible',
        'integer optimal',
        'continuous optimal',
        'continuous moved',
      ],
      ...['integer optimality cut', 'integer feasibility cut', 'strengthened optimality cut'],
    ]),
  );
});

it(`and of ${MODELS / 2} with hard numbers and any integers in them`, { timeout: 0 }, async () => {
  const faults: string[] = [];
  const unfinished: number[] = [];
  let split = 0;
  for (let seed = FIRST; seed < FIRST + MODELS / 2; seed++) {
    const { draft, master } = realisticModel(seed);
    const random = new Random(seed);
    const model = draft.toModel();
    const assignment = Int32Array.from(model.isInteger, (flag, column) =>
      master.includes(column) || (flag && random.chance(0.5)) ? MASTER : OUTSIDE,
    );
    const plan = planModel(model, assignment);
    if (plan.summary.isSplit && plan.summary.blockIntegers) split++;
    const run = await solveHere(plan, { timeLimit: 60 });
    const hasFailed = run.status === 'failed' || run.status === 'time-limit';
    if (hasFailed) unfinished.push(seed);
    const own = hasFailed
      ? faultsOfUnfinishedRun(model, run, solveExactly(draft), 0)
      : faultsOfRun(model, run, solveExactly(draft), 1e-4, 0);
    faults.push(...own.map((fault) => `seed ${seed}: ${fault}`));
  }
  if (process.env.REALISTIC_MODELS)
    console.log('Seeds that ended without a result:', unfinished.join());
  expect(faults).toEqual([]);
  expect(unfinished.length).toBeLessThan(0.001 * MODELS);
  expect(split).toBeGreaterThan(MODELS / 5);
});

it('a block is asked for its integers after its LP, and never twice about one point', async () => {
  let asks = 0;
  for (let seed = 0; seed < 60; seed++) {
    const asked = new Set<string>();
    const note = ({ blocks, point, integers }: BlockRequest) =>
      blocks.forEach((block) => {
        const key = `${block} ${point.join()}`;
        if (integers)
          expect([asked.has(`lp ${key}`), asked.has(key), ++asks > 0]).toEqual([true, false, true]);
        asked.add(integers ? key : `lp ${key}`);
      });
    const watched: OpenBlocks = (...given) => {
      const blocks = openLocalBlocks(...given);
      return {
        evaluate: (request) => (note(request), blocks.evaluate(request)),
        dispose: () => blocks.dispose(),
      };
    };
    await judge(seed, watched);
  }
  expect(asks).toBeGreaterThan(30);
});

it("a bound that rests on HiGHS's search of a block is called its word", async () => {
  vi.spyOn(BranchAndBound.prototype, 'run').mockImplementation(() => {});
  const proofs = new Set<string>();
  for (let seed = 0; seed < 90; seed += 3) {
    const { run, faults } = await judge(seed);
    expect(faults).toEqual([]);
    const hasIntegerCuts = run.events.some(
      (event) => event.type === 'detail' && event.cuts.some(({ family }) => family === 'integer'),
    );
    if (hasIntegerCuts) proofs.add(String(run.proof));
  }
  expect([...proofs]).toContain('highs');
});

/** Each site holds 5, and so two lots of 2, or one of 2 and one of 3: the LPs promise 7.5 for a price of 7 or 5, and lots give 6. */
const LOTS = lp(
  'max / 3 a + 2 c + 3 b + 2 d - 7 x - 5 y / st / ca: 2 a + 3 c - 5 x <= 0 / cb: 2 b + 3 d - 5 y <= 0 / binary / x y / general / a b c d',
);
const inBlocks = Int32Array.of(1, 1, 2, 2, MASTER, MASTER);

it('the log and the details name the cuts of integers', async () => {
  const run = await solveHere(planModel(LOTS, inBlocks));
  expect([run.objective, run.proof, run.finishedBy]).toEqual([1, 'checked', 'benders']);
  const log = new RunLog();
  const text = [...run.events, run].flatMap((event) => log.linesFor(event)).join('\n');
  expect(text).toMatch(
    /they hold 4 integers[^]* opt +feas +int [^]*of them from the blocks' integers/,
  );
});

it.each([
  ['min / 6 a + 9 b / st / a + b >= 1.5 / general / a b', 10, 12],
  // An overflow takes up a whole difference, and so is whole.
  ['min / 2 a + 4 s / st / 3 a + s >= 7 / general / a', 4.5, 6],
  ['min / 2 a + 4 s / st / 3 a + 2 s >= 7 / general / a', 4.5, 4.5],
  ['min / 2 a + 4 s / st / 3 a + s >= 7.5 / general / a', 4.5, 4.5],
  ['min / 0.1 a + 0.3 b / st / a + b >= 1 / general / a b', 0.30000001, 0.30000001],
])('in "%s" the bound %d is rounded up to %d', (text, bound, rounded) => {
  const model = lp(text);
  const steps = new ObjectiveSteps(model, model.isInteger);
  expect(steps.roundedUp(bound)).toBeCloseTo(rounded, 9);
  expect(steps.roundedUp(steps.enoughFor(rounded))).toBeGreaterThan(rounded - 1e-6);
});

/** The least cost of giving each item to one bin, where each unit over a bin's room costs 100. */
function packByEnumeration(weights: number[][], room: number, loads: number[]): number {
  const [own, ...rest] = weights;
  if (own === undefined)
    return loads.reduce((sum, load) => sum + 100 * Math.max(0, load - room) - load, 0);
  return Math.min(
    ...own.map((weight, bin) =>
      packByEnumeration(rest, room, loads.with(bin, loads[bin] + weight)),
    ),
  );
}

it('tight packings, which take the local search and restarts, get their optimum with a proof', () => {
  const walks = vi.spyOn(LocalSearch.prototype, 'run');
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const weights = times(9, () => times(3, () => random.integer(1, 40)));
    const room = random.integer(35, 70);
    const draft = new ModelDraft();
    const columns = weights.map((own) =>
      own.map((weight) => draft.addColumn('y', -weight, 0, 1, true)),
    );
    for (const own of columns)
      draft.addRow(
        'one',
        1,
        own.map((column) => [column, 1]),
        1,
      );
    times(3, (bin) => {
      const terms = columns.map((own, item): Term => [own[bin], weights[item][bin]]);
      draft.addRow('room', -Infinity, [...terms, [draft.addColumn('over', 100), -1]], room);
    });
    const model = draft.toModel();
    const effort = { allowance: 1e-6, seconds: Infinity };
    const { objective, bound, claimedBound } = solveIntegers(
      highs,
      new WarmLp(highs, model),
      model,
      effort,
    );
    const optimum = packByEnumeration(weights, room, [0, 0, 0]);
    expect([objective, bound, claimedBound]).toEqual([
      expect.closeTo(optimum, 6),
      expect.closeTo(optimum, 5),
      undefined,
    ]);
  }
  expect(walks.mock.results.filter(({ value }) => value).length).toBeGreaterThan(10);
});

it(
  'a plan with units to commit keeps them in the periods that are found, and is fitted to them',
  { timeout: 120_000 },
  async () => {
    const draft = planning({ zones: 1, days: 24, seed: 1, features: ['commit', 'units'] });
    const model = draft.toModel();
    const options = { gap: 0.002, timeLimit: 100 };
    const plan = planProject(
      await projectOf({ 'm.lp': draft.toLp() }),
      resolveOptions(options),
    ) as Plan;
    const run = await solveHere(plan, options);
    expect(run).toMatchObject({
      status: 'optimal',
      partition: 'found',
      proof: 'checked',
      finishedBy: 'benders',
    });
    expect(run.notices.filter((notice) => MOVED.test(notice))).toEqual([]);
    // The numbers are tame, so HiGHS can referee: the model's LP lies under the solution, and within the gap of it.
    const relaxed = solveWithHighs({ ...model, isInteger: model.isInteger.map(() => 0) }) as {
      objective: number;
    };
    expect(run.objective! / relaxed.objective - 1).toSatisfy(
      (excess: number) => excess > 0 && excess < 0.005,
    );

    // With no gap allowed, the integers are held. What is learned then must not raise the bound above the LP's.
    const isCancelled = (events: RunEvent[]) =>
      events.some((event) => 'phase' in event && event.phase === 'tree');
    const exact = await solveHere(plan, { gap: 0 }, { isCancelled });
    const held = exact.events.findIndex(
      (event) => event.type === 'notice' && event.message.startsWith('Holding'),
    );
    const uppers = exact.events.map((event) => ('upper' in event && event.upper) || Infinity);
    expect(Math.min(...uppers.slice(held))).toBeLessThan(Math.min(...uppers.slice(0, held)));
    const lowers = exact.iterationEvents
      .filter(({ phase }) => phase === 'root')
      .map(({ lower }) => lower ?? 0);
    expect(Math.max(...lowers)).toBeLessThan(relaxed.objective * (1 + 1e-8));
  },
);
