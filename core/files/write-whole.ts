import { access, constants, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { causeOf, CAUSES } from './disk';

/** The message is a whole sentence. */
export class UnwritableFileError extends Error {
  constructor(path: string, cause: string) {
    super(`Cannot write ${path}: ${cause}`);
  }
}

/** The file appears only once it is complete. A device or pipe is written directly. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  const earlier = await stat(path).catch(() => undefined);
  const isSpecial = earlier?.isFile() === false;
  const target = isSpecial ? path : await realpath(path).catch(() => path);
  const draft = isSpecial ? path : draftOf(target);
  try {
    await writeFile(draft, content, { mode: earlier?.mode });
    if (!isSpecial) await rename(draft, target);
  } catch (error) {
    if (!isSpecial) await rm(draft, { force: true }).catch(() => {});
    throw new UnwritableFileError(path, causeOf(error));
  }
}

/** Finds out before a long solve, not after it, that a result could not be saved. `inputs` are never overwritten. */
export async function checkWritable(path: string, inputs: readonly string[]): Promise<void> {
  const target = await stat(path).catch(() => undefined);
  if (target?.isDirectory()) throw new UnwritableFileError(path, CAUSES.EISDIR);
  if (target && (await Promise.all(inputs.map((input) => isSameFile(path, input)))).includes(true))
    throw new UnwritableFileError(path, 'it is the model itself.');
  try {
    if (target) await access(path, constants.W_OK);
    // The draft goes beside the file. The "/." makes a folder that is really a file fail.
    if (target?.isFile() !== false)
      await access(`${dirname(target ? await realpath(path) : path)}/.`, constants.W_OK);
  } catch (error) {
    throw new UnwritableFileError(path, causeOf(error));
  }
}

/** Where a file is written until it can take the place of `target`. */
export function draftOf(target: string): string {
  return `${target}.${process.pid}.part`;
}

/** Through links too, and for a file that is not there yet. */
export async function isSameFile(one: string, other: string): Promise<boolean> {
  return (await identityOf(one)) === (await identityOf(other));
}

async function identityOf(path: string): Promise<string> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  if (found) return `${found.dev}:${found.ino}`;
  return join(await realpath(dirname(path)).catch(() => resolve(dirname(path))), basename(path));
}
