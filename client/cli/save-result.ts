import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { UnwritableFileError, writeWhole } from '../../core/files/write-whole';
import { outputAt, stderr } from './output';

/** Writes what a solve has found. Returns false, having said why, if it is not at `path`. */
export async function saveResult(path: string, text: string): Promise<boolean> {
  const output = outputAt(path);
  try {
    if (output) output.write(text);
    else await writeWhole(path, text);
    return true;
  } catch (error) {
    if (!(error instanceof UnwritableFileError)) throw error;
    await saveElsewhere(error, path, text);
    return false;
  }
}

/** A result may have taken hours, and the folder for temporary files is often on another disk. */
export async function saveElsewhere(
  fault: UnwritableFileError,
  path: string,
  text: string,
): Promise<void> {
  let folder: string | undefined;
  try {
    folder = await mkdtemp(join(tmpdir(), 'benders-'));
    const spare = join(folder, basename(path));
    await writeFile(spare, text);
    stderr.print(`error: ${fault.message} The result is in ${spare} instead.`);
  } catch {
    if (folder) await rm(folder, { recursive: true }).catch(() => {});
    stderr.print(`error: ${fault.message} Nor could it be written in ${tmpdir()}.`);
  }
}
