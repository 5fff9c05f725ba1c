import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Checkpoints } from '../../../core/engine/hosts/checkpoints';
import { startSolve } from '../../../core/engine/hosts/start-solve';
import type { Start } from '../../../core/engine/plan/start';
import { answerOf } from '../../../core/run/answer';
import { checkpointOf, type Incumbent, savedAnswerOf } from '../../../core/run/checkpoint';
import type { RunEvent } from '../../../core/run/events';
import { eventsAsLines } from '../../../core/run/exports';
import { resolveOptions } from '../../../core/run/options';
import { readStart } from '../../../core/run/read-start';
import { readCheckpoint, readSavedRun } from '../../../core/run/saved-run';
import { planning } from '../../support/planning';
import { alone } from '../../support/projects';
import { times } from '../../support/random';

const SIZE = 30_000;
const OUTLINE = {
  names: times(SIZE, (column) => `x_${column}`).join('\n'),
  cost: new Float64Array(SIZE).fill(1),
  objectiveConstant: 0,
  master: Int32Array.of(0, 1),
  decisions: Int32Array.of(1),
  parts: [0, 2, 1, SIZE - 2],
  hasLaterStages: false,
};
const bestAt = (seconds: number, value: number): Incumbent => ({
  outline: OUTLINE,
  values: new Float64Array(SIZE).fill(value),
  objective: SIZE * value,
  seconds,
});
const bounds = (lower: number, upper: number) => ({
  type: 'bounds',
  seconds: 1,
  lower,
  upper,
  gap: 0,
});
const fileOf = (...events: object[]) =>
  eventsAsLines([
    { type: 'started', formatVersion: 1, file: 'm.lp', options: {} },
    {
      type: 'model',
      seconds: 0,
      sense: 'minimize',
      rows: 1,
      columns: SIZE,
      integers: 0,
      nonzeros: 1,
      warnings: [],
    },
    ...events,
  ] as RunEvent[]);
const answerOfFile = async (...events: object[]) =>
  savedAnswerOf(await readSavedRun(fileOf(...events)));

describe('a run that was cut short', () => {
  const [first, second] = [checkpointOf(bestAt(2, 3), true), checkpointOf(bestAt(4, 2), false)];

  it('has the whole answer of its latest checkpoint', async () =>
    expect(await answerOfFile(first, bounds(15_000, 60_000), second)).toMatchObject({
      ...answerOf(OUTLINE, bestAt(4, 2).values, 60_000),
      objective: 60_000,
      gap: 0.75,
      reason: 'The run was cut short. Its best solution was saved.',
    }));

  it('does not show a better objective than that of the solution that it saved', async () =>
    expect(await answerOfFile(first, bounds(45_000, 50_000))).toMatchObject({
      objective: 90_000,
      gap: 0.5,
      reason: expect.stringContaining('a later one, of 50000, was lost'),
    }));

  it('has no objective if it saved no solution', async () =>
    expect(await answerOfFile(bounds(1, 5))).toMatchObject({
      objective: null,
      gap: null,
      solution: null,
      reason: 'The run was cut short before it had saved its solution of 5.',
    }));

  it("says so if it saved only the master's variables, as earlier releases did", async () => {
    const events = [bounds(1, 5), { type: 'checkpoint', seconds: 2, names: ['x_0'], values: [1] }];
    expect(await answerOfFile(...events)).toMatchObject({
      objective: null,
      solution: null,
      decisions: { names: ['x_0'], values: [1] },
      reason: expect.stringContaining("of 5 it saved only the master's"),
    });
    expect((await readStart('r', fileOf(...events))).title).toContain("only the master's");
  });

  it("still has the master's variables in `names` and `values`", () =>
    expect(second).toMatchObject({ names: ['x_0', 'x_1'], values: [2, 2] }));

  it.each([[[second]], [[first, first]], [[first, { ...second, allValues: [1] }]]])(
    'is refused if its checkpoints do not fit their outline (%#)',
    (events) => expect(answerOfFile(...events)).rejects.toThrow('lists that do not fit'),
  );

  it('reads a checkpoint by itself only if it is whole', () => {
    const text = JSON.stringify(first);
    expect(readCheckpoint(text)).toEqual(first);
    expect([text.slice(0, -9), JSON.stringify(second), ''].map(readCheckpoint)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });
});

it('saves a solution once, and ever less often after plenty of values', () => {
  const checkpoints = new Checkpoints();
  const outline = { ...OUTLINE, cost: new Float64Array(1_000_000) };
  const first = { ...bestAt(2, 1), outline };
  expect(checkpoints.take(first)?.outline).toBeDefined();
  expect(checkpoints.take({ ...first, seconds: 3 })).toBeUndefined();
  const taken = times(40, (at) => checkpoints.take({ ...bestAt(4 + 2 * at, 1), outline }));
  expect(taken.flatMap((event) => event?.seconds ?? [])).toEqual([4, 6, 8, 10, 20, 40, 80]);
  expect(taken.some((event) => event?.outline)).toBe(false);
});

// This runs the built solver, so build first.
it('goes on from the very solution that a large model with a shared row has saved', async () => {
  const content = planning({ zones: 2, days: 70, seed: 1, features: [] }).toLp();
  const solveToFirstSolution = async (start?: Start) => {
    const events: RunEvent[] = [];
    let saved: RunEvent[] | undefined;
    const running = startSolve(
      {
        source: alone({ name: 'model.lp', content }),
        options: resolveOptions({ race: 'off', threads: 1 }),
        runtimeDirectory: resolve('dist'),
        start,
      },
      (event) => {
        if (event.type !== 'checkpoint') events.push(event);
        queueMicrotask(() => {
          if (saved || running.best === undefined) return;
          saved = [
            ...events.filter(({ type }) => type !== 'finished'),
            checkpointOf(running.best, true),
          ];
          running.stop();
        });
      },
    );
    await running.finished;
    return saved!;
  };
  const cutShort = await solveToFirstSolution();
  expect(cutShort.at(-1)).toHaveProperty('allValues');
  expect(cutShort.find((event) => event.type === 'decomposition')!.budgets).toBeGreaterThan(0);
  const start = await readStart('run', eventsAsLines(cutShort));
  expect(start.found).toBeDefined();
  const [before, after] = [cutShort, await solveToFirstSolution(start)].map(savedAnswerOf);
  expect(after.objective! / before.objective!).toBeLessThan(1 + 1e-9);
});
