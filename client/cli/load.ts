import { partitionFormatOf } from '../../core/decomposition/export-partition';
import { DISK, readEntry, readFromDisk } from '../../core/files/disk';
import { UnreadableFileError } from '../../core/formats/unreadable';
import { splitPatterns } from '../../core/formats/partition/patterns';
import { textOf } from '../../core/formats/read-model';
import type { ReadOptions } from '../../core/formats/reading';
import { gatherProject } from '../../core/project/gather';
import type { Project } from '../../core/project/project';
import { readProject } from '../../core/project/read-project';
import type { ProjectSource } from '../../core/project/source';
import { readStart } from '../../core/run/read-start';
import type { StartingPlan } from '../../core/run/start';
import { CommandError, ExitCode } from './exit';

export interface PartitionFlags {
  readonly master?: string;
  readonly partition?: string;
}

/** The file with those that belong to it, and the partition that the flags ask for. Throws `UnreadableFileError`. */
export async function loadProject(
  file: string,
  { master, partition }: PartitionFlags = {},
): Promise<ProjectSource> {
  const format = partition === undefined ? undefined : partitionFormatOf(partition);
  if (partition !== undefined && format === undefined)
    throw new CommandError(
      `--partition takes a .dec or .ann file, not ${partition}.`,
      ExitCode.usage,
    );
  const patterns = splitPatterns(master ?? '').map(({ text }) => text);
  if (master !== undefined && patterns.length === 0)
    throw new CommandError('--master needs at least one pattern.', ExitCode.usage);

  const source = await gatherProject(await readEntry(file), DISK);
  if (master !== undefined) return { ...source, master: { patterns, origin: 'flag' } };
  if (partition === undefined || format === undefined) return source;
  const files = {
    ...source.files,
    dec: undefined,
    ann: undefined,
    [format]: await readFromDisk(partition),
  };
  return { ...source, files, isPartitionChosen: true };
}

export async function readProjectFile(
  file: string,
  flags?: PartitionFlags,
  options?: ReadOptions,
): Promise<Project> {
  try {
    return readProject(await loadProject(file, flags), options);
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    throw new CommandError(error.sentence(file), ExitCode.badModel);
  }
}

export async function loadStart(file: string): Promise<StartingPlan> {
  try {
    return await readStart(file, textOf(await readFromDisk(file)));
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    throw new CommandError(error.sentence(file), ExitCode.usage);
  }
}
