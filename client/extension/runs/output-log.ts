import * as vscode from 'vscode';
import { RunLog } from '../../../core/run/log-lines';
import type { Run, RunUpdate } from './run';

/** VS Code keeps copies of a channel's text in the extension host, so past this a new run clears the earlier ones. */
const MOST_KEPT_CHARACTERS = 50_000;

interface Lane {
  readonly channel: vscode.OutputChannel;
  log: RunLog;
  runId: string | undefined;
  characters: number;
}

/** The "Benders" output channel. Solves that run beside the first get "Benders 2" and so on, so that their lines never mix. */
export class OutputLog implements vscode.Disposable {
  private readonly lanes = new Map<number, Lane>();
  /** For a run that no channel ends with: its log is written again from its events. */
  private earlier: vscode.OutputChannel | undefined;

  /** Shows this run's log, and with no run the first channel. */
  show(run?: Run): void {
    if (run === undefined) return this.lane(0).channel.show(true);
    const lane = [...this.lanes.values()].find(({ runId }) => runId === run.id);
    if (lane) return lane.channel.show(true);
    const log = new RunLog();
    const lines = run.events.flatMap((event) => log.linesFor(event));
    if (run.isCutShort) lines.push('', run.answer?.reason ?? '');
    this.earlier ??= vscode.window.createOutputChannel('Benders Earlier Run', 'benders-log');
    this.earlier.replace(`${lines.join('\n')}\n`);
    this.earlier.show(true);
  }

  append({ run, events }: RunUpdate, number: number): void {
    const lane = this.lane(number);
    if (lane.runId !== run.id) this.begin(lane, run.id);
    const text = events
      .flatMap((event) => lane.log.linesFor(event).map((line) => `${line}\n`))
      .join('');
    lane.characters += text.length;
    if (text !== '') lane.channel.append(text);
    // A model with errors needs no log.
    if (events.some(({ type }) => type === 'model')) lane.channel.show(true);
  }

  /** For what belongs to no run. */
  print(lines: readonly string[]): void {
    const lane = this.lane(0);
    const text = `\n${lines.join('\n')}\n`;
    lane.characters += text.length;
    lane.channel.append(text);
    lane.channel.show(true);
  }

  dispose(): void {
    for (const { channel } of this.lanes.values()) channel.dispose();
    this.earlier?.dispose();
  }

  private begin(lane: Lane, runId: string): void {
    if (lane.characters > MOST_KEPT_CHARACTERS) {
      lane.channel.clear();
      lane.characters = 0;
    }
    if (lane.characters > 0) lane.channel.append(`\n${'─'.repeat(80)}\n\n`);
    Object.assign(lane, { runId, log: new RunLog() });
  }

  private lane(number: number): Lane {
    const lane = this.lanes.get(number) ?? {
      channel: vscode.window.createOutputChannel(
        number === 0 ? 'Benders' : `Benders ${number + 1}`,
        'benders-log',
      ),
      log: new RunLog(),
      runId: undefined,
      characters: 0,
    };
    this.lanes.set(number, lane);
    return lane;
  }
}
