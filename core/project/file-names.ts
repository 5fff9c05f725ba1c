import { basename, posix } from 'node:path';
import { formatOfName } from '../formats/read-model';

/** The files that can make up one problem. */
export type FileKind = 'model' | 'list' | 'time' | 'stoch' | 'dec' | 'ann';

const KIND_OF_ENDING = new Map<string, FileKind>([
  ['smps', 'list'],
  ['tim', 'time'],
  ['time', 'time'],
  ['sto', 'stoch'],
  ['stoch', 'stoch'],
  ['dec', 'dec'],
  ['ann', 'ann'],
]);

export function kindOfName(name: string): FileKind | undefined {
  if (formatOfName(name)) return 'model';
  return KIND_OF_ENDING.get(/\.(\w{3,5})(?:\.gz)?$/i.exec(name)?.[1].toLowerCase() ?? '');
}

export function isCoreName(name: string): boolean {
  return /\.core?(?:\.gz)?$/i.test(name);
}

/** The name with no folder and no endings. */
export function stemOf(name: string): string {
  return basename(name)
    .replace(/\.gz$/i, '')
    .replace(/\.[^.]*$/, '');
}

/** The path of a URI for one of a project's files, from its name and the path of the file that was asked for. */
export function pathBeside(entryPath: string, name: string): string {
  // In a URI, C:\models is /C:/models.
  return posix.resolve(
    '/',
    posix.dirname(entryPath),
    name.replaceAll('\\', '/').replace(/^[a-z]:\//i, '/$&'),
  );
}
