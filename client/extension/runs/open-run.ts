import { posix } from 'node:path';
import * as vscode from 'vscode';
import { decodeText } from '../../../core/formats/decode-text';
import { readSavedRun } from '../../../core/run/saved-run';
import { showError, showInformation } from '../messages';
import { Run } from './run';
import { type RunEntry, runIdOf } from './run-entry';
import type { RunStore } from './run-store';
import { describeEntry } from './runs-view';

/** `target` is an entry of the runs view, the address of an events file, or nothing, for the user to choose a file. */
export async function loadRun(store: RunStore, target: unknown): Promise<Run | undefined> {
  const id = runIdOf(target);
  const chosen =
    typeof id === 'string' ? id : target instanceof vscode.Uri ? target : await chooseFile();
  if (chosen === undefined) return undefined;
  try {
    return await (typeof chosen === 'string' ? store.load(chosen) : loadFile(chosen));
  } catch (error) {
    void showError(
      `Cannot open ${typeof chosen === 'string' ? 'this run' : posix.basename(chosen.path)}: ${(error as Error).message}`,
    );
    return undefined;
  }
}

/** Those of the same file come first. */
export async function pickEarlierRun(
  store: RunStore,
  shown: readonly Run[],
): Promise<Run | undefined> {
  const { model } = shown[0].summary;
  const isOfFile = ({ uri }: RunEntry): boolean => uri === shown[0].uri?.toString();
  const entries = (await store.list())
    .filter(({ id }) => shown.every((run) => run.id !== id))
    .sort((left, right) => Number(isOfFile(right)) - Number(isOfFile(left)));
  if (entries.length === 0) return void showInformation('There is no other run yet.');
  const items = entries.map((entry) => ({
    label: entry.file,
    description:
      entry.modelHash === model?.modelHash
        ? 'the same text'
        : isOfFile(entry)
          ? 'edited in between'
          : '',
    detail: describeEntry(entry, store.isLive(entry.id)),
    entry,
  }));
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Overlay an earlier run',
    matchOnDetail: true,
    ignoreFocusOut: true,
  });
  return chosen && loadRun(store, chosen.entry);
}

async function chooseFile(): Promise<vscode.Uri | undefined> {
  return (
    await vscode.window.showOpenDialog({
      title: 'Open a file that "benders solve --events" wrote',
      filters: { Runs: ['jsonl', 'gz'] },
    })
  )?.[0];
}

async function loadFile(uri: vscode.Uri): Promise<Run> {
  const events = await readSavedRun(decodeText(await vscode.workspace.fs.readFile(uri)));
  const run = new Run(uri.toString(), undefined, events);
  run.uri = await findModel(uri, run.summary.started?.file ?? '');
  return run;
}

/** The path in the file is another machine's, so its ending is tried beside the file and in the workspace, and nowhere else. */
async function findModel(runFile: vscode.Uri, path: string): Promise<vscode.Uri | undefined> {
  const parts = path
    .split(/[\\/]/)
    .filter((part) => part !== '..' && part !== '')
    .slice(-8);
  const folders = [
    vscode.Uri.joinPath(runFile, '..'),
    ...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri),
  ];
  for (const from of parts.keys()) {
    for (const folder of folders) {
      const candidate = vscode.Uri.joinPath(folder, ...parts.slice(from));
      if (
        await vscode.workspace.fs.stat(candidate).then(
          ({ type }) => type & vscode.FileType.File,
          () => 0,
        )
      )
        return candidate;
    }
  }
  return undefined;
}
