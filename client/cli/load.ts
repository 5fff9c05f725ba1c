import { readFromDisk } from '../../core/files/disk';
import { openProject, type PartitionFlags } from '../../core/files/open-project';
import { UnreadableFileError } from '../../core/formats/unreadable';
import { textOf } from '../../core/formats/read-model';
import type { ReadOptions } from '../../core/formats/reading';
import type { Project } from '../../core/project/project';
import { readProject } from '../../core/project/read-project';
import { readStart } from '../../core/run/read-start';
import type { StartingPlan } from '../../core/run/start';
import { CommandError, ExitCode } from './exit';

export async function readProjectFile(
  file: string,
  flags?: PartitionFlags,
  options?: ReadOptions,
): Promise<Project> {
  try {
    return readProject(await openProject(file, flags), options);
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
