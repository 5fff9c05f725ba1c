import * as vscode from 'vscode';
import type { BendersApi } from '../../../client/extension/main';
import type { FinalEvent, FinishedEvent, RunEvent } from '../../../core/run/events';

export function fileUri(name: string) {
  return vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, name);
}

let opened = 0;

/** Each gets an address of its own: VS Code can mix up an untitled document with a closed one of the same name. */
export async function openText(language: string, content: string) {
  const empty = await vscode.workspace.openTextDocument(
    vscode.Uri.parse(`untitled:Scratch-${++opened}`),
  );
  const editor = await show(await vscode.languages.setTextDocumentLanguage(empty, language));
  if (content !== '') await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), content));
  return editor;
}

/** Waits until commands would take the document for the active one. */
export async function show(target: vscode.TextDocument | vscode.Uri) {
  const document =
    target instanceof vscode.Uri ? await vscode.workspace.openTextDocument(target) : target;
  const editor = await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
  await until(() => vscode.window.activeTextEditor?.document === document);
  return editor;
}

export async function until<Value>(
  read: () => Value | undefined | false | PromiseLike<Value | undefined | false>,
) {
  for (let tries = 0; tries < 3000; tries++) {
    const value = await read();
    if (value !== undefined && value !== false) return value;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  throw new Error(`This never came true: ${read}`);
}

export async function solve<Final extends FinalEvent = FinishedEvent>(uri?: vscode.Uri) {
  return vscode.commands.executeCommand<Final>('benders.solve', uri);
}

export function extension() {
  return vscode.extensions.getExtension<BendersApi>('benders-studio.benders-studio')!;
}

export function api() {
  return extension().activate();
}

const recorders: vscode.Disposable[] = [];

/** The events of all runs from now on, until the editors are closed. */
export async function recordEvents() {
  const events: RunEvent[] = [];
  recorders.push((await api()).onDidEmitEvents((batch) => events.push(...batch)));
  return events;
}

export async function withSettings(settings: Record<string, unknown>, test: () => Promise<void>) {
  const update = async (valueOf: (name: string) => unknown) => {
    for (const name of Object.keys(settings))
      await vscode.workspace.getConfiguration('benders').update(name, valueOf(name));
  };
  await update((name) => settings[name]);
  try {
    await test();
  } finally {
    await update(() => undefined);
  }
}

export async function closeEditors() {
  for (const recorder of recorders.splice(0)) recorder.dispose();
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await show(document);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  // The next untitled document gets the same address, so the last one must be gone.
  await until(() => !vscode.workspace.textDocuments.some(({ isUntitled }) => isUntitled));
}

export async function lensTitles(uri: vscode.Uri) {
  const lenses = await vscode.commands.executeCommand<vscode.CodeLens[]>(
    'vscode.executeCodeLensProvider',
    uri,
  );
  return lenses.map(({ command }) => command?.title).join(' | ');
}
