import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { FinalEvent, RunEvent } from '../../core/run/events';
import {
  InvalidOptionError,
  type Method,
  OPTION_NAMES,
  resolveOptions,
  type SolveOptions,
} from '../../core/run/options';
import { chooseModel, explainRefusal, isSame, loadSource, showError } from './models';
import type { Runs } from './runs';

/** "Solve with Benders", with the method of the settings unless another is given. */
export async function solveCommand(
  runs: Runs,
  target: unknown,
  method?: Method,
): Promise<FinalEvent | undefined> {
  const uri = chooseModel(target, runs.current?.uri);
  if (uri === undefined) return undefined;
  const options = readOptions(uri);
  if (options === undefined || !(await mayReplaceRun(runs, uri))) return undefined;
  const source = await loadSource(uri);
  if (source === undefined) return undefined;

  const final = await runs.start(uri, source, { ...options, method: method ?? options.method });
  if (final.type === 'refused') await explainRefusal(uri, final.message, final.diagnostics);
  else if (final.status === 'failed') showError(`The solve failed. ${final.reason}`);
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
