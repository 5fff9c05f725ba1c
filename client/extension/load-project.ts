import { posix } from 'node:path';
import * as vscode from 'vscode';
import { formatOfDocument } from '../../core/formats/read-model';
import { gatherProject, withSetting } from '../../core/project/gather';
import type { FileAccess, ProjectSource } from '../../core/project/source';
import { showError } from './messages';
import { besideOf, documentOf, isSame, modelOfTab } from './models';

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
