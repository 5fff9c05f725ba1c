import { basename, isAbsolute, join, posix } from 'node:path';
import { endingOf, unpackedName } from '../formats/packed-names';
import { formatOfName, isModelName } from '../formats/read-model';
import { recognize } from '../formats/recognize';
import { hasOptionKey, USUAL_OPTIONS, USUAL_STRUCTURE } from '../formats/xpansion/read-options';

/** The files that can make up one problem. */
export type FileKind =
  | 'model'
  | 'list'
  | 'time'
  | 'stoch'
  | 'dec'
  | 'ann'
  | 'structure'
  | 'options'
  | 'weights'
  | 'columns'
  | 'rows';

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
  if (basename(name).toLowerCase() === USUAL_STRUCTURE) return 'structure';
  return isModelName(name) ? 'model' : KIND_OF_ENDING.get(endingOf(name));
}

/** A time or stoch file may have any name, even one that ends in `.mps`. `start` is its first lines. */
export function kindOfFile(name: string, start: string): FileKind | undefined {
  const named = kindOfName(name);
  if ((named && named !== 'model') || formatOfName(name) === 'lp') return named;
  if (endingOf(name) === 'json' && (basename(name) === USUAL_OPTIONS || hasOptionKey(start)))
    return 'options';
  const content = recognize(start);
  return content === 'time' || content === 'stoch' ? content : (named ?? (content && 'model'));
}

/** Those of the very same name first. Another letter case counts too, unless a second file of the entry's kind is spelt so. */
export function namesakesOf(entry: string, siblings: readonly string[]): string[] {
  const stem = stemOf(entry);
  const alike = siblings.filter((name) => stemOf(name).toLowerCase() === stem.toLowerCase());
  const ownKind = alike.filter((name) => kindOfName(name) === kindOfName(entry));
  const rivals = ownKind.length > 1 ? ownKind.map(stemOf) : [];
  return [
    ...alike.filter((name) => stemOf(name) === stem),
    ...alike.filter((name) => stemOf(name) !== stem && !rivals.includes(stemOf(name))),
  ];
}

/** The name with no folder and no endings. */
export function stemOf(name: string): string {
  return unpackedName(basename(name)).replace(/\.[^.]*$/, '');
}

/** A path that one file gives for another, which may have been written on Windows. */
export function pathWithin(folder: string, written: string): string {
  const path = written.replaceAll('\\', '/');
  return isAbsolute(path) ? path : join(folder, path);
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
