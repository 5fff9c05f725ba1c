import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { FinalEvent, RunEvent } from '../../core/run/events';
import {
  InvalidOptionError,
  OPTION_NAMES,
  resolveOptions,
  type SolveOptions,
} from '../../core/run/options';
import { showError, showInformation } from './messages';
import { isSame, loadProject } from './models';
import { explainRefusal } from './reveal';
import type { Runs } from './runs';

const USUAL_SAMPLE = 1000;

/** "Solve with Benders", with the options of the settings unless others are given. */
export async function solveCommand(
  runs: Runs,
  uri: vscode.Uri,
  overrides: Partial<SolveOptions> = {},
): Promise<FinalEvent | undefined> {
  const options = readOptions(uri);
  if (options === undefined || !(await mayReplaceRun(runs, uri))) return undefined;
  const source = await loadProject(uri);
  if (source === undefined) return undefined;

  const final = await runs.start(uri, source, { ...options, ...overrides });
  if (final.type === 'refused' && final.suggestion === 'sample') {
    void showError(final.message, 'Solve a Sample').then((choice) =>
      choice ? solveSampleCommand(runs, uri) : undefined,
    );
  } else if (final.type === 'refused') await explainRefusal(uri, final.message, final.diagnostics);
  else if (final.status === 'failed') void showError(`The solve failed. ${final.reason}`);
  return final;
}

export async function solveSampleCommand(
  runs: Runs,
  uri: vscode.Uri,
): Promise<FinalEvent | undefined> {
  const typed = await vscode.window.showInputBox({
    title: 'Solve a sample of the scenarios',
    prompt: 'How many to draw. The setting benders.seed decides which.',
    value: String(USUAL_SAMPLE),
    ignoreFocusOut: true,
    validateInput: (text) =>
      /^[1-9]\d{0,8}$/.test(text.trim()) ? undefined : 'Write a whole number, 1 or more.',
  });
  return typed === undefined ? undefined : solveCommand(runs, uri, { sample: Number(typed) });
}

/** Shows the engine's advice that a run would do better undecomposed, with a button that takes it. */
export async function offerDirectSolve(runs: Runs, events: readonly RunEvent[]): Promise<void> {
  const uri = runs.current?.uri;
  const advice = events.find(
    (event) => event.type === 'notice' && event.suggestion === 'solve-directly',
  );
  if (uri === undefined || advice?.type !== 'notice') return;
  if (await showInformation(advice.message, 'Solve directly'))
    await solveCommand(runs, uri, { method: 'direct' });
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
  if (other === undefined || isSame(other, uri)) return true;
  const question = `${posix.basename(other.path)} is still being solved.`;
  return (
    (await vscode.window.showWarningMessage(question, { modal: true }, 'Stop It and Solve')) !==
    undefined
  );
}
