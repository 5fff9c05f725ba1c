import { getEventListeners } from 'node:events';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import type * as Api from '../../client/library/api';
import { useCli } from '../support/cli';
import { generate } from '../support/families';
import { STUDY } from '../support/xpansion-study';

const { solve, check, ModelError } = createRequire(resolve('package.json'))(
  'benders-studio',
) as typeof Api;
const { folder, benders } = useCli(STUDY);
/** cap = 2 and b = 3. */
const text = 'min\n 3 cap + 2 a + 2 b\nst\n ra: a + cap >= 2\n rb: b + cap >= 5\nend\n';

it('gives what the command gives as JSON', async () => {
  const path = join(folder, 'island-energy.lp');
  const printed = JSON.parse(benders('solve island-energy.lp --json --duals --threads 1').stdout);
  expect(await solve(path, { duals: true, threads: 1 })).toEqual({
    ...printed,
    seconds: expect.any(Number),
  });
  expect(await check(path)).toEqual(JSON.parse(benders('check island-energy.lp --json').stdout));
  expect(await solve(folder)).toMatchObject({
    objective: expect.closeTo(32),
    warnings: [{ code: 'assumed-weights' }],
  });
});

it('solves a text, with a master and events', async () => {
  const types: string[] = [];
  const result = await solve({ text }, { master: 'cap', onEvent: ({ type }) => types.push(type) });
  expect(result).toMatchObject({
    status: 'optimal',
    blocks: 2,
    decisions: { cap: expect.closeTo(2) },
  });
  expect(types.join()).toMatch(/^started,model,.*iteration.*,finished$/);
});

it('stops on its signal, with the best solution', async () => {
  const abort = new AbortController();
  const { signal } = abort;
  const result = await solve(
    { text: generate('facility 25 50 100 2').toLp() },
    {
      signal,
      method: 'classic',
      onEvent: ({ upper }) => typeof upper === 'number' && abort.abort(),
    },
  );
  expect(result).toMatchObject({ status: 'cancelled', objective: expect.any(Number) });
  expect((await solve({ text }, { signal })).status).toBe('cancelled');
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

it('tells a wrong model from a wrong call', async () => {
  const broken = { text: text.replace('a + cap', 'a cap') };
  const diagnostics = [expect.objectContaining({ code: 'missing-operator', line: 4 })];
  expect(await check(broken)).toMatchObject({ diagnostics });
  await expect(solve(broken)).rejects.toMatchObject({ name: 'ModelError', diagnostics });
  await expect(check('gone.lp')).rejects.toThrow(ModelError);
  for (const options of [{ gap: -1 }, { timelimit: 5 }, { partition: 'a.txt' }])
    await expect(solve({ text }, options)).rejects.toThrow(TypeError);
  await expect(solve(text)).rejects.toThrow('{ text }');
  await expect(solve({ text }, { onEvent: () => expect.fail('mine') })).rejects.toThrow('mine');
});
