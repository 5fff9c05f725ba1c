import { appendFile, mkdir, readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { writeWhole } from '../../../core/files/write-whole';
import type { SolveResult } from '../../../core/run/events';
import type { Method } from '../../../core/run/options';
import { eventsAsLines } from '../../../core/run/exports';
import { readSavedRun } from '../../../core/run/saved-run';
import { showError } from '../messages';
import { Run, type RunUpdate } from './run';

/** What the runs view shows of a run. It is kept in a small file beside the events, which may be large. */
export interface RunEntry {
  readonly id: string;
  readonly file: string;
  readonly uri: string | undefined;
  readonly startedAt: string;
  readonly method: Method;
  readonly modelHash: string;
  /** Absent while it runs, and if it was cut short. */
  readonly result?: Pick<SolveResult, 'status' | 'sample' | 'objective' | 'gap' | 'seconds'> &
    Partial<Pick<SolveResult, 'unconfirmed' | 'method' | 'finishedBy'>>;
}

const MOST_RUNS = 50;
const MOST_BYTES = 200 * 2 ** 20;

/** The recent runs of the workspace, on disk. Each is appended to as it goes. */
export class RunStore {
  private readonly entries = new Map<string, RunEntry>();
  private readonly live = new Map<string, Run>();
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly onDidChange = this.emitter.event;
  /** All work on the disk goes through here, in order. */
  private queue: Promise<unknown>;
  private hasComplained = false;

  constructor(private readonly folder: string) {
    this.queue = this.readEntries();
  }

  /** The newest first. */
  async list(): Promise<RunEntry[]> {
    await this.queue;
    return [...this.entries.values()].sort((left, right) => right.id.localeCompare(left.id));
  }

  isLive(id: string): boolean {
    return this.live.has(id);
  }

  /** Throws if its file is gone or damaged. */
  async load(id: string): Promise<Run> {
    const live = this.live.get(id);
    if (live) return live;
    const entry = (await this.list()).find((candidate) => candidate.id === id);
    if (entry === undefined) throw new Error('it is no longer kept.');
    const events = await readSavedRun(await readFile(this.pathOf(id, 'jsonl'), 'utf8'));
    return new Run(id, entry.uri === undefined ? undefined : vscode.Uri.parse(entry.uri), events);
  }

  /** A run is stored once its model has been read. One that was refused is not worth a place. */
  append({ run, events }: RunUpdate): void {
    const { started, model, method } = run.summary;
    if (started === undefined || model === undefined) return;
    const isNew = !this.live.has(run.id);
    const lines = eventsAsLines(isNew ? run.events : events);
    if (run.isLive) this.live.set(run.id, run);
    else this.live.delete(run.id);
    this.enqueue(async () => {
      if (isNew) await mkdir(this.folder, { recursive: true });
      await appendFile(this.pathOf(run.id, 'jsonl'), lines);
    });
    if (!isNew && run.isLive) return;

    const {
      status,
      unconfirmed,
      finishedBy,
      sample = null,
      objective = null,
      gap = null,
      seconds = 0,
    } = run.result ?? {};
    const entry: RunEntry = {
      id: run.id,
      file: started.file,
      uri: run.uri?.toString(),
      startedAt: started.startedAt,
      method,
      modelHash: model.modelHash,
      result: status && {
        status,
        unconfirmed,
        method,
        finishedBy,
        sample,
        objective,
        gap,
        seconds,
      },
    };
    this.enqueue(async () => {
      this.entries.set(run.id, entry);
      await writeWhole(this.pathOf(run.id, 'json'), JSON.stringify(entry));
      if (entry.result) await this.prune();
      this.emitter.fire();
    });
  }

  remove(ids: readonly string[]): void {
    this.enqueue(async () => {
      for (const id of ids) if (this.entries.has(id) && !this.live.has(id)) await this.erase(id);
      this.emitter.fire();
    });
  }

  /** Resolves when all that has been appended is on disk. */
  async flush(): Promise<void> {
    await this.queue;
  }

  /** The oldest go first. The newest stays, however large. */
  private async prune(): Promise<void> {
    let bytes = 0;
    for (const [rank, id] of [...this.entries.keys()].sort().reverse().entries()) {
      bytes += await stat(this.pathOf(id, 'jsonl')).then(
        ({ size }) => size,
        () => 0,
      );
      if (rank > 0 && (rank >= MOST_RUNS || bytes > MOST_BYTES) && !this.live.has(id))
        await this.erase(id);
    }
  }

  private async erase(id: string): Promise<void> {
    this.entries.delete(id);
    for (const ending of ['jsonl', 'json'] as const)
      await rm(this.pathOf(id, ending), { force: true });
  }

  private async readEntries(): Promise<void> {
    for (const name of await readdir(this.folder).catch(() => [])) {
      if (!name.endsWith('.json')) continue;
      const entry = await readFile(join(this.folder, name), 'utf8')
        .then((text) => JSON.parse(text) as RunEntry | null)
        .catch(() => null);
      if (entry && `${entry.id}.json` === name) this.entries.set(entry.id, entry);
    }
  }

  private enqueue(work: () => Promise<unknown>): void {
    this.queue = this.queue.then(work).catch((error: Error) => {
      if (!this.hasComplained)
        void showError(`Runs cannot be saved, so they will not survive a reload. ${error.message}`);
      this.hasComplained = true;
    });
  }

  private pathOf(id: string, ending: 'jsonl' | 'json'): string {
    return join(this.folder, `${id}.${ending}`);
  }
}

/** A command of the runs view is given an entry. From elsewhere it may be given anything. */
export function runIdOf(target: unknown): string | undefined {
  return (target as Partial<RunEntry> | undefined)?.id;
}
