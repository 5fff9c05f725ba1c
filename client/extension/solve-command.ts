import { posix } from 'node:path';
import * as vscode from 'vscode';
import { formatOfDocument, formatOfName, type ModelSource } from '../../core/formats/read-model';
import type { FinalEvent, RefusedEvent, RunEvent } from '../../core/run/events';
import {
  InvalidOptionError,
  type Method,
  OPTION_NAMES,
  resolveOptions,
  type SolveOptions,
} from '../../core/run/options';
import type { Runs } from './runs';

/** "Solve with Benders". Menus pass the file; the palette passes nothing, and means the active editor. */
export async function solveCommand(
  runs: Runs,
  target: unknown,
  method?: Method,
): Promise<FinalEvent | undefined> {
  const uri = target instanceof vscode.Uri ? target : activeModel(runs);
  if (uri === undefined) {
    void vscode.window.showInformationMessage(
      'Open an LP or MPS file, then choose "Solve with Benders".',
    );
    return undefined;
  }
  const options = readOptions(uri);
  if (options === undefined || !(await mayReplaceRun(runs, uri))) return undefined;
  const source = await loadSource(uri);
  if (source === undefined) return undefined;

  const final = await runs.start(uri, source, { ...options, method: method ?? options.method });
  if (final.type === 'refused') await explainRefusal(uri, final);
  else if (final.status === 'failed')
    void vscode.window.showErrorMessage(asPlainText(`The solve failed. ${final.reason}`));
  return final;
}

/** Shows the engine's advice that a run would do better undecomposed, with a button that takes it. */
export async function offerDirectSolve(runs: Runs, events: readonly RunEvent[]): Promise<void> {
  const uri = runs.current?.uri;
  const advice = events.find(
    (event) => event.type === 'notice' && event.suggestion === 'solve-directly',
  );
  if (advice?.type !== 'notice') return;
  if (await vscode.window.showInformationMessage(advice.message, 'Solve directly'))
    await solveCommand(runs, uri, 'direct');
}

/** The focus may be in the chart or the output panel, and then the model is the one beside it. */
function activeModel(runs: Runs): vscode.Uri | undefined {
  const isModel = (editor: vscode.TextEditor | undefined): boolean =>
    editor !== undefined &&
    formatOfDocument(editor.document.languageId, editor.document.uri.path) !== undefined;
  const { activeTextEditor, visibleTextEditors, tabGroups } = vscode.window;
  if (isModel(activeTextEditor)) return activeTextEditor?.document.uri;
  // A gzipped or very large file has a tab but no text editor.
  const input = tabGroups.activeTabGroup.activeTab?.input;
  if (input instanceof vscode.TabInputText && formatOfName(input.uri.path)) return input.uri;
  const visible = visibleTextEditors.filter(isModel).map(({ document }) => document.uri);
  return visible.find((uri) => uri.toString() === runs.current?.uri.toString()) ?? visible[0];
}

function readOptions(uri: vscode.Uri): SolveOptions | undefined {
  const settings = vscode.workspace.getConfiguration('benders', uri);
  try {
    return resolveOptions(
      Object.fromEntries(OPTION_NAMES.map((name) => [name, settings.get(name)])),
    );
  } catch (error) {
    if (!(error instanceof InvalidOptionError)) throw error;
    const setting = `benders.${error.option}`;
    void vscode.window
      .showErrorMessage(`The setting ${setting} must be ${error.requirement}.`, 'Open Setting')
      .then((choice) => {
        if (choice) void vscode.commands.executeCommand('workbench.action.openSettings', setting);
      });
    return undefined;
  }
}

/** Solving the same file again simply starts over. Another file's run may be hours of work. */
async function mayReplaceRun(runs: Runs, uri: vscode.Uri): Promise<boolean> {
  const other = runs.isRunning ? runs.current?.uri : undefined;
  if (other === undefined || other.toString() === uri.toString()) return true;
  const question = `${posix.basename(other.path)} is still being solved.`;
  return (
    (await vscode.window.showWarningMessage(question, { modal: true }, 'Stop It and Solve')) !==
    undefined
  );
}

/** The text in the editor, saved or not; the file's bytes where no editor holds it. */
async function loadSource(uri: vscode.Uri): Promise<ModelSource | undefined> {
  const name = posix.basename(uri.path);
  const document = vscode.workspace.textDocuments.find(
    (open) => open.uri.toString() === uri.toString(),
  );
  if (document !== undefined && !isGzipped(uri)) {
    return {
      name,
      content: document.getText(),
      format: formatOfDocument(document.languageId, name),
    };
  }
  try {
    return { name, content: await vscode.workspace.fs.readFile(uri) };
  } catch (error) {
    void vscode.window.showErrorMessage(
      asPlainText(`Cannot read ${name}: ${(error as Error).message}`),
    );
    return undefined;
  }
}

async function explainRefusal(
  uri: vscode.Uri,
  { message, diagnostics }: RefusedEvent,
): Promise<void> {
  const first = diagnostics.at(0);
  void vscode.window.showErrorMessage(
    asPlainText(first ? `${message} Line ${first.line}: ${first.message}` : message),
  );
  if (first === undefined || isGzipped(uri)) return;
  const selection = new vscode.Range(
    first.line - 1,
    first.column - 1,
    first.endLine - 1,
    first.endColumn - 1,
  );
  const shown = vscode.window.visibleTextEditors.find(
    ({ document }) => document.uri.toString() === uri.toString(),
  );
  // Unlike `showTextDocument`, this also opens files that are too large to be given to extensions.
  await vscode.commands.executeCommand('vscode.open', uri, {
    selection,
    viewColumn: shown?.viewColumn,
  });
}

function isGzipped(uri: vscode.Uri): boolean {
  return /\.gz$/i.test(uri.path);
}

/** Notifications turn `[text](target)` into a link, and a name in a model could be written so. */
function asPlainText(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}
