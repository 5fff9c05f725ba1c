import { access, constants, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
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
  const draft = isSpecial ? path : `${target}.${process.pid}.part`;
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
  const [target, ...others] = await Promise.all(
    [path, ...inputs].map((file) => stat(file, { bigint: true }).catch(() => undefined)),
  );
  if (target?.isDirectory()) throw new UnwritableFileError(path, CAUSES.EISDIR);
  if (target && others.some((input) => target.ino === input?.ino && target.dev === input.dev))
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
