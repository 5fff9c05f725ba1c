import { resolve } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { coordinatorsIn, startSolve } from '../../../core/engine/hosts/start-solve';
import type { Start } from '../../../core/engine/plan/start';
import type { FinishedEvent, RunEvent } from '../../../core/run/events';
import { resolveOptions } from '../../../core/run/options';
import { planOfRun } from '../../../core/run/start';
import { ModelDraft } from '../../support/model-draft';
import { alone } from '../../support/projects';
import { times } from '../../support/random';

const coordinators = coordinatorsIn(resolve('dist'));
afterAll(() => coordinators.dispose());

/** 200 blocks need 1 to 200 of a plant, or else buy it at 1 or more. At a cost of c + 0.5, the best plant is 200 - c. */
function plant(cost: number) {
  const draft = new ModelDraft();
  const size = draft.addColumn('plant', cost + 0.5);
  times(200, (block) => {
    const sellers = times(1600, (at) => draft.addColumn(`buy_${block}_${at}`, 1 + at));
    draft.addRow(
      `need_${block}`,
      block + 1,
      [size, ...sellers].map((column) => [column, 1]),
      Infinity,
    );
  });
  return `\\ @master plant\n${draft.toLp()}`;
}

async function solve(content: string, start?: Start, stopsAt?: RunEvent['type']) {
  const events: RunEvent[] = [];
  const options = resolveOptions({ gap: 1e-8, threads: 2, race: 'off' });
  const request = {
    options,
    start,
    coordinators,
    keepsMemory: true,
    runtimeDirectory: resolve('dist'),
  };
  const running = startSolve({ ...request, source: alone({ name: 'm.lp', content }) }, (event) => {
    events.push(event);
    if (event.type === stopsAt) running.stop();
  });
  const result = (await running.finished) as FinishedEvent;
  return { result, start: { ...planOfRun('the last run', events), memory: running.memory } };
}

it(
  'threads that are kept solve edits and other models rightly, and outlast a stop and a refusal',
  { timeout: 120_000 },
  async () => {
    const text = plant(50);
    const first = await solve(text);
    expect([first.result.decisions!.values, coordinators.isEmpty]).toEqual([
      [expect.closeTo(150, 2)],
      false,
    ]);
    const dearer = text.replace('50.5 plant', '80.5 plant');
    expect((await solve(dearer, first.start)).result.decisions!.values).toEqual([
      expect.closeTo(120, 2),
    ]);
    expect(
      (await solve(dearer.replace('bounds\n', 'bounds\n plant <= 7\n'), first.start)).result
        .decisions!.values,
    ).toEqual([expect.closeTo(7, 2)]);
    expect((await solve(text, undefined, 'iteration')).result.status).toBe('cancelled');
    expect((await solve(plant(10))).result.decisions!.values).toEqual([expect.closeTo(190, 2)]);
    expect((await solve('min\n x y\n')).result.type).toBe('refused');
    expect((await solve('min\n x\nst\n c: x >= 3\nend\n')).result.objective).toBe(3);
    expect(coordinators.isEmpty).toBe(true);
  },
);
