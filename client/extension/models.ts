import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { LocatedDiagnostic } from '../../core/formats/line-index';
import { formatOfDocument, formatOfName, type ModelSource } from '../../core/formats/read-model';

/** The model that a command is about. Menus pass the file; the palette passes nothing. */
export function chooseModel(target: unknown, preferred?: vscode.Uri): vscode.Uri | undefined {
  const uri = target instanceof vscode.Uri ? target : activeModel(preferred);
  if (uri === undefined) void vscode.window.showInformationMessage('Open an LP or MPS file first.');
  return uri;
}

/** The focus may be in the chart or the output panel, and then the model is the one beside it. */
function activeModel(preferred: vscode.Uri | undefined): vscode.Uri | undefined {
  const isModel = (editor: vscode.TextEditor | undefined): boolean =>
    editor !== undefined &&
    formatOfDocument(editor.document.languageId, editor.document.uri.path) !== undefined;
  const { activeTextEditor, visibleTextEditors, tabGroups } = vscode.window;
  if (isModel(activeTextEditor)) return activeTextEditor?.document.uri;
  const visible = visibleTextEditors.filter(isModel).map(({ document }) => document.uri);
  return (
    modelOfTab(tabGroups.activeTabGroup.activeTab) ??
    visible.find((uri) => isSame(uri, preferred)) ??
    visible[0]
  );
}

/** A gzipped or very large file has a tab, but no text that extensions can see. */
export function modelOfTab(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  return tab?.input instanceof vscode.TabInputText && formatOfName(tab.input.uri.path)
    ? tab.input.uri
    : undefined;
}

export function documentOf(uri: vscode.Uri): vscode.TextDocument | undefined {
  return isGzipped(uri)
    ? undefined
    : vscode.workspace.textDocuments.find((open) => isSame(open.uri, uri));
}

/** The text in the editor, saved or not; the file's bytes where no editor holds it. */
export async function loadSource(uri: vscode.Uri): Promise<ModelSource | undefined> {
  const name = posix.basename(uri.path);
  const document = documentOf(uri);
  const text = document?.getText();
  const format = document && formatOfDocument(document.languageId, name);
  // An editor that guessed the wrong encoding has lost letters that the file still has.
  if (text !== undefined && (document?.isDirty || !text.includes('\uFFFD')))
    return { name, content: text, format };

  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  if (tabs.some((tab) => tab.isDirty && isSame(uri, modelOfTab(tab)))) {
    showError(
      `Save ${name} first. It is too large for VS Code to hand its unsaved text to an extension.`,
    );
    return undefined;
  }
  try {
    return { name, content: await vscode.workspace.fs.readFile(uri), format };
  } catch (error) {
    showError(`Cannot read ${name}: ${(error as Error).message}`);
    return undefined;
  }
}

/** Says why a model cannot be used, and goes to the first place that is to blame. */
export async function explainRefusal(
  uri: vscode.Uri,
  message: string,
  diagnostics: readonly LocatedDiagnostic[],
): Promise<void> {
  const first = diagnostics.at(0);
  showError(first ? `${message} Line ${first.line}: ${first.message}` : message);
  if (first === undefined || isGzipped(uri)) return;
  const selection = new vscode.Range(
    first.line - 1,
    first.column - 1,
    first.endLine - 1,
    first.endColumn - 1,
  );
  const shown = vscode.window.visibleTextEditors.find(({ document }) => isSame(document.uri, uri));
  // Unlike `showTextDocument`, this also opens files that are too large to be given to extensions.
  await vscode.commands.executeCommand('vscode.open', uri, {
    selection,
    viewColumn: shown?.viewColumn,
  });
}

/** Notifications turn `[text](target)` into a link, and a name in a model could be written so. */
export function showError(message: string): void {
  void vscode.window.showErrorMessage(message.replaceAll('](', ']\u200b('));
}

export function isSame(uri: vscode.Uri, other: vscode.Uri | undefined): boolean {
  return uri.toString() === other?.toString();
}

function isGzipped(uri: vscode.Uri): boolean {
  return /\.gz$/i.test(uri.path);
}
