import { gzipSync } from 'node:zlib';
import { convert } from '../../core/formats/convert';
import { formatDiagnostic } from '../../core/formats/line-index';
import { formatOfName } from '../../core/formats/read-model';
import { CommandError, ExitCode } from './exit';
import { checkWritable, readFile, writeWhole } from './files';

export function convertFile(file: string, target: string): ExitCode {
  const format = formatOfName(target);
  if (format === undefined)
    throw new CommandError(
      `${target} must end in .lp or .mps, with or without .gz.`,
      ExitCode.usage,
    );
  checkWritable(target, file);

  const conversion = convert(readFile(file), format, file);
  if ('obstacles' in conversion) {
    for (const obstacle of conversion.obstacles) console.error(formatDiagnostic(file, obstacle));
    throw new CommandError(
      `${file} was not converted, because part of it would be lost.`,
      ExitCode.badModel,
    );
  }
  writeWhole(target, /\.gz$/i.test(target) ? gzipSync(conversion.text) : conversion.text);
  for (const note of conversion.notes) console.log(`Note: ${note}`);
  console.log(`Wrote ${target}.`);
  return ExitCode.result;
}
