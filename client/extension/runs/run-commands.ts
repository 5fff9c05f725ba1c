import * as vscode from 'vscode';
import type { Server } from '../language-client';
import { activeModel, isSame } from '../models';
import type { ConvergencePanel } from './convergence-panel';
import { showInline } from './inline-results';
import { loadRun } from './open-run';
import { runIdOf } from './run-entry';
import type { RunStore } from './run-store';
import type { Runs } from './runs';

export interface RunViews {
  readonly server: Server;
  readonly store: RunStore;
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
