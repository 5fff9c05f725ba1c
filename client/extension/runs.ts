import * as vscode from 'vscode';
import { type RunningSolve, startSolve } from '../../core/engine/threads/start-solve';
import type { ProjectSource } from '../../core/project/gather';
import type { FinalEvent, RunEvent } from '../../core/run/events';
import type { SolveOptions } from '../../core/run/options';
import { RunSummary } from '../../core/run/summary';

/** A fast solve makes thousands of events a second; the views hear of them ten times a second. */
const BATCH_MILLISECONDS = 100;

export interface Run {
  readonly uri: vscode.Uri;
  /** Up to date with the batches that have been sent. */
  readonly summary: RunSummary;
  readonly events: RunEvent[];
}

/** Runs one solve at a time, and passes its events to the views. */
export class Runs {
  /** The latest run, whether it has ended or not. */
  current: Run | undefined;
  private running: RunningSolve | undefined;
  private readonly emitter = new vscode.EventEmitter<readonly RunEvent[]>();
  readonly onDidEmitEvents = this.emitter.event;

  constructor(private readonly runtimeDirectory: string) {}

  get isRunning(): boolean {
    return this.current !== undefined && this.current.summary.final === undefined;
  }

  /** Stops the run in progress, if there is one. */
  async start(uri: vscode.Uri, source: ProjectSource, options: SolveOptions): Promise<FinalEvent> {
    while (this.isRunning) await this.stop();
    const run: Run = { uri, summary: new RunSummary(), events: [] };
    this.current = run;

    let batch: RunEvent[] = [];
    const flush = (): void => {
      const events = batch;
      if (events.length === 0) return;
      batch = [];
      for (const event of events) {
        run.summary.add(event);
        run.events.push(event);
      }
      if (events[0].type === 'started' || !this.isRunning) {
        void vscode.commands.executeCommand('setContext', 'benders.isRunning', this.isRunning);
      }
      this.emitter.fire(events);
    };
    const timer = setInterval(flush, BATCH_MILLISECONDS);
    this.running = startSolve(
      { source, options, runtimeDirectory: this.runtimeDirectory },
      (event) => {
        batch.push(event);
        if (event.type !== 'iteration' && event.type !== 'bounds') flush();
      },
    );
    return this.running.finished.finally(() => clearInterval(timer));
  }

  async stop(): Promise<void> {
    this.running?.stop();
    await this.running?.finished;
  }
}
