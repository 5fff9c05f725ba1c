import * as vscode from 'vscode';
import { isSame } from './models';
import type { Runs } from './runs';

/** "Solve with Benders" above the first line of a model, and "Stop" while it is being solved. */
export class SolveLensProvider implements vscode.CodeLensProvider {
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.emitter.event;

  constructor(private readonly runs: Runs) {
    runs.onDidEmitEvents((events) => {
      if (!runs.isRunning || events[0].type === 'started') this.emitter.fire();
    });
  }

  provideCodeLenses({ uri }: vscode.TextDocument): vscode.CodeLens[] {
    const isBeingSolved = this.runs.isRunning && isSame(uri, this.runs.current?.uri);
    const command: vscode.Command = isBeingSolved
      ? { title: '$(debug-stop) Stop solving', command: 'benders.stop' }
      : { title: '$(play) Solve with Benders', command: 'benders.solve', arguments: [uri] };
    return [new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), command)];
  }
}
