import { gzipSync } from 'node:zlib';
import { checkWritable, writeWhole } from '../../core/files/write-whole';
import { isPackedName } from '../../core/formats/packed-names';
import { formatOfName } from '../../core/formats/read-model';
import { convertProject } from '../../core/project/write-project';
import { CommandError, ExitCode } from './exit';
import { readProjectFile } from './load';
import { stdout } from './output';

export async function convertFile(file: string, target: string): Promise<ExitCode> {
  const format = formatOfName(target);
  const isGzipped = /\.gz$/i.test(target);
  if (format === undefined || isPackedName(target) !== isGzipped)
    throw new CommandError(
      `${target} must end in .lp or .mps, with or without .gz.`,
      ExitCode.usage,
    );
  const project = await readProjectFile(file);
  await checkWritable(
    target,
    project.files.map(({ name }) => name),
  );

  const conversion = convertProject(project, format);
  if ('error' in conversion)
    throw new CommandError(`${file} was not converted. ${conversion.error}`, ExitCode.badModel);
  if ('obstacles' in conversion)
    throw new CommandError(
      `${file} was not converted, because part of it would be lost.`,
      ExitCode.badModel,
      conversion.obstacles,
      project.entry,
    );
  await writeWhole(target, isGzipped ? gzipSync(conversion.text) : conversion.text);
  for (const note of conversion.notes) stdout.print(`Note: ${note}`);
  stdout.print(`Wrote ${target}.`);
  return ExitCode.result;
}
