import * as vscode from 'vscode';
import { describeSplit } from '../../core/run/format-values';
import type { Server } from './language-client';
import { isSame } from './models';
import type { Runs } from './runs';

const SOURCE_LABELS = {
  stages: 'stages',
  flag: '--master',
  comment: '@master',
  dec: '.dec file',
  ann: '.ann file',
  setting: 'setting',
  integers: 'integers',
} as const;

/** "Solve with Benders" above the first line of a model, and "Stop" while it is being solved. */
export class SolveLensProvider implements vscode.CodeLensProvider {
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.emitter.event;

  constructor(
    private readonly runs: Runs,
    private readonly server: Server,
  ) {
    server.onDidAnalyze(() => this.emitter.fire());
    runs.onDidEmitEvents((events) => {
      if (!runs.isRunning || events[0].type === 'started') this.emitter.fire();
    });
  }

  provideCodeLenses({ uri }: vscode.TextDocument): vscode.CodeLens[] {
    const isBeingSolved = this.runs.isRunning && isSame(uri, this.runs.current?.uri);
    const command: vscode.Command = isBeingSolved
      ? { title: '$(debug-stop) Stop solving', command: 'benders.stop' }
      : { title: '$(play) Solve with Benders', command: 'benders.solve', arguments: [uri] };
    return [command, ...this.describePartition(uri)].map(
      (own) => new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), own),
    );
  }

  private describePartition(uri: vscode.Uri): vscode.Command[] {
    const summary = this.server.summaryOf(uri);
    if (summary === undefined) return [];
    const source =
      summary.isSplit || summary.source !== 'integers' ? ` (${SOURCE_LABELS[summary.source]})` : '';
    const tooltip = `The partition comes from ${summary.sourceTitle}. Click to see the structure.`;
    return [
      {
        title: describeSplit(summary) + source,
        tooltip,
        command: 'benders.showStructure',
        arguments: [uri],
      },
      ...(summary.isSplit
        ? []
        : [
            {
              title: '$(lightbulb) Suggest a decomposition',
              command: 'benders.suggestDecomposition',
              arguments: [uri],
            },
          ]),
    ];
  }
}
