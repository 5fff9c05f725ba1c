import * as vscode from 'vscode';
import type { RunEvent } from '../../core/run/events';
import { ClusterSettings } from './cluster';
import { ModelLensProvider } from './code-lens';
import { commandsFor } from './commands';
import { checkLargeTabs } from './disk-checks';
import { Server, SOLVABLE_LANGUAGES } from './language-client';
import { correctLanguages } from './languages';
import { ConvergencePanel } from './runs/convergence-panel';
import { showInline } from './runs/inline-results';
import { OutputLog } from './runs/output-log';
import { pacedUpdates } from './runs/paced-updates';
import { RunActions } from './runs/run-actions';
import { RunStore } from './runs/run-store';
import { Runs } from './runs/runs';
import { RunsView } from './runs/runs-view';
import { offerDirectSolve } from './runs/solve-command';
import { GapStatusBar } from './runs/status-bar';
import { Studies } from './runs/studies';
import { StructurePanel } from './structure-panel';

/** What other extensions get from `activate`. */
export interface BendersApi {
  /** The events of every run, in order and in batches. A batch is of one run. */
  readonly onDidEmitEvents: vscode.Event<readonly RunEvent[]>;
  /** The same batches with their run, for telling apart solves that go on at once. */
  readonly onDidUpdateRun: vscode.Event<{
    readonly id: string;
    readonly uri: vscode.Uri | undefined;
    readonly events: readonly RunEvent[];
  }>;
}

let shutDown: (() => Promise<unknown>) | undefined;

export function activate(context: vscode.ExtensionContext): BendersApi {
  const server = new Server(context);
  const runs = new Runs(context.asAbsolutePath('dist'), new ClusterSettings(context.secrets));
  const store = new RunStore(
    vscode.Uri.joinPath(context.storageUri ?? context.globalStorageUri, 'runs').fsPath,
  );
  const log = new OutputLog();
  const statusBar = new GapStatusBar();
  const studies = new Studies(runs.runtimeDirectory, log);
  const actions = new RunActions(runs, server);
  const parts = { runs, store, server, studies, actions };
  const panel = new ConvergencePanel(context.extensionUri, parts);
  const structure = new StructurePanel(context.extensionUri, server);
  const commands = commandsFor({ ...parts, context, log, panel, structure });

  // The editor disposes of the subscriptions as deactivation begins, and the store must still hear how the runs end.
  runs.onDidUpdate((update) => store.append(update));
  runs.onDidCheckpoint((run) => store.saveCheckpoint(run));

  context.subscriptions.push(
    log,
    statusBar,
    studies,
    actions,
    panel,
    structure,
    correctLanguages(),
    checkLargeTabs(server),
    runs.onDidUpdate(
      pacedUpdates(
        (update) => {
          log.append(update, update.lane);
          statusBar.update(update.run, update.lane);
        },
        // It changes nothing, but the window must answer it.
        () =>
          vscode.commands.executeCommand('setContext', 'benders.isRunning', runs.live.length > 0),
      ),
    ),
    runs.onDidUpdate((update) => {
      panel.update(update);
      void offerDirectSolve(runs, actions, update);
      void showInline(server, update.run);
    }),
    server.onDidStart(() => panel.shown && showInline(server, panel.shown)),
    server.onDidAnalyze((uri) => panel.noteChangeOf(uri)),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => panel.noteChangeOf(uri)),
    vscode.workspace.onDidRenameFiles((event) => runs.followRenaming(event)),
    vscode.window.registerTreeDataProvider('benders.runs', new RunsView(store)),
    vscode.languages.registerCodeLensProvider(
      SOLVABLE_LANGUAGES,
      new ModelLensProvider(runs, server),
    ),
    ...Object.entries(commands).map(([id, run]) => vscode.commands.registerCommand(id, run)),
  );

  shutDown = () => Promise.allSettled([runs.shutDown().then(() => store.flush()), server.stop()]);
  return {
    onDidEmitEvents: (listener, self, disposables) =>
      runs.onDidUpdate(({ events }) => void listener.call(self, events), undefined, disposables),
    onDidUpdateRun: (listener, self, disposables) =>
      runs.onDidUpdate(
        ({ run: { id, uri }, events }) => void listener.call(self, { id, uri, events }),
        undefined,
        disposables,
      ),
  };
}

export async function deactivate(): Promise<void> {
  await shutDown?.();
}
