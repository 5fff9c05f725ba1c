import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Start } from '../../../core/engine/plan/start';
import { decodeText } from '../../../core/formats/decode-text';
import type { Remedy } from '../../../core/run/diagnosis';
import type { FinalEvent } from '../../../core/run/events';
import {
  InvalidOptionError,
  type Method,
  OPTION_NAMES,
  resolveOptions,
  type SolveOptions,
} from '../../../core/run/options';
import { readStart } from '../../../core/run/read-start';
import { SUGGESTION_LABELS } from '../../../core/run/wording';
import { loadChosenProject } from '../load-project';
import { showError, showInformation } from '../messages';
import { explainRefusal } from '../reveal';
import type { Run, RunUpdate } from './run';
import type { RunActions } from './run-actions';
import type { Runs } from './runs';

const USUAL_SAMPLE = 1000;

/** "Solve with Benders", with the options of the settings unless others are given. */
export async function solveCommand(
  runs: Runs,
  target: vscode.Uri,
  overrides: Partial<SolveOptions> = {},
  given?: () => Start | undefined,
): Promise<FinalEvent | undefined> {
  const options = readOptions(target);
  const loaded = options && (await loadChosenProject(target));
  if (options === undefined || loaded === undefined) return undefined;
  const { uri, source } = loaded;
  const chosen = { ...options, ...overrides };
  // The other methods are there to be studied and compared, so they start from nothing.
  const mayBeWarm =
    (chosen.method === 'auto' || chosen.method === 'tree') &&
    vscode.workspace.getConfiguration('benders', uri).get('warmStart') !== false;
  const findStart = given ?? (() => (mayBeWarm ? runs.starts.afterEdit(uri) : undefined));
  return reportTrouble(runs, await runs.solve(uri, source, chosen, { findStart }));
}

/** Goes on from a run's best solution, with its method and sample, under the limits that are now set. */
export function continueCommand(
  runs: Runs,
  run: Run,
  uri: vscode.Uri,
  overrides: Partial<SolveOptions> = {},
): Promise<FinalEvent | undefined> {
  const { method = 'auto', duals = false } = run.summary.started?.options ?? {};
  return solveCommand(runs, uri, { ...sampleOf(run), method, duals, ...overrides }, () =>
    runs.starts.goingOn(run),
  );
}

/** `given` is a saved run or a `.sol` file. */
export async function solveFromCommand(
  runs: Runs,
  uri: vscode.Uri,
  given: unknown,
): Promise<FinalEvent | undefined> {
  const choose = async (): Promise<vscode.Uri | undefined> =>
    (
      await vscode.window.showOpenDialog({
        title: 'Start from',
        filters: { 'Solutions and runs': ['sol', 'jsonl', 'gz'] },
      })
    )?.[0];
  const file = given instanceof vscode.Uri ? given : await choose();
  if (file === undefined) return undefined;
  const name = posix.basename(file.path);
  let start: Start;
  try {
    start = await readStart(name, decodeText(await vscode.workspace.fs.readFile(file)));
  } catch (error) {
    return void showError(`Cannot read ${name}: ${(error as Error).message}`);
  }
  return solveCommand(runs, uri, {}, () => start);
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

/** Runs the methods in turn on one snapshot of the text, each under the same limit. Stopping one ends the comparison. */
export async function compareCommand(
  runs: Runs,
  uri: vscode.Uri,
  methods: readonly Method[],
  overrides: Partial<SolveOptions>,
  onStart: (run: Run, earlier: Run[]) => void,
): Promise<(FinalEvent | undefined)[]> {
  const options = readOptions(uri);
  const loaded = options && (await loadChosenProject(uri));
  const done: Run[] = [];
  for (const method of methods) {
    if (options === undefined || loaded === undefined) break;
    const run = await runs.solve(
      loaded.uri,
      loaded.source,
      { ...options, ...overrides, method },
      {
        onStart: (next) => onStart(next, [...done]),
      },
    );
    done.push(run);
    await reportTrouble(runs, run);
    if (run.result === undefined || run.result.status === 'cancelled') break;
  }
  return done.map(({ summary }) => summary.final);
}

/** Takes a run's remedy, and solves again where that makes sense. A setting is changed for the workspace. */
export async function applyRemedy(
  runs: Runs,
  run: Run,
  uri: vscode.Uri,
  remedy: Remedy,
): Promise<unknown> {
  if ('suggestion' in remedy) return takeSuggestion(runs, run, uri, remedy.suggestion);
  const settings = vscode.workspace.getConfiguration('benders', uri);
  const { workspaceFolderValue } = settings.inspect(remedy.option) ?? {};
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const isInFolder =
    workspaceFolderValue !== undefined && vscode.workspace.workspaceFile !== undefined;
  await settings.update(
    remedy.option,
    remedy.value,
    isInFolder ? WorkspaceFolder : vscode.workspace.workspaceFolders ? Workspace : Global,
  );
  return solveCommand(runs, uri, sampleOf(run));
}

/** What follows from a run must be of the same sample, or of none, whatever the settings now say. Otherwise it would be of another model. */
export function sampleOf({ summary }: Run): Partial<SolveOptions> {
  const { model } = summary;
  if (model === undefined) return {};
  return model.sample ? { sample: model.sample.size, seed: model.sample.seed } : { sample: null };
}

export function takeSuggestion(
  runs: Runs,
  run: Run,
  uri: vscode.Uri,
  suggestion: keyof typeof SUGGESTION_LABELS,
): Thenable<unknown> {
  if (suggestion === 'sample') return solveSampleCommand(runs, uri);
  return suggestion === 'solve-directly'
    ? solveCommand(runs, uri, { ...sampleOf(run), method: 'direct' })
    : vscode.commands.executeCommand('benders.suggestDecomposition', uri);
}

/** Shows the engine's advice that a run would do better undecomposed, with a button that takes it. */
export async function offerDirectSolve(
  runs: Runs,
  actions: RunActions,
  { run, events }: RunUpdate,
): Promise<void> {
  const advice = events.find(
    (event) => event.type === 'notice' && event.suggestion === 'solve-directly',
  );
  if (advice?.type !== 'notice') return;
  if (await showInformation(advice.message, SUGGESTION_LABELS['solve-directly']))
    await actions.take(run, 'suggestion', 'Solve the Edited Text', (uri) =>
      takeSuggestion(runs, run, uri, 'solve-directly'),
    );
}

async function reportTrouble(
  runs: Runs,
  { uri, summary: { final } }: Run,
): Promise<FinalEvent | undefined> {
  if (final === undefined || uri === undefined) return final;
  if (final.type === 'finished') {
    if (final.status === 'failed') void showError(`The solve failed. ${final.reason}`);
  } else if (final.suggestion === 'sample') {
    void showError(final.message, SUGGESTION_LABELS.sample).then((choice) =>
      choice ? solveSampleCommand(runs, uri) : undefined,
    );
  } else {
    await explainRefusal(uri, final.message, final.diagnostics);
  }
  return final;
}

export function readOptions(uri: vscode.Uri): SolveOptions | undefined {
  const settings = vscode.workspace.getConfiguration('benders', uri);
  try {
    return resolveOptions(
      Object.fromEntries(OPTION_NAMES.map((name) => [name, settings.get(name)])),
    );
  } catch (error) {
    if (!(error instanceof InvalidOptionError)) throw error;
    const setting = `benders.${error.option}`;
    void showError(`The setting ${setting} must be ${error.requirement}.`, 'Open Setting').then(
      (choice) => {
        if (choice) void vscode.commands.executeCommand('workbench.action.openSettings', setting);
      },
    );
    return undefined;
  }
}
