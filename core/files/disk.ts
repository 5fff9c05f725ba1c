import { readdir, readFile, stat } from 'node:fs/promises';
import { LARGEST_TEXT, TOO_LARGE, UnreadableFileError } from '../formats/unreadable';
import type { ModelSource } from '../formats/read-model';
import type { FileAccess } from '../project/gather';

const MISSING = 'there is no such file or folder.';
export const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: MISSING,
  ENOTDIR: MISSING,
  EISDIR: 'it is a folder.',
  EACCES: 'permission is denied.',
  EPERM: 'permission is denied.',
  EROFS: 'the disk is read-only.',
  ENOSPC: 'the disk is full.',
};

export const DISK: FileAccess = {
  list: (folder) => readdir(folder).catch(() => []),
  read: async (path) => {
    try {
      if ((await stat(path)).size > LARGEST_TEXT) throw new Error(TOO_LARGE);
      return await readFile(path);
    } catch (error) {
      if (causeOf(error) === MISSING) return undefined;
      throw new UnreadableFileError(causeOf(error)).about(path);
    }
  },
};

/** Throws `UnreadableFileError`. */
export async function readFromDisk(path: string): Promise<ModelSource> {
  const content = await DISK.read(path);
  if (content === undefined) throw new UnreadableFileError(MISSING).about(path);
  return { name: path, content };
}

/** Completes the sentence "Cannot read FILE: ..." or "Cannot write FILE: ...". */
export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}
