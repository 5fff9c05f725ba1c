import { posix } from 'node:path';
import * as vscode from 'vscode';
import { checkWritable, writeWhole } from '../../core/files/write-whole';
import { kindOfName, stemOf } from '../../core/project/file-names';
import { showError } from './messages';
import { isSame } from './models';

export interface Export {
  /** The file that it comes from, beside which it is offered. */
  readonly model: vscode.Uri;
  /** What follows the model's name in the name that is offered, such as `-solution.csv`. */
  readonly suffix: string;
  /** Asked of the user if it is no URI. */
  readonly target?: unknown;
}

/** Writes a file whole or not at all, and never over its model. Gives where it went. */
export async function saveFile(
  { model, suffix, target }: Export,
  content: string | Uint8Array,
): Promise<vscode.Uri | undefined> {
  const name = stemOf(model.path) + suffix;
  const folder =
    model.scheme === 'untitled'
      ? vscode.workspace.workspaceFolders?.[0].uri
      : vscode.Uri.joinPath(model, '..');
  const uri =
    target instanceof vscode.Uri
      ? target
      : await vscode.window.showSaveDialog({
          defaultUri: folder && vscode.Uri.joinPath(folder, name),
        });
  if (uri === undefined) return undefined;
  try {
    const isOfModel =
      posix.dirname(uri.path) === posix.dirname(model.path) &&
      stemOf(uri.path) === stemOf(model.path) &&
      /^(?:model|time|stoch|list)$/.test(kindOfName(uri.path) ?? '');
    if (isSame(uri, model) || isOfModel)
      throw new Error(`Cannot write ${posix.basename(uri.path)}: it is the model itself.`);
    if (uri.scheme === 'file') {
      await checkWritable(uri.fsPath, [model.fsPath]);
      await writeWhole(uri.fsPath, content);
    } else {
      await vscode.workspace.fs.writeFile(
        uri,
        typeof content === 'string' ? Buffer.from(content) : content,
      );
    }
  } catch (error) {
    void showError((error as Error).message);
    return undefined;
  }
  vscode.window.setStatusBarMessage(`Saved ${posix.basename(uri.path)}`, 4000);
  return uri;
}
