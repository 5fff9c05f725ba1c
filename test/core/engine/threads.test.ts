import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dealBlocks } from '../../../core/engine/threads/claims';
import { startSolve } from '../../../core/engine/threads/start-solve';
import { findViolation, objectiveOf } from '../../../core/model/check-solution';
import { alone } from '../../../core/project/gather';
import type { FinishedEvent, RunEvent } from '../../../core/run/events';
import { resolveOptions, type SolveOptions } from '../../../core/run/options';
import { generate } from '../../support/families';
import { modelOf } from '../../support/solve-here';

/** These tests run the built solver, so build first. */
async function solveOnThreads(
  content: string,
  options: Partial<SolveOptions>,
  shouldStop = (_: RunEvent) => false,
  runtimeDirectory = resolve('dist'),
) {
  const running = startSolve(
    {
      source: alone({ name: 'model.lp', content }),
      options: resolveOptions(options),
      runtimeDirectory,
    },
    (event) => {
      if (shouldStop(event)) queueMicrotask(() => running.stop());
    },
  );
  return (await running.finished) as FinishedEvent;
}

const HARD = generate('dense 88 649 628 97008 1').toLp();

describe('a solve on threads', () => {
  const text = generate('facility 20 40 20 1').toLp();

  it.each([1, 2, 5])(
    'reaches the optimum that HiGHS finds for the whole model, with %d of them',
    async (threads) => {
      const { status, objective, blocks } = await solveOnThreads(text, { threads });
      expect([status, blocks]).toEqual(['optimal', 20]);
      expect(Math.abs(objective! / 6946.4346 - 1)).toBeLessThan(1e-4);
    },
  );

  it.each(['classic', 'direct'] as const)(
    'of %s stops with a solution that has the reported objective',
    async (method) => {
      const hasSolution = (event: RunEvent) => event.type === 'iteration' && event.upper !== null;
      const { status, objective, solution } = await solveOnThreads(HARD, { method }, hasSolution);
      const values = Float64Array.from(solution!.values);
      expect([status, findViolation(modelOf(HARD), values)]).toEqual(['cancelled', undefined]);
      expect(objective).toBe(objectiveOf(modelOf(HARD), values));
    },
  );

  it('stops inside an LP, where HiGHS looks at no flag', async () => {
    const longLp = generate('facility 25 50 100 2')
      .toLp()
      .replace(/generals[^]*/, 'end');
    const result = await solveOnThreads(longLp, {}, ({ type }) => type === 'decomposition');
    expect(result).toMatchObject({ status: 'cancelled', solution: null });
  });

  it('ends at its time limit', async () => {
    expect((await solveOnThreads(HARD, { timeLimit: 1 })).status).toBe('time-limit');
  });

  it('fails with a reason if the solver is missing', async () => {
    expect(await solveOnThreads(text, {}, undefined, resolve('nowhere'))).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('highs.wasm'),
    });
  });
});

it('each thread tries its own blocks first, and then the small ends of the other hands', () => {
  expect(dealBlocks([1, 10, 4, 3, 2], 2).map((order) => [...order])).toEqual([
    [1, 0, 4, 3, 2],
    [2, 3, 4, 0, 1],
  ]);
});
