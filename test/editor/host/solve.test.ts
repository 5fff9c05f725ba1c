import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import type { RefusedEvent } from '../../../core/run/events';
import {
  closeEditors,
  fileUri,
  openText,
  recordEvents,
  solve,
  until,
  withSettings,
} from './helpers';

/** Serving 5 needs the site: 10 + 5. */
const SITE = 'min\n 10 y + x\nst\n cap: x - 8 y <= 0\n dem: x >= 5\nbinary\n y\nend\n';

describe('Solve with Benders', () => {
  afterEach(closeEditors);

  it('solves the active editor, streams its events and opens the chart', async () => {
    const events = await recordEvents();
    await openText('lp', SITE);
    const result = await solve();
    assert.deepEqual([result.status, result.objective, result.blocks], ['optimal', 15, 1]);
    assert.deepEqual(
      events.slice(0, 3).map(({ type }) => type),
      ['started', 'model', 'decomposition'],
    );
    assert.equal(events.filter(({ type }) => type === 'iteration').length, result.iterations);
    await until(() =>
      vscode.window.tabGroups.all.some(({ tabs }) =>
        tabs.some(({ label }) => label === 'Benders Convergence'),
      ),
    );
  });

  it('solves the unsaved text, not the file', async () => {
    const editor = await vscode.window.showTextDocument(fileUri('broken.lp'));
    await editor.edit((edit) =>
      edit.replace(
        new vscode.Range(0, 0, editor.document.lineCount, 0),
        SITE.replace('>= 5', '>= 7'),
      ),
    );
    assert.equal((await solve(editor.document.uri)).objective, 17);
  });

  it('solves a gzipped file that is not open', async () => {
    assert.equal((await solve(fileUri('packed.LP.gz'))).objective, 6);
  });

  it('goes to the first error instead of solving', async () => {
    const refusal = await solve<RefusedEvent>(fileUri('broken.lp'));
    assert.equal(refusal.type, 'refused');
    const selected = () =>
      vscode.window.activeTextEditor?.document.getText(vscode.window.activeTextEditor.selection);
    await until(() => selected() === 'y');
    assert.equal(vscode.window.activeTextEditor!.selection.start.line, 3);
  });

  it('offers a code lens that solves its own file', async () => {
    const { document } = await vscode.window.showTextDocument(fileUri('lot-sizing.lp'));
    const [{ command }] = await vscode.commands.executeCommand<vscode.CodeLens[]>(
      'vscode.executeCodeLensProvider',
      document.uri,
    );
    assert.match(command!.title, /Solve with Benders/);
    assert.equal(String(command!.arguments![0]), String(document.uri));
  });

  it('follows the settings', () =>
    withSettings({ method: 'classic', iterationLimit: 2 }, async () => {
      const { status, method, iterations } = await solve(fileUri('generation-expansion.lp'));
      assert.deepEqual([status, method, iterations], ['iteration-limit', 'classic', 2]);
    }));

  it('does not solve with a setting that makes no sense', () =>
    withSettings({ gap: -1 }, async () =>
      assert.equal(await solve(fileUri('lot-sizing.lp')), undefined),
    ));

  it('stays responsive in a long master solve, and keeps the best solution when stopped', () =>
    withSettings({ method: 'classic' }, async () => {
      const events = await recordEvents();
      const running = solve(fileUri('hard.lp'));
      await until(() => events.some((event) => event.type === 'iteration' && event.iteration >= 3));

      // These calls go through the extension host's main thread while the solve is busy.
      const { document } = await openText('lp', 'min\n x +\nend\n');
      await until(() => vscode.languages.getDiagnostics(document.uri).length > 0);
      assert.ok(events.every(({ type }) => type !== 'finished'));

      await vscode.commands.executeCommand('benders.stop');
      const { status, objective, bound, solution } = await running;
      assert.equal(status, 'cancelled');
      assert.ok(objective! > bound!);
      assert.equal(solution!.values.length, 649 + 628);
    }));
});
