import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as vscode from 'vscode';
import { api, closeEditors, extension, fileUri, openText, show, solve, until } from './helpers';

declare const __non_webpack_require__: NodeJS.Require;

/** Threads and children are counted in /proc, so those tests need Linux. */
const onLinux = existsSync('/proc/self/task') ? it : it.skip;
const threadCount = () => readdirSync('/proc/self/task').length;

/** Starts a solve that will not end by itself, and waits for its first solution. */
async function startLongSolve(uri: vscode.Uri) {
  let hasSolution = false;
  const listener = (await api()).onDidEmitEvents(
    (events) => (hasSolution ||= events.some((event) => 'upper' in event && event.upper !== null)),
  );
  const running = solve(uri);
  await until(() => hasSolution);
  listener.dispose();
  return { running };
}

/** The language servers that this extension host has started. */
function serverIds() {
  const read = (path: string) => (existsSync(path) ? readFileSync(path, 'utf8') : '');
  return readdirSync('/proc')
    .filter(
      (id) => /^\d+$/.test(id) && read(`/proc/${id}/status`).includes(`\nPPid:\t${process.pid}\n`),
    )
    .filter((id) =>
      read(`/proc/${id}/cmdline`).includes(`${extension().extensionPath}/dist/server.js`),
    )
    .map(Number);
}

describe('faults', () => {
  afterEach(closeEditors);

  it('a solve outlives its panel, and an edit, a renaming and the deletion of its model', async () => {
    const [first, second] = [fileUri('doomed.lp'), fileUri('renamed.lp')];
    await vscode.workspace.fs.copy(fileUri('hard.lp'), first);
    const editor = await show(first);
    const { running } = await startLongSolve(first);
    const { tabGroups } = vscode.window;
    await tabGroups.close(
      tabGroups.all
        .flatMap(({ tabs }) => tabs)
        .filter(({ label }) => label === 'Benders Convergence'),
    );
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'nonsense '));
    await editor.document.save();
    const renaming = new vscode.WorkspaceEdit();
    renaming.renameFile(first, second);
    await vscode.workspace.applyEdit(renaming);
    await vscode.workspace.fs.delete(second);
    await vscode.commands.executeCommand('benders.stop', second);
    const { status, solution } = await running;
    assert.deepEqual([status, solution!.values.length], ['cancelled', 649 + 628]);
    assert.equal((await solve(fileUri('lot-sizing.lp'))).status, 'optimal');
  });

  onLinux('a language server that is killed comes back, with the last result', async () => {
    const { document } = await openText('lp', 'min\n x\nst\n a: x + y >= 3\n b: x + y <= 2\nend\n');
    await solve(document.uri);
    const [id] = serverIds();
    process.kill(id, 'SIGKILL');
    await until(() => serverIds().some((other) => other !== id));
    await (
      await show(document)
    ).edit((edit) => edit.insert(new vscode.Position(5, 0), 'bounds\n unused <= 1\n'));
    const codes = () => vscode.languages.getDiagnostics(document.uri).map(({ code }) => code);
    await until(() => codes().includes('unused-variable') && codes().includes('conflict'));
  });

  onLinux('200 solves in a row leave memory and threads flat', async function () {
    this.timeout(400_000);
    setFlagsFromString('--expose-gc');
    const measureAfter = async (solves: number) => {
      for (let count = 0; count < solves; count++)
        assert.equal((await solve(fileUri('lot-sizing.lp'))).status, 'optimal');
      // Buffers are freed some time after the collection that finds them.
      for (let round = 0; round < 3; round++) await setTimeout(300).then(runInNewContext('gc'));
      const { rss, heapUsed, external } = process.memoryUsage();
      return {
        threads: threadCount(),
        megabytes: Math.round((heapUsed + external) / 1e6),
        resident: Math.round(rss / 1e6),
      };
    };
    const [early, late] = [await measureAfter(30), await measureAfter(170)];
    const figures = JSON.stringify({ early, late });
    console.log(figures);
    // The host's heap holds the editor's own data too, and swings by about 20 MB. One leaked HiGHS for each solve would add gigabytes.
    assert.ok(
      late.threads <= early.threads &&
        late.megabytes - early.megabytes <= 25 &&
        late.resident - early.resident <= 100,
      figures,
    );
  });

  onLinux('deactivation ends a solve, and leaves no thread and no server', async () => {
    const before = threadCount();
    const { running } = await startLongSolve(fileUri('hard.lp'));
    assert.ok(threadCount() > before);
    const main = `${extension().extensionPath}/dist/extension.js`;
    await __non_webpack_require__(main).deactivate();
    assert.equal((await running).status, 'cancelled');
    await until(() => threadCount() <= before && serverIds().length === 0);
  });
});
