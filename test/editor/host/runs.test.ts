import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import type { RunEvent } from '../../../core/run/events';
import { api, closeEditors, fileUri, openText, solve, until } from './helpers';

describe('runs', () => {
  afterEach(closeEditors);
  const exportAs = (kind: string, target: vscode.Uri) =>
    vscode.commands.executeCommand<vscode.Uri | undefined>('benders.exportRun', kind, target);
  const read = async (uri: vscode.Uri) => Buffer.from(await vscode.workspace.fs.readFile(uri));

  it('of two files go on at once, and stop one by one', async () => {
    const eventsOf = new Map<string, RunEvent[]>();
    const listener = (await api()).onDidUpdateRun(({ uri, events }) =>
      eventsOf.set(String(uri), [...(eventsOf.get(String(uri)) ?? []), ...events]),
    );
    const [hard, easy] = [fileUri('hard.lp'), fileUri('lot-sizing.lp')];
    const running = solve(hard);
    await until(() => eventsOf.get(String(hard))?.some(({ type }) => type === 'iteration'));
    assert.equal(Math.round((await solve(easy)).objective!), 4047);
    assert.ok(eventsOf.get(String(hard))!.every(({ type }) => type !== 'finished'));
    await vscode.commands.executeCommand('benders.stop', hard);
    assert.equal((await running).status, 'cancelled');
    listener.dispose();
    for (const events of eventsOf.values()) {
      const numbers = events.flatMap((event) =>
        event.type === 'iteration' ? [event.iteration] : [],
      );
      assert.deepEqual(
        numbers,
        numbers.map((_, index) => index + 1),
      );
    }
  });

  it('are exported in every form, and never over the model', async () => {
    const model = fileUri('lot-sizing.lp');
    const [before, { objective }] = [await read(model), await solve(model)];
    for (const [kind, start] of [
      ['sol', '# Objective'],
      ['solution-csv', 'variable,value'],
      ['iterations-csv', 'iteration,phase'],
      ['run', '{"type":"started"'],
    ])
      assert.ok(
        String(await read((await exportAs(kind, fileUri(`export-${kind}`)))!)).startsWith(start),
        kind,
      );
    const chart = await read(await until(() => exportAs('png', fileUri('chart.png'))));
    assert.ok(chart.subarray(1, 4).toString() === 'PNG' && chart.length > 5000);
    assert.equal(await exportAs('master', model), undefined);
    assert.deepEqual(await read(model), before);
    const master = await solve(await exportAs('master', fileUri('exported-master.lp')));
    assert.ok(master.objective! <= objective! + 1e-6 && master.objective! > 0.9 * objective!);
  });

  it('name the variables of an unbounded model, until the result is cleared', async () => {
    const { document } = await openText('lp', 'max\n x + z\nst\n c: x - y <= 1\n d: z <= 2\nend\n');
    await solve(document.uri);
    const marked = () =>
      vscode.languages
        .getDiagnostics(document.uri)
        .filter(({ code }) => code === 'runaway')
        .map(({ range }) => document.getText(range));
    await until(() => marked().join() === 'x,y');
    await vscode.commands.executeCommand('benders.clearResult', document.uri);
    await until(() => marked().length === 0);
  });
});
