import * as vscode from 'vscode';
import { RunLog } from '../../../core/run/log-lines';
import type { RunUpdate } from './run';

interface Lane {
  readonly channel: vscode.OutputChannel;
  log: RunLog;
  runId: string | undefined;
}

/** The "Benders" output channel. Solves that run beside the first get "Benders 2" and so on, so that their lines never mix. */
export class OutputLog implements vscode.Disposable {
  private readonly lanes = new Map<number, Lane>();

  /** Shows the channel that has this run, or else the first. */
  show(runId?: string): void {
    ([...this.lanes.values()].find((lane) => lane.runId === runId) ?? this.lane(0)).channel.show(
      true,
    );
  }

  append({ run, events }: RunUpdate, number: number): void {
    const lane = this.lane(number);
    const separator =
      lane.runId !== undefined && lane.runId !== run.id ? ['', '─'.repeat(80), ''] : [];
    if (lane.runId !== run.id) Object.assign(lane, { runId: run.id, log: new RunLog() });
    const lines = [...separator, ...events.flatMap((event) => lane.log.linesFor(event))];
    if (lines.length > 0) lane.channel.appendLine(lines.join('\n'));
    // A model with errors needs no log.
    if (events.some(({ type }) => type === 'model')) lane.channel.show(true);
  }

  dispose(): void {
    for (const { channel } of this.lanes.values()) channel.dispose();
  }

  private lane(number: number): Lane {
    const lane = this.lanes.get(number) ?? {
      channel: vscode.window.createOutputChannel(
        number === 0 ? 'Benders' : `Benders ${number + 1}`,
        'benders-log',
      ),
      log: new RunLog(),
      runId: undefined,
    };
    this.lanes.set(number, lane);
    return lane;
  }
}
