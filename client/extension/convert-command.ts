import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Format } from '../../core/formats/reading';
import type { Written } from '../../core/project/write-project';
import type { Server } from './language-client';
import { showError, withProgress } from './messages';
import { explainRefusal } from './reveal';
import { saveFile } from './save-file';

/** A longer text goes to a file: VS Code would not hand such a document back to the extension. */
const LONGEST_UNTITLED_TEXT = 20_000_000;

/** Opens the model in a format as a new document, for the user to save. Its first comments say what was changed. */
export async function convertCommand(
  server: Server,
  uri: vscode.Uri,
  format: Format,
): Promise<void> {
  const name = posix.basename(uri.path);
  const written = await withProgress(`Converting ${name}`, () =>
    server.ask('benders/convert', uri, { format }),
  );
  await showWritten(uri, written, format, 'converted');
}

/** `label` goes into the name that is offered if the text must be saved. */
export async function showWritten(
  uri: vscode.Uri,
  written: Written | null,
  format: Format,
  label: string,
): Promise<void> {
  if (written === null) return;
  if ('error' in written) return void showError(written.error);
  if ('obstacles' in written)
    return explainRefusal(
      uri,
      `${posix.basename(uri.path)} was not converted, because part of it would be lost.`,
      written.obstacles,
    );
  if (written.text.length > LONGEST_UNTITLED_TEXT)
    return void (await saveFile({ model: uri, suffix: `-${label}.${format}` }, written.text));
  const document = await vscode.workspace.openTextDocument({
    language: format,
    content: written.text,
  });
  await vscode.window.showTextDocument(
    document,
    vscode.window.activeTextEditor?.viewColumn ?? vscode.ViewColumn.One,
  );
}
