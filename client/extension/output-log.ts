import * as vscode from 'vscode';
import type { RunEvent } from '../../core/run/events';
import { RunLog } from '../../core/run/log-lines';
import type { Runs } from './runs';

/** The "Benders" output channel. */
export class OutputLog implements vscode.Disposable {
  private readonly channel = vscode.window.createOutputChannel('Benders', 'benders-log');
  private readonly subscription: vscode.Disposable;
  private log: RunLog | undefined;

  constructor(runs: Runs) {
    this.subscription = runs.onDidEmitEvents((events) => this.append(events));
  }

  show(): void {
    this.channel.show(true);
  }

  dispose(): void {
    this.subscription.dispose();
    this.channel.dispose();
  }

  private append(events: readonly RunEvent[]): void {
    const lines = events.flatMap((event) => {
      const separator = event.type === 'started' && this.log ? ['', '─'.repeat(80), ''] : [];
      if (event.type === 'started' || this.log === undefined) this.log = new RunLog();
      if (event.type === 'model') this.show();
      return [...separator, ...this.log.linesFor(event)];
    });
    if (lines.length > 0) this.channel.appendLine(lines.join('\n'));
  }
}
