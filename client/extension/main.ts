import * as vscode from 'vscode';
import type { RunEvent } from '../../core/run/events';
import { SolveLensProvider } from './code-lens';
import { ConvergencePanel } from './convergence-panel';
import { convertCommand } from './convert-command';
import { checkCommand, checkLargeTabs } from './disk-checks';
import { Server, SOLVABLE_LANGUAGES } from './language-client';
import { chooseModel } from './models';
import { OutputLog } from './output-log';
import { exportPartitionCommand, openPartCommand, suggestCommand } from './partition-commands';
import { Runs } from './runs';
import { offerDirectSolve, solveCommand, solveSampleCommand } from './solve-command';
import { GapStatusBar } from './status-bar';
import { StructurePanel } from './structure-panel';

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
  const structure = new StructurePanel(context.extensionUri, server);
  /** These take the model's URI, and find one themselves if they get none. */
  const modelCommands: Record<string, (uri: vscode.Uri, argument: unknown) => unknown> = {
    'benders.solve': (uri) => solveCommand(runs, uri),
    'benders.solveDirectly': (uri) => solveCommand(runs, uri, { method: 'direct' }),
    'benders.solveSample': (uri) => solveSampleCommand(runs, uri),
    'benders.check': (uri) => checkCommand(server, uri),
    'benders.convertToLp': (uri) => convertCommand(server, uri, 'lp'),
    'benders.convertToMps': (uri) => convertCommand(server, uri, 'mps'),
    'benders.showStructure': (uri) => structure.show(uri),
    'benders.suggestDecomposition': async (uri) =>
      (await suggestCommand(server, uri)) && structure.follow(uri),
    'benders.exportDec': (uri, target) => exportPartitionCommand(server, uri, 'dec', target),
    'benders.exportAnn': (uri, target) => exportPartitionCommand(server, uri, 'ann', target),
    'benders.openPart': (uri, part) => openPartCommand(server, uri, part),
  };
  const commands: Record<string, (target: unknown, argument: unknown) => unknown> = {
    'benders.stop': () => runs.stop(),
    'benders.showConvergence': () => panel.show(),
    'benders.showLog': () => log.show(),
  };
  for (const [id, run] of Object.entries(modelCommands)) {
    commands[id] = (target, argument) => {
      const uri = chooseModel(target, runs.current?.uri);
      return uri && run(uri, argument);
    };
  }
  context.subscriptions.push(
    log,
    panel,
    structure,
    new GapStatusBar(runs),
    checkLargeTabs(server),
    runs.onDidEmitEvents((events) => offerDirectSolve(runs, events)),
    vscode.languages.registerCodeLensProvider(
      SOLVABLE_LANGUAGES,
      new SolveLensProvider(runs, server),
    ),
    ...Object.entries(commands).map(([id, run]) => vscode.commands.registerCommand(id, run)),
  );

  shutDown = () => Promise.allSettled([runs.stop(), server.stop()]);
  return { onDidEmitEvents: runs.onDidEmitEvents };
}

export async function deactivate(): Promise<void> {
  await shutDown?.();
}
