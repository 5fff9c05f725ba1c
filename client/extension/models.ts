import * as vscode from 'vscode';
import { isPackedName } from '../../core/formats/packed-names';
import { formatOfDocument } from '../../core/formats/read-model';
import { USUAL_STRUCTURE } from '../../core/formats/xpansion/read-options';
import { kindOfFile, kindOfName, pathBeside } from '../../core/project/file-names';
import { showInformation } from './messages';
import { listFolder } from './stored-files';

/** The model that a command is about. Menus pass the file; the palette passes nothing. */
export async function chooseModel(
  target: unknown,
  preferred?: vscode.Uri,
): Promise<vscode.Uri | undefined> {
  const uri = target instanceof vscode.Uri ? await withinFolder(target) : activeModel(preferred);
  if (uri === undefined) void showInformation('Open an LP, MPS or SMPS file first.');
  return uri;
}

/** A folder stands for the Xpansion study in it. */
async function withinFolder(uri: vscode.Uri): Promise<vscode.Uri> {
  const isStudy =
    kindOfName(uri.path) === undefined && (await listFolder(uri)).includes(USUAL_STRUCTURE);
  return isStudy ? vscode.Uri.joinPath(uri, USUAL_STRUCTURE) : uri;
}

/** The focus may be in the chart or the output panel, and then the model is the one beside it. */
export function activeModel(preferred: vscode.Uri | undefined): vscode.Uri | undefined {
  const isModel = (editor: vscode.TextEditor | undefined): boolean =>
    editor !== undefined &&
    (formatOfDocument(editor.document.languageId, '') ??
      kindOfFile(
        editor.document.uri.path,
        editor.document.getText(new vscode.Range(0, 0, 100, 0)),
      )) !== undefined;
  const { activeTextEditor, visibleTextEditors, tabGroups } = vscode.window;
  if (isModel(activeTextEditor)) return activeTextEditor?.document.uri;
  const visible = visibleTextEditors.filter(isModel).map(({ document }) => document.uri);
  return (
    modelOfTab(tabGroups.activeTabGroup.activeTab) ??
    visible.find((uri) => isSame(uri, preferred)) ??
    visible[0] ??
    // A button of the walkthrough is pressed while that covers the model.
    tabGroups.activeTabGroup.tabs.map(modelOfTab).findLast((uri) => uri !== undefined)
  );
}

/** A packed or very large file has a tab, but no text that extensions can see. */
export function modelOfTab(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  return tab?.input instanceof vscode.TabInputText && kindOfName(tab.input.uri.path)
    ? tab.input.uri
    : undefined;
}

export function documentOf(uri: vscode.Uri): vscode.TextDocument | undefined {
  return isPacked(uri)
    ? undefined
    : vscode.workspace.textDocuments.find((open) => isSame(open.uri, uri));
}

/** Gives nothing for a file that is packed, too large for extensions, or gone. */
export async function openIfEditable(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  if (isPacked(uri) || uri.scheme === 'untitled') return documentOf(uri);
  return vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
}

/** The address of one of a project's files, from its name and the file that was asked for. */
export function besideOf(uri: vscode.Uri, name: string): vscode.Uri {
  return uri.with({
    path: pathBeside(uri.path, name),
  });
}

export function isSame(uri: vscode.Uri, other: vscode.Uri | undefined): boolean {
  return uri.toString() === other?.toString();
}

export function isPacked(uri: vscode.Uri): boolean {
  return isPackedName(uri.path);
}
