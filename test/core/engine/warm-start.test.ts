import { expect, it } from 'vitest';
import { searchPartitions } from '../../../core/decomposition/find/search';
import { type Plan, planFor, planSplit } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import { type Memory, placeStart, type Start } from '../../../core/engine/plan/start';
import { FOUND } from '../../../core/project/project';
import type { Solution } from '../../../core/run/events';
import { resolveOptions, type SolveOptions } from '../../../core/run/options';
import { planOfSolution } from '../../../core/run/start';
import { solveExactly } from '../../support/exact-solver';
import { generate } from '../../support/families';
import { faultsOfBounds, faultsOfRun, faultsOfUnfinishedRun } from '../../support/judge-run';
import type { ModelDraft } from '../../support/model-draft';
import { projectOf } from '../../support/projects';
import { Random } from '../../support/random';
import { randomSmps } from '../../support/random-smps';
import { solveWithHighs } from '../../support/reference';
import { ALL_METHODS, solveHere } from '../../support/solve-here';
import { splitModel } from '../../support/split-models';

const MODELS = Number(process.env.REALISTIC_MODELS ?? 360) / 3;
const FIRST = Number(process.env.FIRST_SEED ?? 0);

/** Gives the run, and the start that it leaves. */
async function solveFrom(
  start: Start | undefined,
  plan: Plan,
  options: Partial<SolveOptions> = {},
) {
  let memory: Memory | undefined;
  const placed = start && placeStart(start, plan.original, plan.decomposition.partOfColumn);
  const run = await solveHere({ ...plan, start: placed }, options, {
    remember: (own) => (memory = own),
  });
  const solution: Solution = run.solution ?? { names: [], values: [] };
  return { run, next: { ...planOfSolution('the last run', solution), memory } };
}

/** Changes one number of any kind, in the master or in a block, so that the model gets tighter or looser. */
function edit({ columns, rows }: ModelDraft, random: Random) {
  const factor = random.pick([0.25, 0.5, 2, 4]);
  const [column, row] = [random.pick(columns), random.pick(rows)];
  random.pick([
    () => (column.cost *= factor),
    () => (column.upper = Math.max(column.lower, Math.min(column.upper, 8) * factor)),
    () => Object.assign(row, { lower: row.lower * factor, upper: row.upper * factor }),
    () => row.terms.length > 0 && (random.pick(row.terms)[1] *= factor),
  ])();
}

it(
  `after each of three edits to ${MODELS} models, the warm answer is the exact one`,
  { timeout: 0 },
  async () => {
    const faults: string[] = [];
    const counts = { runs: 0, unfinished: 0, allKept: 0, someKept: 0 };
    for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
      const { draft, split } = splitModel(seed);
      const random = new Random(seed);
      let start: Start | undefined;
      for (let step = 0; step < 4; step++) {
        const method = random.chance(0.8) ? 'auto' : random.pick(ALL_METHODS);
        const plan = planFor(method, split(), FOUND);
        // Some runs are cut short, and gone on with.
        if (random.chance(0.3))
          start = (
            await solveFrom(start, plan, {
              method,
              iterationLimit: random.integer(0, 4),
              timeLimit: 20,
            })
          ).next;
        const { run, next } = await solveFrom(start, plan, { method, timeLimit: 20 });
        const isUnfinished = run.status === 'failed' || run.status === 'time-limit';
        const reference = solveExactly(draft);
        const own = isUnfinished
          ? faultsOfUnfinishedRun(plan.original, run, reference, 0)
          : faultsOfRun(plan.original, run, reference, 1e-4, 0);
        faults.push(...own.map((fault) => `seed ${seed}, step ${step}, ${method}: ${fault}`));
        counts.runs++;
        if (isUnfinished) counts.unfinished++;
        if (run.notices.some((text) => text.startsWith('No block has changed'))) counts.allKept++;
        if (run.notices.some((text) => /Cuts: [1-9]/.test(text))) counts.someKept++;
        start = next;
        edit(draft, random);
      }
    }
    if (process.env.REALISTIC_MODELS) console.log(counts);
    expect(faults).toEqual([]);
    expect(counts.unfinished).toBeLessThan(counts.runs / 100);
    expect(Math.min(counts.allKept, counts.someKept)).toBeGreaterThan(MODELS / 4);
  },
);

it('the same holds for scenarios in groups', { timeout: 0 }, async () => {
  const faults: string[] = [];
  const notices: string[] = [];
  for (let seed = 0; seed < MODELS / 2; seed++) {
    const project = await projectOf(randomSmps(seed).folder);
    const { numbers } = project.stochastic!;
    const random = new Random(seed);
    const options = { gap: 0, sample: seed % 2 ? 30 : null };
    let start: Start | undefined;
    for (let step = 0; step < 3; step++) {
      const plan = planProject(project, resolveOptions(options), 0) as Plan;
      const whole = plan.wholeModel()!;
      // The edit has doubled one side of a range past the other, which no SMPS file can say.
      if (whole.rowLower.some((lower, row) => lower > whole.rowUpper[row])) break;
      const reference = solveWithHighs(whole);
      const { run, next } = await solveFrom(start, plan, options);
      if (reference.status !== 'unknown')
        faults.push(
          ...faultsOfBounds(run, reference, 0).map(
            (fault) => `seed ${seed}, step ${step}: ${fault}`,
          ),
        );
      notices.push(...run.notices);
      start = next;
      // A cost of the first stage, and then any number.
      numbers[
        step === 0 ? 0 : random.pick([...numbers.keys()].filter((slot) => numbers[slot] !== 0))
      ] *= 2;
    }
  }
  expect(faults).toEqual([]);
  expect(notices.join()).toMatch(/No block has changed/);
  expect(notices.join()).toMatch(/The blocks have changed/);
});

it(
  'a chain keeps the cuts of unchanged blocks, derives the others again, and ends sooner',
  { timeout: 120_000 },
  async () => {
    const draft = generate('year 1 6 1');
    const { decomposition } = searchPartitions(draft.toModel()).find(
      ({ decomposition }) => decomposition.blocks.length === 16,
    )!;
    const solve = async (start?: Start) => {
      const model = draft.toModel();
      const { run, next } = await solveFrom(start, planSplit({ model, decomposition }, FOUND));
      expect(faultsOfRun(model, run, solveWithHighs(model))).toEqual([]);
      return { run, next };
    };
    const cold = await solve();
    draft.columns[decomposition.master.columns[0]].cost *= 1.1;
    const repriced = await solve(cold.next);
    expect(repriced.run.notices).toContainEqual(
      expect.stringMatching(/^No block has changed, so [\d,]+ cuts are kept/),
    );
    expect(repriced.run.iterations).toBeLessThan(cold.run.iterations / 2);
    draft.columns[decomposition.blocks[5].columns[0]].cost += 1;
    expect((await solve(repriced.next)).run.notices).toContainEqual(
      expect.stringMatching(
        /^1 of 16 blocks has changed. Cuts: [1-9][\d,]* kept, [1-9]\d* dropped, [1-9]\d* derived again/,
      ),
    );
  },
);

it.each(ALL_METHODS)('%s believes nothing of a start that is no solution', async (method) => {
  const model = generate('facility 5 8 3 1').toModel();
  const start = planOfSolution('lies', {
    names: model.columnNames,
    values: model.columnNames.map(() => 0),
  });
  const plan = planFor(
    method,
    { model, decomposition: searchPartitions(model)[0].decomposition },
    FOUND,
  );
  expect(
    faultsOfRun(model, (await solveFrom(start, plan, { method })).run, solveWithHighs(model)),
  ).toEqual([]);
});
