import type * as vscode from 'vscode';
import type { FinishedEvent, RunEvent } from '../../../core/run/events';
import { RunSummary } from '../../../core/run/summary';

/** One solve: running, finished, or read from a file. */
export class Run {
  /** Up to date with the batches that the views have been told of. */
  readonly summary = new RunSummary();
  readonly events: RunEvent[] = [];
  isLive = false;

  constructor(
    /** Also names its file in the store. For a run that was opened from elsewhere, the address of that file. */
    readonly id: string,
    /** The file that was solved, if it can be found. It follows a renaming. */
    public uri: vscode.Uri | undefined,
    events: readonly RunEvent[] = [],
  ) {
    this.add(events);
  }

  get result(): FinishedEvent | undefined {
    return this.summary.final?.type === 'finished' ? this.summary.final : undefined;
  }

  add(events: readonly RunEvent[]): void {
    for (const event of events) {
      this.summary.add(event);
      this.events.push(event);
    }
  }
}

export interface RunUpdate {
  readonly run: Run;
  readonly events: readonly RunEvent[];
}
