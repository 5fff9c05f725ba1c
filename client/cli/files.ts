import {
  accessSync,
  constants,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { UnreadableFileError } from '../../core/formats/decode-text';
import { type ModelSource, readSource } from '../../core/formats/read-model';
import type { Reading } from '../../core/formats/reading';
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

export function readFile(file: string): Reading {
  try {
    return readSource(loadSource(file));
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    throw new CommandError(`Cannot read ${file}: ${error.message}`, ExitCode.badModel);
  }
}

/** The file appears only once it is complete. A device or pipe is written directly. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  const isSpecial = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
  const draft = isSpecial ? path : `${path}.${process.pid}.part`;
  try {
    writeFileSync(draft, content);
    if (!isSpecial) renameSync(draft, path);
  } catch (error) {
    if (!isSpecial) rmSync(draft, { force: true });
    throw new CommandError(`Cannot write ${path}: ${causeOf(error)}`, ExitCode.usage);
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
