import { partitionFormatOf } from '../decomposition/export-partition';
import { splitPatterns } from '../formats/partition/patterns';
import type { ModelSource } from '../formats/read-model';
import { gatherProject } from '../project/gather';
import type { ProjectSource } from '../project/source';
import { DISK, readEntry, readFromDisk } from './disk';

/** A partition that the caller asks for: patterns for the master, or the path of a `.dec` or `.ann` file. */
export interface PartitionFlags {
  readonly master?: string;
  readonly partition?: string;
}

/** The message starts with the name of the flag. */
export class InvalidPartitionError extends Error {}

/** A path with the files that belong to it, or a text by itself. Throws `UnreadableFileError` and `InvalidPartitionError`. */
export async function openProject(
  entry: string | ModelSource,
  { master, partition }: PartitionFlags = {},
): Promise<ProjectSource> {
  const format = partition === undefined ? undefined : partitionFormatOf(partition);
  if (partition !== undefined && format === undefined)
    throw new InvalidPartitionError(`partition takes a .dec or .ann file, not ${partition}.`);
  const patterns = splitPatterns(master ?? '').map(({ text }) => text);
  if (master !== undefined && patterns.length === 0)
    throw new InvalidPartitionError('master needs at least one pattern.');
  if (master !== undefined && partition !== undefined)
    throw new InvalidPartitionError('master cannot be given with a partition file.');

  const source =
    typeof entry === 'string'
      ? await gatherProject(await readEntry(entry), DISK)
      : { entry: entry.name, files: { model: entry } };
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
