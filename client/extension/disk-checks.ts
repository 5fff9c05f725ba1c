import { posix } from 'node:path';
import * as vscode from 'vscode';
import { countOf } from '../../core/formats/counts';
import type { Server } from './language-client';
import { showError, withProgress } from './messages';
import { documentOf, modelOfTab } from './models';

/** VS Code hands no document of more than 50 million characters to extensions. */
const LARGEST_SYNCED_BYTES = 50 * 1024 * 1024;

/** Checks from disk the models whose text the editor keeps to itself: when they are opened, and when they are saved. */
export function checkLargeTabs(server: Server): vscode.Disposable {
  const checkedVersions = new Map<string, number>();
  const check = async (tab: vscode.Tab): Promise<void> => {
    const uri = modelOfTab(tab);
    if (uri === undefined || tab.isDirty) return;
    const stat = await vscode.workspace.fs.stat(uri).then(undefined, () => undefined);
    if (
      stat === undefined ||
      stat.size <= LARGEST_SYNCED_BYTES ||
      checkedVersions.get(uri.toString()) === stat.mtime
    )
      return;
    checkedVersions.set(uri.toString(), stat.mtime);
    await checkOnDisk(server, uri);
  };

  for (const tab of vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs)) void check(tab);
  return vscode.window.tabGroups.onDidChangeTabs(({ opened, changed, closed }) => {
    for (const tab of [...opened, ...changed]) void check(tab);
    for (const uri of closed.map(modelOfTab)) {
      if (uri && checkedVersions.delete(uri.toString()))
        void server.ask('benders/forgetFile', uri, {});
    }
  });
}

/** "Check Model", for a file that is not open, is packed, or is too large. */
export async function checkCommand(server: Server, uri: vscode.Uri): Promise<void> {
  // An open document is always checked already.
  const counts = documentOf(uri) ? undefined : await checkOnDisk(server, uri);
  if (counts !== undefined) {
    void vscode.window.showInformationMessage(
      `The file has ${countOf(counts.errors, 'error')} and ${countOf(counts.warnings, 'warning')}.`,
    );
  }
  await vscode.commands.executeCommand('workbench.actions.view.problems');
}

async function checkOnDisk(
  server: Server,
  uri: vscode.Uri,
): Promise<{ errors: number; warnings: number } | undefined> {
  const result = await withProgress(`Checking ${posix.basename(uri.path)}`, () =>
    server.ask('benders/checkFile', uri, {}),
  );
  if (result === null || !('error' in result)) return result ?? undefined;
  void showError(result.error);
  return undefined;
}
