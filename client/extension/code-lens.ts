import * as vscode from 'vscode';
import { describeSplit } from '../../core/run/wording';
import type { Server } from './language-client';
import type { Runs } from './runs/runs';

const SOURCE_LABELS = {
  stages: 'stages',
  flag: '--master',
  comment: '@master',
  dec: '.dec file',
  ann: '.ann file',
  setting: 'setting',
  integers: 'integers',
  found: 'found',
  suffix: 'suffix',
  xpansion: 'Xpansion study',
} as const;

/** Above the first line of a model: solving or stopping, how it is split, and its last result. */
export class ModelLensProvider implements vscode.CodeLensProvider {
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.emitter.event;

  constructor(
    private readonly runs: Runs,
    private readonly server: Server,
  ) {
    server.onDidAnalyze(() => this.emitter.fire());
    runs.onDidUpdate(({ run, events }) => {
      if (!run.isLive || events[0].type === 'started') this.emitter.fire();
    });
  }

  provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
    const { uri } = document;
    const commands = [
      this.runs.liveRunOf(uri)
        ? { title: '$(debug-stop) Stop solving', command: 'benders.stop' }
        : { title: '$(play) Solve with Benders', command: 'benders.solve' },
      ...this.describeResult(document),
      ...this.describePartition(uri),
    ];
    return commands.map(
      (command) =>
        new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), { ...command, arguments: [uri] }),
    );
  }

  private describePartition(uri: vscode.Uri): vscode.Command[] {
    const { summary, isSearching } = this.server.analysisOf(uri) ?? {};
    if (!summary) return [];
    if (isSearching && !summary.isSplit)
      return [{ title: '$(sync~spin) Looking for blocks', command: 'benders.showStructure' }];
    const source =
      summary.isSplit || summary.source !== 'integers' ? ` (${SOURCE_LABELS[summary.source]})` : '';
    const tooltip = `The partition comes from ${summary.sourceTitle}${summary.shape ? `; ${summary.shape.names}` : ''}. Click to see the structure.`;
    return [
      { title: describeSplit(summary) + source, tooltip, command: 'benders.showStructure' },
      ...(summary.source === 'found'
        ? [{ title: '$(save) Save this partition', command: 'benders.savePartition' }]
        : []),
      ...(summary.isSplit
        ? []
        : [
            {
              title: '$(lightbulb) Suggest a decomposition',
              command: 'benders.suggestDecomposition',
            },
          ]),
    ];
  }

  private describeResult({ uri, version }: vscode.TextDocument): vscode.Command[] {
    const analysis = this.server.analysisOf(uri);
    if (!analysis?.result) return [];
    // A large text takes a while to read, and the result is in doubt from the first keystroke.
    const isStale = analysis.result.isStale || analysis.version !== version;
    return [
      {
        title: `Last run${isStale ? ' (stale)' : ''}: ${analysis.result.label}`,
        command: 'benders.showConvergence',
      },
    ];
  }
}
