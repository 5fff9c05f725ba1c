import { constants, createReadStream } from 'node:fs';
import { copyFile, stat } from 'node:fs/promises';
import { format, parse } from 'node:path';
import { createInterface } from 'node:readline';
import { causeOf } from '../../core/files/disk';
import { UnwritableFileError } from '../../core/files/write-whole';
import type { RunEvent } from '../../core/run/events';

/** What a run has found. A file is not given up for a run that has found less. */
export const Finding = { nothing: 0, verdict: 1, solution: 2 } as const;

export function findingOf(event: RunEvent): number {
  if (event.type === 'checkpoint') return Finding.solution;
  if (event.type !== 'finished') return Finding.nothing;
  if (event.solution) return Finding.solution;
  return event.status === 'infeasible' || event.status === 'unbounded'
    ? Finding.verdict
    : Finding.nothing;
}

export interface EarlierRun {
  readonly copy: string;
  readonly finding: number;
}

/** Copies a file that holds a result: `run.jsonl` to `run.earlier.jsonl`, or the next such name that is free. */
export async function setAside(path: string): Promise<EarlierRun | undefined> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return undefined;
  const finding = await findingInFile(path).catch(() => Finding.solution);
  if (finding === Finding.nothing) return undefined;
  const { dir, name, ext } = parse(path);
  for (let number = 1; ; number++) {
    const copy = format({ dir, name: `${name}.earlier${number > 1 ? `-${number}` : ''}`, ext });
    try {
      await copyFile(path, copy, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
      return { copy, finding };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST')
        throw new UnwritableFileError(
          path,
          `it holds an earlier result, which could not be set aside, since ${causeOf(error)}`,
        );
    }
  }
}

/** A file that is not a run of ours may be anything, so it counts as the most. */
async function findingInFile(path: string): Promise<number> {
  const input = createReadStream(path);
  let finding: number = Finding.nothing;
  try {
    for await (const line of createInterface({ input })) {
      if (line.trim() === '') continue;
      if (!line.startsWith('{') || line.includes('"type":"checkpoint"')) return Finding.solution;
      if (line.includes('"type":"finished"')) finding = findingOf(JSON.parse(line) as RunEvent);
    }
    return finding;
  } finally {
    input.destroy();
  }
}
