import * as vscode from 'vscode';
import type { RunEvent } from '../../core/run/events';
import { SolveLensProvider } from './code-lens';
import { ConvergencePanel } from './convergence-panel';
import { convertCommand } from './convert-command';
import { checkCommand, checkLargeTabs } from './disk-checks';
import { LANGUAGES, Server } from './language-client';
import { OutputLog } from './output-log';
import { Runs } from './runs';
import { offerDirectSolve, solveCommand } from './solve-command';
import { GapStatusBar } from './status-bar';

/** What other extensions get from `activate`. */
export interface BendersApi {
  /** The events of every run, in order and in batches. */
  readonly onDidEmitEvents: vscode.Event<readonly RunEvent[]>;
}

let shutDown: (() => Promise<unknown>) | undefined;

export function activate(context: vscode.ExtensionContext): BendersApi {
  const runs = new Runs(context.asAbsolutePath('dist'));
  const server = new Server(context);
  const log = new OutputLog(runs);
  const panel = new ConvergencePanel(context.extensionUri, runs);
  const commands = {
    'benders.solve': (target?: unknown) => solveCommand(runs, target),
    'benders.solveDirectly': (target?: unknown) => solveCommand(runs, target, 'direct'),
    'benders.stop': () => runs.stop(),
    'benders.showConvergence': () => panel.show(),
    'benders.showLog': () => log.show(),
    'benders.check': (target?: unknown) => checkCommand(server, target),
    'benders.convertToLp': (target?: unknown) => convertCommand(server, target, 'lp'),
    'benders.convertToMps': (target?: unknown) => convertCommand(server, target, 'mps'),
  };
  context.subscriptions.push(
    log,
    panel,
    new GapStatusBar(runs),
    checkLargeTabs(server),
    runs.onDidEmitEvents((events) => offerDirectSolve(runs, events)),
    vscode.languages.registerCodeLensProvider(LANGUAGES, new SolveLensProvider(runs)),
    ...Object.entries(commands).map(([id, run]) => vscode.commands.registerCommand(id, run)),
  );

  shutDown = () => Promise.allSettled([runs.stop(), server.stop()]);
  return { onDidEmitEvents: runs.onDidEmitEvents };
}

export async function deactivate(): Promise<void> {
  await shutDown?.();
}
