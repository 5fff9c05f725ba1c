import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dealBlocks } from '../../../core/engine/hosts/claims';
import { findViolation, objectiveOf } from '../../../core/model/check-solution';
import type { RunEvent } from '../../../core/run/events';
import { generate } from '../../support/families';
import { modelOf } from '../../support/solve-here';
import { solveOnThreads } from '../../support/solve-on-threads';

const HARD = generate('dense 88 649 628 97008 1').toLp();

describe('a solve on threads', () => {
  /** Large enough for helper threads. */
  const text = generate('facility 25 50 100 2').toLp();

  it.each([1, 2, 5])(
    'reaches the optimum that HiGHS finds for the whole model, with %d of them',
    async (threads) => {
      const { status, objective, blocks } = await solveOnThreads(text, { threads });
      expect([status, blocks]).toEqual(['optimal', 100]);
      expect(Math.abs(objective! / 8298.4853 - 1)).toBeLessThan(1e-4);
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
    const longLp = text.replace(/generals[^]*/, 'end');
    const result = await solveOnThreads(longLp, {}, ({ type }) => type === 'decomposition');
    expect(result).toMatchObject({ status: 'cancelled', solution: null });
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
