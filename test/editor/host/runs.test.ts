import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import type { FinishedEvent, RunEvent } from '../../../core/run/events';
import {
  api,
  closeEditors,
  fileUri,
  openText,
  recordEvents,
  solve,
  until,
  withSettings,
} from './helpers';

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

  it('are continued by the command on the present text, and once for two requests', async () => {
    const editor = await openText(
      'lp',
      'min\n 10 y + x\nst\n x - 8 y <= 0\n x >= 5\nbinary\n y\nend\n',
    );
    await solve(editor.document.uri);
    const events = await recordEvents();
    const goOn = () =>
      vscode.commands.executeCommand<FinishedEvent | undefined>('benders.continueRun');
    await editor.edit((edit) => edit.insert(new vscode.Position(1, 1), '1'));
    const results = await Promise.all([goOn(), goOn()]);
    assert.deepEqual(
      results.map((result) => result?.objective),
      [115, 115],
    );
    assert.equal(events.filter(({ type }) => type === 'started').length, 1);
  });

  it('of all scenarios are not continued on a sample that is set later', async () => {
    const { objective } = await solve(fileUri('farm.cor'));
    await withSettings({ sample: 1 }, async () => {
      const next = await vscode.commands.executeCommand<FinishedEvent>('benders.continueRun');
      assert.equal(next.sample, null);
      assert.ok(Math.abs(next.objective! / objective! - 1) < 1e-4);
    });
  });

  it('that were cut short export the solution that they saved', async () => {
    const file = fileUri('cut-short.jsonl');
    const events = [
      { type: 'started', formatVersion: 1, file: 'gone.lp', options: {} },
      { type: 'checkpoint', seconds: 2, objective: 7, names: ['x'], values: [3.5] },
      { type: 'bounds', seconds: 3, lower: 1, upper: 6, gap: 5 / 6 },
    ];
    await vscode.workspace.fs.writeFile(
      file,
      Buffer.from(events.map((event) => JSON.stringify(event)).join('\n')),
    );
    await vscode.commands.executeCommand('benders.openRun', file);
    assert.match(
      String(await read((await exportAs('sol', fileUri('saved.sol')))!)),
      /= 7\nx 3.5\n$/,
    );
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
