import { appendFile, mkdir, readdir, readFile, rename, rm, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as vscode from 'vscode';
import { writeWhole } from '../../../core/files/write-whole';
import { eventsAsLines } from '../../../core/run/exports';
import { readCheckpoint, readSavedRun } from '../../../core/run/saved-run';
import { showError } from '../messages';
import { Run, type RunUpdate, withCheckpoint } from './run';
import { entryOf, type RunEntry } from './run-entry';

/** A run's files: its events, its best solution until it has an end, and its entry, listed or deleted. */
const ENDINGS = ['jsonl', 'checkpoint', 'json', 'deleted'] as const;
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
    const saved = await readFile(this.pathOf(id, 'checkpoint'), 'utf8').catch(() => '');
    const hasEnd = events.at(-1)?.type === 'finished';
    const run = new Run(
      id,
      entry.uri === undefined ? undefined : vscode.Uri.parse(entry.uri),
      hasEnd ? events : withCheckpoint(events, readCheckpoint(saved)),
    );
    // After a reload, the window before may have ended the run only once this one had read the entries.
    if (hasEnd && entry.result === undefined) this.saveEntry(entryOf(run) ?? entry);
    return run;
  }

  /** A run is stored once its model has been read. One that was refused is not worth a place. */
  append({ run, events }: RunUpdate): void {
    const entry = entryOf(run);
    if (entry === undefined) return;
    const isNew = !this.live.has(run.id);
    const lines = eventsAsLines(isNew ? run.events : events);
    if (run.isLive) this.live.set(run.id, run);
    else this.live.delete(run.id);
    this.enqueue(async () => {
      if (isNew) await mkdir(this.folder, { recursive: true });
      await appendFile(this.pathOf(run.id, 'jsonl'), lines);
    });
    if (isNew || !run.isLive) this.saveEntry(entry);
  }

  /** So that the best solution outlives a crash of the editor. */
  saveCheckpoint({ id, checkpoint }: Run): void {
    if (checkpoint === undefined || !this.live.has(id)) return;
    this.enqueue(() => writeWhole(this.pathOf(id, 'checkpoint'), JSON.stringify(checkpoint)));
  }

  /** Takes runs off the list, and gives their entries. Their files stay until `erase`, so that `restore` can bring them back. */
  async remove(ids: readonly string[]): Promise<RunEntry[]> {
    const removed = (await this.list()).filter(({ id }) => ids.includes(id) && !this.live.has(id));
    this.enqueue(async () => {
      for (const { id } of removed) {
        await rename(this.pathOf(id, 'json'), this.pathOf(id, 'deleted')).catch(ignoreIfGone);
        this.entries.delete(id);
      }
      this.emitter.fire();
    });
    await this.queue;
    return removed;
  }

  restore(entries: readonly RunEntry[]): void {
    this.enqueue(async () => {
      for (const entry of entries) {
        await rename(this.pathOf(entry.id, 'deleted'), this.pathOf(entry.id, 'json'));
        this.entries.set(entry.id, entry);
      }
      this.emitter.fire();
    });
  }

  erase(entries: readonly RunEntry[]): void {
    for (const { id } of entries) this.enqueue(() => this.eraseFiles(id));
  }

  /** Resolves when all that has been appended is on disk. */
  async flush(): Promise<void> {
    await this.queue;
  }

  private saveEntry(entry: RunEntry): void {
    this.enqueue(async () => {
      this.entries.set(entry.id, entry);
      await writeWhole(this.pathOf(entry.id, 'json'), JSON.stringify(entry));
      if (entry.result) {
        await rm(this.pathOf(entry.id, 'checkpoint'), { force: true });
        await this.prune();
      }
      this.emitter.fire();
    });
  }

  /** The oldest go first. The newest stays, however large. */
  private async prune(): Promise<void> {
    let bytes = 0;
    for (const [rank, id] of [...this.entries.keys()].sort().reverse().entries()) {
      for (const ending of ['jsonl', 'checkpoint'] as const)
        bytes += await stat(this.pathOf(id, ending)).then(
          ({ size }) => size,
          () => 0,
        );
      if (rank > 0 && (rank >= MOST_RUNS || bytes > MOST_BYTES) && !this.live.has(id))
        await this.eraseFiles(id);
    }
  }

  private async eraseFiles(id: string): Promise<void> {
    this.entries.delete(id);
    for (const ending of ENDINGS) await rm(this.pathOf(id, ending), { force: true });
  }

  private async readEntries(): Promise<void> {
    for (const name of await readdir(this.folder).catch(() => [])) {
      // The window in which it could be brought back has gone.
      if (name.endsWith('.deleted'))
        await this.eraseFiles(basename(name, '.deleted')).catch(() => {});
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

  private pathOf(id: string, ending: (typeof ENDINGS)[number]): string {
    return join(this.folder, `${id}.${ending}`);
  }
}

function ignoreIfGone(error: NodeJS.ErrnoException): void {
  if (error.code !== 'ENOENT') throw error;
}
