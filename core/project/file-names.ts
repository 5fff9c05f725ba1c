import { basename, posix } from 'node:path';
import { endingOf, unpackedName } from '../formats/packed-names';
import { isModelName } from '../formats/read-model';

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
  return isModelName(name) ? 'model' : KIND_OF_ENDING.get(endingOf(name));
}

/** The name with no folder and no endings. */
export function stemOf(name: string): string {
  return unpackedName(basename(name)).replace(/\.[^.]*$/, '');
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
