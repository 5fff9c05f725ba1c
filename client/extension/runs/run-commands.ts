import * as vscode from 'vscode';
import { countOf } from '../../../core/formats/counts';
import type { Reply } from '../../../core/run/study';
import { showInformation } from '../messages';
import { activeModel, isSame } from '../models';
import type { ConvergencePanel, PanelParts } from './convergence-panel';
import { showInline } from './inline-results';
import { assessRun } from './model-buttons';
import { loadRun } from './open-run';
import type { Run } from './run';
import { runIdOf } from './run-entry';
import type { Runs } from './runs';
import { describeTime } from './runs-view';
import { continueCommand, solveCommand } from './solve-command';

export interface RunViews extends PanelParts {
  readonly panel: ConvergencePanel;
}

/** The run that is given, or that of the model in view. With neither, all of them. */
export function stopCommand(runs: Runs, target: unknown): Promise<void> {
  const id = runIdOf(target);
  if (id !== undefined) return runs.stop(runs.live.filter((run) => run.id === id));
  const own = runs.liveRunOf(target instanceof vscode.Uri ? target : activeModel(runs.latestUri));
  return runs.stop(own && [own]);
}

/** `target` may be a run, or a model for its latest run. */
export async function showConvergence(parts: RunViews, target: unknown): Promise<void> {
  const { store, panel } = parts;
  const entries = await store.list();
  const id = runIdOf(target);
  const entry = entries.find((candidate) =>
    target instanceof vscode.Uri ? candidate.uri === target.toString() : candidate.id === id,
  );
  const isShown =
    entry === undefined ||
    entry.id === panel.shown?.id ||
    (target instanceof vscode.Uri && isSame(target, panel.shown?.uri));
  if (!isShown) await openRun(parts, entry);
  else if (panel.shown === undefined && entries.length > 0) await openRun(parts, entries[0]);
  panel.show();
}

export async function openRun({ store, panel, server }: RunViews, target: unknown): Promise<void> {
  const run = await loadRun(store, target);
  if (run === undefined) return;
  panel.select(run);
  panel.show();
  await showInline(server, run);
}

/** `target` is as for `loadRun`, but with none it is the run in view. */
export async function continueRun(parts: RunViews, target: unknown): Promise<unknown> {
  const { runs, store, actions, panel } = parts;
  const run = target === undefined && panel.shown ? panel.shown : await loadRun(store, target);
  const instead = 'The edited text is solved from its plan, in a new run.';
  return (
    run && actions.take(run, 'continue', { instead }, (uri) => continueCommand(runs, run, uri))
  );
}

/** From the plan of the run in view, if that is of this file. */
export async function findPrices(parts: RunViews, uri: vscode.Uri): Promise<unknown> {
  const { runs } = parts;
  const run = shownRunOf(parts, uri);
  if (!run?.answer) return solveCommand(runs, uri, { duals: true });
  await isOwnText(parts, run, 'The prices are those of the edited text, in a new run.');
  return continueCommand(runs, run, uri, { duals: true });
}

/** With the sample of the run in view, if that is of this file. */
export async function assess(parts: RunViews, uri: vscode.Uri): Promise<Reply | undefined> {
  const run = shownRunOf(parts, uri);
  if (run === undefined) return parts.studies.assess(uri, {});
  const isOwn = await isOwnText(parts, run, 'The edited text is assessed, in the log alone.');
  return assessRun(parts, run, uri, isOwn);
}

/** They can be brought back for as long as the notification is there. */
export async function deleteRuns({ store }: RunViews, ids: readonly string[]): Promise<void> {
  const entries = await store.remove(ids);
  if (entries.length === 0) return;
  const [{ file, startedAt }] = entries;
  const what =
    entries.length === 1
      ? `the run of ${file} from ${describeTime(startedAt)}`
      : countOf(entries.length, 'run');
  void showInformation(`Deleted ${what}.`, 'Undo').then((choice) =>
    choice ? store.restore(entries) : store.erase(entries),
  );
}

function shownRunOf({ panel: { shown } }: RunViews, uri: vscode.Uri): Run | undefined {
  return shown?.summary.model && isSame(uri, shown.uri) ? shown : undefined;
}

/** A command on a model is about its present text. If that is not the run's, this says so, and what follows. */
async function isOwnText({ actions }: RunViews, run: Run, consequence: string): Promise<boolean> {
  const change = await actions.describeChange(run);
  if (change !== undefined) void showInformation(`${change} ${consequence}`);
  return change === undefined;
}
