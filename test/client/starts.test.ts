import { expect, it } from 'vitest';
import type * as vscode from 'vscode';
import { Run } from '../../client/extension/runs/run';
import { Starts } from '../../client/extension/runs/starts';
import { sampleRun } from '../support/solve-here';

it('does not lose the plan if a continued run is stopped before it has taken it up', async () => {
  const uri = { toString: () => 'model.lp' } as vscode.Uri;
  const events = await sampleRun();
  const starts = new Starts();
  const first = starts.goingOn(new Run('a', uri, events))!;
  const stopped = new Run('b', uri, events.slice(0, 2));
  starts.keep(stopped, undefined);
  expect(first.values.length).toBeGreaterThan(0);
  expect(starts.goingOn(stopped)).toMatchObject({
    title: 'an earlier run',
    values: first.values,
    unlessHashIs: undefined,
  });
});
