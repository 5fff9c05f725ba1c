import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { UnreadableFileError } from '../../core/formats/decode-text';
import type { ModelSource } from '../../core/formats/read-model';
import { CommandError, ExitCode } from './exit';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder.',
  ENOTDIR: 'there is no such file or folder.',
  EISDIR: 'it is a folder.',
  EACCES: 'permission is denied.',
};

export function loadSource(file: string): ModelSource {
  try {
    return { name: file, content: readFileSync(file) };
  } catch (error) {
    throw new UnreadableFileError(causeOf(error));
  }
}

/** Finds out before a long solve, not after it, that a result could not be saved. */
export function checkWritable(path: string, modelFile: string): void {
  let cause: string | undefined;
  try {
    const target = statSync(path, { throwIfNoEntry: false, bigint: true });
    const model = statSync(modelFile, { throwIfNoEntry: false, bigint: true });
    accessSync(target ? path : dirname(path), constants.W_OK);
    if (target?.isDirectory()) cause = CAUSES.EISDIR;
    else if (target && target.ino === model?.ino && target.dev === model.dev)
      cause = 'it is the model itself.';
  } catch (error) {
    cause = causeOf(error);
  }
  if (cause !== undefined) throw new CommandError(`Cannot write ${path}: ${cause}`, ExitCode.usage);
}

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}
