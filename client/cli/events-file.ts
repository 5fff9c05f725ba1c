import { closeSync, fsyncSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { realpath, rm, stat } from 'node:fs/promises';
import { causeOf } from '../../core/files/disk';
import { draftOf, isSameFile, UnwritableFileError } from '../../core/files/write-whole';
import type { RunEvent } from '../../core/run/events';
import { eventsAsLines } from '../../core/run/exports';
import { type EarlierRun, Finding, findingOf, setAside } from './earlier-run';
import { outputAt, stderr } from './output';
import { saveElsewhere } from './save-result';

/** Enough for a saved run to be opened and started from. */
const ESSENTIAL: readonly RunEvent['type'][] = ['started', 'model', 'decomposition', 'finished'];

/** Where `--events` goes. */
export interface EventsTarget {
  append(event: RunEvent): void;
  /** Returns false, having said why, if not all was written. */
  close(): Promise<boolean>;
}

/**
 * The run never costs an earlier result. The file that it starts from stays as it is until the run has a solution.
 * Any other is written from the first event on, for programs that follow it, and an earlier result goes to a copy.
 */
export async function openEvents(path: string, start: string | undefined): Promise<EventsTarget> {
  const output = outputAt(path);
  if (output)
    return { append: (event) => output.write(eventsAsLines([event])), close: async () => true };
  const found = await stat(path).catch(() => undefined);
  if (start === undefined || !found?.isFile() || !(await isSameFile(path, start)))
    return new EventsFile(path, { earlier: await setAside(path) });
  const target = await realpath(path);
  return new EventsFile(path, { draft: { path: draftOf(target), target, mode: found.mode } });
}

interface Draft {
  readonly path: string;
  readonly target: string;
  readonly mode: number;
}

/** A disk that fills up does not end the run: that fault is told on closing. */
class EventsFile implements EventsTarget {
  private readonly descriptor: number;
  private readonly earlier: EarlierRun | undefined;
  /** Until it has taken the file's place. */
  private draft: Draft | undefined;
  /** Of the events that have been written whole. */
  private finding: number = Finding.nothing;
  private readonly essentials: RunEvent[] = [];
  private fault: UnwritableFileError | undefined;

  constructor(
    private readonly path: string,
    { earlier, draft }: { earlier?: EarlierRun; draft?: Draft },
  ) {
    this.earlier = earlier;
    this.draft = draft;
    try {
      this.descriptor = openSync(draft?.path ?? path, 'w', draft?.mode);
    } catch (error) {
      throw new UnwritableFileError(path, causeOf(error));
    }
  }

  append(event: RunEvent): void {
    if (ESSENTIAL.includes(event.type)) this.essentials.push(event);
    if (this.fault) return;
    this.attempt(() => {
      writeFileSync(this.descriptor, eventsAsLines([event]));
      this.finding = Math.max(this.finding, findingOf(event));
      if (this.draft === undefined || this.finding < Finding.solution) return;
      // A network's disk tells only now that it is full.
      fsyncSync(this.descriptor);
      renameSync(this.draft.path, this.draft.target);
      this.draft = undefined;
    });
  }

  async close(): Promise<boolean> {
    this.attempt(() => closeSync(this.descriptor));
    const { path, draft, earlier, fault, essentials } = this;
    if (draft) {
      await remove(draft.path);
      stderr.print(`${fault ? '' : 'There is no solution, so '}${path} was left as it was.`);
    }
    if (earlier && (fault || this.finding < earlier.finding))
      stderr.print(`What ${path} held before this run is kept in ${earlier.copy}.`);
    else if (earlier) await remove(earlier.copy);
    if (fault === undefined) return true;
    if (essentials.some((event) => findingOf(event) > Finding.nothing))
      await saveElsewhere(fault, path, eventsAsLines(essentials));
    else stderr.print(`error: ${fault.message}`);
    return false;
  }

  private attempt(write: () => void): void {
    try {
      write();
    } catch (error) {
      this.fault ??= new UnwritableFileError(this.path, causeOf(error));
    }
  }
}

function remove(path: string): Promise<void> {
  return rm(path, { force: true }).catch((error: unknown) =>
    stderr.print(`Cannot remove ${path}: ${causeOf(error)}`),
  );
}
