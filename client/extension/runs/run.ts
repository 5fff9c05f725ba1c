import type * as vscode from 'vscode';
import { type RunAnswer, savedAnswerOf } from '../../../core/run/checkpoint';
import type { CheckpointEvent, FinishedEvent, RunEvent } from '../../../core/run/events';
import { RunSummary } from '../../../core/run/summary';

/** One solve: running, finished, or read from a file. */
export class Run {
  /** Up to date with the batches that the views have been told of. */
  readonly summary = new RunSummary();
  readonly events: RunEvent[] = [];
  isLive = false;
  /** While it runs: its best solution, whole. Each replaces the last, so it is kept apart from the events. */
  checkpoint: CheckpointEvent | undefined;
  private savedAnswer: RunAnswer | undefined;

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

  get isCutShort(): boolean {
    return !this.isLive && this.summary.final === undefined;
  }

  /** Its result, or what it had saved if it was cut short. Nothing while it runs. */
  get answer(): RunAnswer | undefined {
    return this.isCutShort ? (this.savedAnswer ??= savedAnswerOf(this.events)) : this.result;
  }

  /** All that a file of it holds. */
  get savedEvents(): RunEvent[] {
    return withCheckpoint(this.events, this.checkpoint);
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

/** Puts it where it belongs in time. */
export function withCheckpoint(events: RunEvent[], checkpoint?: CheckpointEvent): RunEvent[] {
  if (checkpoint === undefined) return events;
  const before = events.findLastIndex(
    (event) => !('seconds' in event) || event.seconds <= checkpoint.seconds,
  );
  return events.toSpliced(before + 1, 0, checkpoint);
}
