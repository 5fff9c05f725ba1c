import { posix } from 'node:path';
import * as vscode from 'vscode';
import { formatOfDocument } from '../../core/formats/read-model';
import {
  type FileAccess,
  gatherProject,
  kindOfName,
  type ProjectSource,
  withSetting,
} from '../../core/project/gather';
import { showError, showInformation } from './messages';

/** The model that a command is about. Menus pass the file; the palette passes nothing. */
export function chooseModel(target: unknown, preferred?: vscode.Uri): vscode.Uri | undefined {
  const uri = target instanceof vscode.Uri ? target : activeModel(preferred);
  if (uri === undefined) void showInformation('Open an LP, MPS or SMPS file first.');
  return uri;
}

/** The focus may be in the chart or the output panel, and then the model is the one beside it. */
export function activeModel(preferred: vscode.Uri | undefined): vscode.Uri | undefined {
  const isModel = (editor: vscode.TextEditor | undefined): boolean =>
    editor !== undefined &&
    (formatOfDocument(editor.document.languageId, '') ?? kindOfName(editor.document.uri.path)) !==
      undefined;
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
  return tab?.input instanceof vscode.TabInputText && kindOfName(tab.input.uri.path)
    ? tab.input.uri
    : undefined;
}

export function documentOf(uri: vscode.Uri): vscode.TextDocument | undefined {
  return isGzipped(uri)
    ? undefined
    : vscode.workspace.textDocuments.find((open) => isSame(open.uri, uri));
}

/** Gives nothing for a file that is gzipped, too large for extensions, or gone. */
export async function openIfEditable(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  if (isGzipped(uri) || uri.scheme === 'untitled') return documentOf(uri);
  return vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
}

/** The model with the files that belong to it, named relative to its folder. */
export async function loadProject(uri: vscode.Uri): Promise<ProjectSource | undefined> {
  const name = posix.basename(uri.path);
  const document = documentOf(uri);
  const access: FileAccess = {
    list: async (folder) => {
      if (uri.scheme === 'untitled') return [];
      const entries = await vscode.workspace.fs
        .readDirectory(besideOf(uri, folder))
        .then(undefined, () => []);
      return entries.map(([entry]) => entry);
    },
    read: (other) =>
      readContent(besideOf(uri, other)).catch((error: unknown) => {
        if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound')
          return undefined;
        throw error;
      }),
  };
  try {
    const entry = {
      name,
      content: await readContent(uri),
      format: document && formatOfDocument(document.languageId, name),
    };
    return withSetting(
      await gatherProject(entry, access),
      vscode.workspace.getConfiguration('benders', uri).get('master'),
    );
  } catch (error) {
    void showError(`Cannot read ${name}: ${(error as Error).message}`);
    return undefined;
  }
}

/** The text in the editor, saved or not; the file's bytes where no editor holds it. */
async function readContent(uri: vscode.Uri): Promise<string | Uint8Array> {
  const document = documentOf(uri);
  const text = document?.getText();
  // An editor that guessed the wrong encoding has lost letters that the file still has.
  if (text !== undefined && (document?.isDirty || !text.includes('\uFFFD'))) return text;
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  if (tabs.some((tab) => tab.isDirty && isSame(uri, modelOfTab(tab))))
    throw new Error(
      `Save ${posix.basename(uri.path)} first. It is too large for VS Code to hand its unsaved text to an extension.`,
    );
  return vscode.workspace.fs.readFile(uri);
}

/** The address of one of a project's files, from its name and the file that was asked for. */
export function besideOf(uri: vscode.Uri, name: string): vscode.Uri {
  return uri.with({
    path: posix.resolve('/', posix.dirname(uri.path), name.replaceAll('\\', '/')),
  });
}

export function isSame(uri: vscode.Uri, other: vscode.Uri | undefined): boolean {
  return uri.toString() === other?.toString();
}

export function isGzipped(uri: vscode.Uri): boolean {
  return /\.gz$/i.test(uri.path);
}
