import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import type { BlockAnswer, OpenBlocks } from '../../../core/engine/blocks/block-evaluator';
import { Solver } from '../../../core/engine/lp/highs';
import { readSource } from '../../../core/formats/read-model';
import { PLAIN_EXAMPLES } from '../../support/projects';
import { generate } from '../../support/families';
import { faultsOfRun } from '../../support/judge-run';
import { solveWithHighs } from '../../support/reference';
import {
  ALL_METHODS,
  BENDERS_METHODS,
  lp,
  openLocalBlocks,
  solveHere,
} from '../../support/solve-here';

const FACILITY = generate('facility 8 12 3 1').toModel();

afterEach(() => vi.restoreAllMocks());

describe.each(ALL_METHODS)('%s', (method) => {
  it.each([
    [
      'a first candidate that a block rejects',
      'min / 10 y + x / st / cap: x - 8 y <= 0 / dem: x >= 5 / binary / y',
      15,
    ],
    [
      'bounded block variables',
      'min / 4 y + x + 5 s / st / d: x + s + 3 y >= 6 / bounds / x <= 2 / binary / y',
      11,
    ],
    ['a negative block cost', 'min / 2 y - x / st / cap: x - 9 y <= 0 / binary / y', -7],
    [
      'integers in the recourse, unrelaxed',
      'min / 3 y + 2 z + s / st / d: 2 y + 2 z >= 1 / binary / y z',
      2,
    ],
    [
      'a row that joins two variables',
      'min / y + a + 2 b / st / k: a + b + y >= 3 / binary / y',
      3,
    ],
    ['a maximum that presolve finds', 'max / 3 y / st / a: y <= 1 / binary / y', 3],
    ['a pure LP', 'min / 3 y / st / a: y >= 1', 3],
    [
      'a constant',
      'max / 2 y - x - 100 / st / x - y >= 0.5 / bounds / y <= 3 / general / y',
      -97.5,
    ],
    ['no variables', 'min / 7', 7],
    ['a master that a block cost bounds', 'min / -y + 3 x / st / x - y >= -4 / general / y', -4],
    [
      'a master that a block limit bounds',
      'min / -y / st / x + z - y >= 0 / x + z <= 4.5 / general / y',
      -4,
    ],
    ['a big-M', 'min / 100 y + x + 50 s / st / x - 1e9 y <= 0 / x + s >= 5 / binary / y', 105],
  ])('solves %s', async (_, text, optimum) => {
    const model = lp(text);
    expect(
      faultsOfRun(model, await solveHere(model, { method }), {
        status: 'optimal',
        objective: optimum,
      }),
    ).toEqual([]);
  });

  it.each([
    ['min / y + t / st / a: y >= 1 / bounds / t free / general / y', 'unbounded'],
    ['min / -y + 0.5 x / st / x - y >= 0 / general / y', 'unbounded'],
    ['min / y + t / st / a: 2 y = 3 / bounds / t free / general / y', 'infeasible'],
    ['min / y / st / a: x + z + y >= 5 / b: x + z <= 3 / binary / y', 'infeasible'],
    ['min / y + x / st / a: 0 x >= 5 / binary / y', 'infeasible'],
    ['min / y + x / bounds / 3 <= x <= 2 / binary / y', 'infeasible'],
    ['min / y + x / bounds / 0.2 <= y <= 0.8 / general / y', 'infeasible'],
  ])('finds "%s" %s', async (text, status) => {
    expect(await solveHere(lp(text), { method })).toMatchObject({
      status,
      objective: null,
      bound: null,
      solution: null,
    });
  });

  it.each(PLAIN_EXAMPLES)('solves the example %s', async (name) => {
    const { model, diagnostics } = readSource({ name, content: readFileSync(`examples/${name}`) });
    expect(diagnostics.filter(({ severity }) => severity !== 'information')).toEqual([]);
    expect(faultsOfRun(model, await solveHere(model, { method }), solveWithHighs(model))).toEqual(
      [],
    );
  });

  it.each([0, 0.05])('ends at a gap of %d, and reports the gap that it has proven', async (gap) => {
    const run = await solveHere(FACILITY, { method, gap, absoluteGap: 0 });
    expect(faultsOfRun(FACILITY, run, solveWithHighs(FACILITY), gap)).toEqual([]);
    expect(run.gap).toBeCloseTo((run.objective! - run.bound!) / run.objective!, 12);
  });

  it('stops at a time limit', async () => {
    expect(await solveHere(FACILITY, { method, timeLimit: 0 })).toMatchObject({
      status: 'time-limit',
      objective: null,
    });
  });
});

describe.each(BENDERS_METHODS)('%s, decomposing,', (method) => {
  /** Blocks that answer truly until the run has a solution, and wrongly after that. */
  async function solveWithFaultyBlocks(spoil: (answer: BlockAnswer) => BlockAnswer) {
    let hasSolution = false;
    const openBlocks: OpenBlocks = (...parameters) => {
      const blocks = openLocalBlocks(...parameters);
      return {
        dispose: () => blocks.dispose(),
        evaluate: async (request) => {
          const answers = await blocks.evaluate(request);
          if (hasSolution) return answers.map(spoil);
          hasSolution =
            request.wantsSolution && answers.every(({ status }) => status === 'optimal');
          return answers;
        },
      };
    };
    return solveHere(FACILITY, { method }, { openBlocks });
  }

  it('stops at an iteration limit', async () => {
    expect(await solveHere(FACILITY, { method, iterationLimit: 2 })).toMatchObject({
      status: 'iteration-limit',
      iterations: 2,
      blocks: 3,
    });
  });

  it('keeps its best solution when it is cancelled', async () => {
    const isCancelled = (events: { type: string; upper?: number | null }[]) =>
      events.some(({ upper }) => upper);
    const run = await solveHere(FACILITY, { method }, { isCancelled });
    expect(run).toMatchObject({ status: 'cancelled', solution: { names: FACILITY.columnNames } });
  });

  it.each<[string, (answer: BlockAnswer) => BlockAnswer]>([
    ['the blocks fail', () => ({ status: 'failed', value: Infinity, cuts: [] })],
    [
      'the cuts stop coming',
      (answer) => ({ ...answer, cuts: [], solution: answer.solution?.fill(0) }),
    ],
    [
      "the blocks' solutions break the model",
      (answer) => ({ ...answer, solution: answer.solution?.fill(0) }),
    ],
    [
      'a cut is far too strong',
      (answer) => ({
        ...answer,
        cuts: answer.cuts.map((cut) => ({
          ...cut,
          kind: 'optimality',
          constant: cut.constant + 1e6,
        })),
      }),
    ],
  ])('fails with a reason and its best solution when %s', async (_, spoil) => {
    const run = await solveWithFaultyBlocks(spoil);
    expect(run).toMatchObject({
      status: 'failed',
      reason: expect.any(String),
      objective: expect.any(Number),
    });
  });

  it.each([
    ['min / x / st / x >= 1', 'no integer variable'],
    ['min / x / st / x >= 1 / general / x', 'no continuous variable'],
  ])('says why it solves "%s" directly', async (text, why) => {
    expect(await solveHere(lp(text), { method })).toMatchObject({
      method: 'direct',
      objective: 1,
      notices: [expect.stringContaining(why)],
    });
  });
});

describe('the bound', () => {
  it("is the master's proven bound, not its solution", async () => {
    // A master that stops at 1000 with a bound of 999.95 leaves a gap of 5e-5.
    vi.spyOn(Solver.prototype, 'integerBound').mockImplementation(function (this: Solver) {
      return this.objective() * 0.99995;
    });
    const run = await solveHere(lp('min / 1000 y + x / st / y >= 1 / binary / y'), {
      method: 'classic',
    });
    expect(run.objective).toBe(1000);
    expect(run.gap).toBeCloseTo(5e-5, 10);
  });

  it("of first-feasible is z̄ - ε at the end, and the master's objective is reported apart", async () => {
    const run = await solveHere(FACILITY, { method: 'first-feasible', gap: 1e-3 });
    expect(run.gap).toBeGreaterThan(0.9e-3);
    expect(
      run.iterationEvents.some(
        ({ masterObjective = -Infinity, lower }) => masterObjective > lower! + 1,
      ),
    ).toBe(true);
    run.iterationEvents.slice(1).forEach(({ masterObjective = -Infinity }, previous) => {
      expect(masterObjective).toBeLessThan(run.iterationEvents[previous].upper ?? Infinity);
    });
  });
});

it.each([
  ['classic', ['integer']],
  ['first-feasible', ['integer']],
  ['tree', ['root', 'tree']],
  ['auto', ['root', 'tree']],
] as const)('%s goes through the phases %j', async (method, phases) => {
  const { iterationEvents } = await solveHere(FACILITY, { method });
  expect([...new Set(iterationEvents.map(({ phase }) => phase))]).toEqual(phases);
});
