import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Format } from '../../core/formats/reading';
import type { Server } from './language-client';
import { chooseModel, explainRefusal, showError } from './models';

/** A longer text goes to a file: VS Code would not hand such a document back to the extension. */
const LONGEST_UNTITLED_TEXT = 20_000_000;

/** Opens the model in a format as a new document, for the user to save. Its first comments say what was changed. */
export async function convertCommand(
  server: Server,
  target: unknown,
  format: Format,
): Promise<void> {
  const uri = chooseModel(target);
  if (uri === undefined) return;
  const name = posix.basename(uri.path);
  const progress = { location: vscode.ProgressLocation.Window, title: `Converting ${name}` };
  const result = await vscode.window.withProgress(progress, () =>
    server.ask('benders/convert', uri, { format }),
  );
  if (result === null) return;
  if ('error' in result) return showError(result.error);
  if ('obstacles' in result)
    return explainRefusal(
      uri,
      `${name} was not converted, because part of it would be lost.`,
      result.obstacles,
    );

  if (result.text.length <= LONGEST_UNTITLED_TEXT) {
    await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ language: format, content: result.text }),
    );
    return;
  }
  const defaultUri = uri.with({
    path: `${uri.path.replace(/(?:\.\w+)?(?:\.gz)?$/i, '')}-converted.${format}`,
  });
  const destination = await vscode.window.showSaveDialog({ defaultUri });
  if (destination !== undefined)
    await vscode.workspace.fs.writeFile(destination, Buffer.from(result.text));
}
