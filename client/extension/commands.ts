import * as vscode from 'vscode';
import { COMPARED_METHODS, COMPARISON_SECONDS } from '../../core/run/options';
import { convertCommand } from './convert-command';
import { checkCommand } from './disk-checks';
import { showInformation } from './messages';
import { chooseModel } from './models';
import { openExampleCommand } from './open-example';
import {
  exportPartitionCommand,
  openPartCommand,
  savePartitionCommand,
  suggestCommand,
} from './partition-commands';
import { exportRun } from './runs/export-run';
import { clearInline } from './runs/inline-results';
import { loadRun, pickEarlierRun } from './runs/open-run';
import type { OutputLog } from './runs/output-log';
import {
  assess,
  continueRun,
  deleteRuns,
  findPrices,
  openRun,
  type RunViews,
  showConvergence,
  stopCommand,
} from './runs/run-commands';
import { runIdOf } from './runs/run-entry';
import { solveCommand, solveFromCommand, solveSampleCommand } from './runs/solve-command';
import type { StructurePanel } from './structure-panel';

/** The parts of the extension that commands work with. */
export interface Parts extends RunViews {
  readonly context: vscode.ExtensionContext;
  readonly log: OutputLog;
  readonly structure: StructurePanel;
}

type Command = (first: unknown, second: unknown) => unknown;

/** Every command by its id. */
export function commandsFor(parts: Parts): Record<string, Command> {
  const { context, server, runs, store, log, panel, structure } = parts;
  /** Menus pass the model's URI. From the palette it is the one in view. */
  const onModel =
    (run: (uri: vscode.Uri, argument: unknown) => unknown): Command =>
    async (target, argument) => {
      const uri = await chooseModel(target, runs.latestUri);
      return uri && run(uri, argument);
    };

  return {
    'benders.solve': onModel((uri) => solveCommand(runs, uri)),
    'benders.solveDirectly': onModel((uri) => solveCommand(runs, uri, { method: 'direct' })),
    'benders.solveSample': onModel((uri) => solveSampleCommand(runs, uri)),
    'benders.solveFrom': onModel((uri, file) => solveFromCommand(runs, uri, file)),
    'benders.findPrices': onModel((uri) => findPrices(parts, uri)),
    'benders.continueRun': (target) => continueRun(parts, target),
    'benders.assess': onModel((uri) => assess(parts, uri)),
    'benders.compareMethods': onModel((uri) =>
      panel.compare(uri, COMPARED_METHODS, {
        timeLimit:
          vscode.workspace.getConfiguration('benders', uri).get<number | null>('timeLimit') ??
          COMPARISON_SECONDS,
      }),
    ),
    'benders.stop': (target) => stopCommand(runs, target),

    'benders.openExample': (name) => openExampleCommand(context, name),
    'benders.setClusterPassword': () => runs.cluster.askForPassword(),
    'benders.restartServer': () => server.restart(),
    'benders.check': onModel((uri) => checkCommand(server, uri)),
    'benders.convertToLp': onModel((uri) => convertCommand(server, uri, 'lp')),
    'benders.convertToMps': onModel((uri) => convertCommand(server, uri, 'mps')),

    'benders.showStructure': onModel((uri) => structure.show(uri)),
    'benders.suggestDecomposition': onModel(
      async (uri) => (await suggestCommand(server, uri)) && structure.follow(uri),
    ),
    'benders.savePartition': onModel(
      async (uri) => (await savePartitionCommand(server, uri)) && structure.follow(uri),
    ),
    'benders.exportDec': onModel((uri, target) =>
      exportPartitionCommand(server, uri, 'dec', target),
    ),
    'benders.exportAnn': onModel((uri, target) =>
      exportPartitionCommand(server, uri, 'ann', target),
    ),
    'benders.openPart': onModel((uri, part) => openPartCommand(server, uri, part)),

    'benders.showConvergence': (target) => showConvergence(parts, target),
    'benders.showLog': () => log.show(panel.shown),
    'benders.clearResult': onModel((uri) => clearInline(server, uri)),
    'benders.openRun': (target) => openRun(parts, target),
    'benders.overlayRun': async (target) => {
      const run = await (target === undefined && panel.shown
        ? pickEarlierRun(store, [panel.shown])
        : loadRun(store, target));
      if (run) panel.overlay(run);
    },
    'benders.exportRun': (kind, target) =>
      panel.shown
        ? exportRun(panel.shown, (run) => panel.drawChart(run), kind, target)
        : void showInformation('Solve a model, or open a run, first.'),
    'benders.deleteRun': (target) => deleteRuns(parts, [String(runIdOf(target))]),
    'benders.deleteAllRuns': async () => {
      if (
        await vscode.window.showWarningMessage(
          'Delete all saved runs of this workspace?',
          { modal: true },
          'Delete',
        )
      )
        await deleteRuns(
          parts,
          (await store.list()).map(({ id }) => id),
        );
    },
  };
}
