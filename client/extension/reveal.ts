import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { LocatedDiagnostic } from '../../core/formats/line-index';
import type { Server } from './language-client';
import { showError, showInformation } from './messages';
import { besideOf, isPacked, isSame, openIfEditable } from './models';

/** Selects a row, a variable, or the variable's term in the row. */
export async function revealInModel(
  server: Server,
  uri: vscode.Uri,
  { row, column }: { row?: string; column?: string },
): Promise<void> {
  if ((await openIfEditable(uri)) === undefined)
    return void showInformation(
      `${posix.basename(uri.path)} is packed, too large or gone, so the editor cannot show a place in it.`,
    );
  const place = await server.ask('benders/locate', uri, { row, column });
  if (place === null) return;
  if ('error' in place) return void showInformation(place.error);
  const { start, end } = place.range;
  await select(
    vscode.Uri.parse(place.uri),
    new vscode.Range(start.line, start.character, end.line, end.character),
  );
}

/** Says why a model cannot be used, and goes to the first place that is to blame. */
export async function explainRefusal(
  uri: vscode.Uri,
  message: string,
  diagnostics: readonly LocatedDiagnostic[],
): Promise<void> {
  const first = diagnostics.at(0);
  if (first === undefined) return void showError(message);
  void showError(
    `${message} Line ${first.line}${first.file ? ` of ${first.file}` : ''}: ${first.message}`,
  );
  const blamed = first.file === undefined ? uri : besideOf(uri, first.file);
  if (!isPacked(blamed))
    await select(
      blamed,
      new vscode.Range(first.line - 1, first.column - 1, first.endLine - 1, first.endColumn - 1),
    );
}

async function select(uri: vscode.Uri, selection: vscode.Range): Promise<void> {
  const shown = vscode.window.visibleTextEditors.find(({ document }) => isSame(document.uri, uri));
  // Unlike `showTextDocument`, this also opens files that are too large to be given to extensions.
  await vscode.commands.executeCommand('vscode.open', uri, {
    selection,
    viewColumn: shown?.viewColumn ?? vscode.ViewColumn.One,
  });
}
