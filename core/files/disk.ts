import { open, readdir, readFile, stat } from 'node:fs/promises';
import { constants } from 'node:os';
import { join } from 'node:path';
import { LARGEST_TEXT, TOO_LARGE, UnreadableFileError } from '../formats/unreadable';
import type { ModelSource } from '../formats/read-model';
import { USUAL_OPTIONS, USUAL_STRUCTURE } from '../formats/xpansion/read-options';
import { type FileAccess, load } from '../project/source';

/** Xpansion writes its problems to the folder `lp` of its output. */
const STUDY_ENTRIES = ['.', 'lp'].flatMap((folder) =>
  [USUAL_OPTIONS, USUAL_STRUCTURE].map((name) => join(folder, name)),
);
const MISSING = 'there is no such file or folder.';
export const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: MISSING,
  ENOTDIR: MISSING,
  EISDIR: 'it is a folder.',
  EACCES: 'permission is denied.',
  EPERM: 'permission is denied.',
  EROFS: 'the disk is read-only.',
  ENOSPC: 'the disk is full.',
  EDQUOT: 'the disk quota is used up.',
  EFBIG: 'the file would be larger than is allowed.',
  EPIPE: 'its reader has gone.',
  EIO: 'the device has failed, or is gone.',
};

export const DISK: FileAccess = {
  list: (folder) => readdir(folder).catch(() => []),
  read: async (path, mostBytes) => {
    try {
      const found = await stat(path);
      // A look into a pipe could wait for ever.
      if (mostBytes) return found.isFile() ? await readStart(path, mostBytes) : undefined;
      if (found.size > LARGEST_TEXT) throw new Error(TOO_LARGE);
      return await readFile(path);
    } catch (error) {
      if (causeOf(error) === MISSING) return undefined;
      throw new UnreadableFileError(causeOf(error)).about(path);
    }
  },
};

async function readStart(path: string, mostBytes: number): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(mostBytes));
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** The file that was asked for. A folder stands for the Xpansion study in it. Throws `UnreadableFileError`. */
export async function readEntry(path: string): Promise<ModelSource> {
  if (!(await stat(path).catch(() => undefined))?.isDirectory()) return readFromDisk(path);
  for (const name of STUDY_ENTRIES) {
    const file = await load(join(path, name), DISK);
    if (file) return file;
  }
  throw new UnreadableFileError(`it is a folder, with no ${USUAL_STRUCTURE} of an Xpansion study.`);
}

/** Throws `UnreadableFileError`. */
export async function readFromDisk(path: string): Promise<ModelSource> {
  const file = await load(path, DISK);
  if (file === undefined) throw new UnreadableFileError(MISSING).about(path);
  return file;
}

/** Completes the sentence "Cannot read FILE: ..." or "Cannot write FILE: ...". */
export function causeOf(error: unknown): string {
  const { code = '', errno, message } = error as NodeJS.ErrnoException;
  // Node 20 has no name for this one.
  if (errno === -constants.errno.EDQUOT) return CAUSES.EDQUOT;
  return CAUSES[code] ?? message;
}
