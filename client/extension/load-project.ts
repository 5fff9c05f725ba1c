import { posix } from 'node:path';
import * as vscode from 'vscode';
import { formatOfDocument } from '../../core/formats/read-model';
import { gatherProject, withSetting } from '../../core/project/gather';
import type { FileAccess, ProjectSource } from '../../core/project/source';
import { showError } from './messages';
import { besideOf, documentOf, isSame, modelOfTab } from './models';
import { listFolder, readStored } from './stored-files';

/** The model with the files that belong to it, named relative to its folder. */
export async function loadProject(uri: vscode.Uri): Promise<ProjectSource | undefined> {
  const name = posix.basename(uri.path);
  const document = documentOf(uri);
  const access: FileAccess = {
    list: (folder) => listFolder(besideOf(uri, folder)),
    read: (other, mostBytes) => readContent(besideOf(uri, other), mostBytes),
  };
  try {
    const content = await readContent(uri);
    if (content === undefined) throw new Error('there is no such file.');
    const entry = {
      name,
      content,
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

/** The same, but where several stoch files fit, the user is asked for one, and that is the model from then on. */
export async function loadChosenProject(
  uri: vscode.Uri,
): Promise<{ uri: vscode.Uri; source: ProjectSource } | undefined> {
  const source = await loadProject(uri);
  if (source?.choice?.kind !== 'stoch') return source && { uri, source };
  const items = source.choice.names.map((name) => ({ label: name.replaceAll('$(', '\\$('), name }));
  const chosen = await vscode.window.showQuickPick(items, {
    title: `Several stoch files fit ${source.entry}`,
    placeHolder: 'Choose the one to solve',
    ignoreFocusOut: true,
  });
  return chosen && loadChosenProject(besideOf(uri, chosen.name));
}

/** The text in the editor, saved or not; the file's bytes where no editor holds it. */
async function readContent(
  uri: vscode.Uri,
  mostBytes?: number,
): Promise<string | Uint8Array | undefined> {
  const document = documentOf(uri);
  const text = document?.getText();
  // An editor that guessed the wrong encoding has lost letters that the file still has.
  if (text !== undefined && (document?.isDirty || !text.includes('\uFFFD'))) return text;
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  if (tabs.some((tab) => tab.isDirty && isSame(uri, modelOfTab(tab))))
    throw new Error(
      `Save ${posix.basename(uri.path)} first. It is too large for VS Code to hand its unsaved text to an extension.`,
    );
  return readStored(uri, mostBytes);
}
