import { dirname, isAbsolute, join, basename } from 'node:path';
import { UnreadableFileError } from '../formats/decode-text';
import type { Span } from '../formats/diagnostics';
import { splitPatterns } from '../formats/partition/patterns';
import { formatOfName, type ModelSource, textOf } from '../formats/read-model';

/** The files that can make up one problem. */
export type FileKind = 'model' | 'list' | 'time' | 'stoch' | 'dec' | 'ann';

/** All the text that one problem needs. It is plain data, and can go to another thread. */
export interface ProjectSource {
  /** The name of the file that was asked for, which may be any of them. */
  readonly entry: string;
  readonly files: Partial<Readonly<Record<FileKind, ModelSource>>>;
  /** The `.dec` or `.ann` file was asked for, not just found. */
  readonly isPartitionChosen?: boolean;
  readonly master?: { readonly patterns: readonly string[]; readonly origin: 'flag' | 'setting' };
}

/** The core does no I/O, so the caller says how files are reached. Names are paths as messages should show them. */
export interface FileAccess {
  /** The names in a folder; none if it cannot be listed. */
  list(folder: string): Promise<readonly string[]>;
  /** Gives nothing if there is no such file. Throws `UnreadableFileError` for any other cause. */
  read(name: string): Promise<string | Uint8Array | undefined>;
}

const KIND_OF_ENDING = new Map<string, FileKind>([
  ['smps', 'list'],
  ['tim', 'time'],
  ['time', 'time'],
  ['sto', 'stoch'],
  ['stoch', 'stoch'],
  ['dec', 'dec'],
  ['ann', 'ann'],
]);
/** A file with no companions of its own name is looked for in at most this many `.smps` lists. */
const MOST_LISTS = 50;

export function alone(model: ModelSource): ProjectSource {
  return { entry: model.name, files: { model } };
}

/** Adds the setting `benders.master`, in whatever form the user has written it. */
export function withSetting(source: ProjectSource, setting: unknown): ProjectSource {
  const texts = [setting].flat().filter((item) => typeof item === 'string');
  const patterns = texts.flatMap((text) => splitPatterns(text).map((pattern) => pattern.text));
  return { ...source, master: { patterns, origin: 'setting' } };
}

/** Finds the files that belong with `entry`: those of the same name beside it, or those that an `.smps` file lists with it. */
export async function gatherProject(
  entry: ModelSource,
  access: FileAccess,
): Promise<ProjectSource> {
  const kind = entry.format ? 'model' : (kindOfName(entry.name) ?? 'model');
  if (kind === 'list') return { entry: entry.name, files: await gatherListed(entry, access) };

  const folder = dirname(entry.name);
  const siblings = (await access.list(folder)).toSorted().map((name) => join(folder, name));
  const namesakes = siblings.filter((name) => stemOf(name) === stemOf(entry.name));
  const files: Partial<Record<FileKind, ModelSource>> = { [kind]: entry };
  const add = async (wanted: FileKind, isFit = (_: string): boolean => true): Promise<void> => {
    // Of a plain and a gzipped file, the plain one sorts first.
    files[wanted] ??= await load(
      namesakes.find((name) => kindOfName(name) === wanted && isFit(name)),
      access,
    );
  };

  if (kind !== 'time' && kind !== 'stoch' && !isCoreName(entry.name)) {
    await add('model', (name) => !isCoreName(name));
    await add('dec');
    await add('ann');
    return { entry: entry.name, files };
  }
  await add('model', isCoreName);
  await add('model', (name) => formatOfName(name) === 'mps');
  await add('time');
  await add('stoch');
  if (files.model && files.time && files.stoch) return { entry: entry.name, files };
  const lists = [...namesakes, ...siblings]
    .filter((name) => kindOfName(name) === 'list')
    .slice(0, MOST_LISTS);
  for (const name of lists) {
    const list = await load(name, access);
    if (list && listedFiles(list).some((listed) => listed.name === join(entry.name)))
      return { entry: entry.name, files: { ...(await gatherListed(list, access)), [kind]: entry } };
  }
  return { entry: entry.name, files };
}

/** smps-file = {path | "*" comment}, one a line. The endings tell the files apart. */
export function listedFiles(
  list: ModelSource,
): (Span & { readonly name: string; readonly kind: FileKind | undefined })[] {
  return Array.from(textOf(list).matchAll(/\S[^\r\n]*/g))
    .filter(([line]) => !/^[*#]/.test(line))
    .map(({ index: start, 0: line }) => {
      const written = line.trimEnd();
      const path = written.replaceAll('\\', '/');
      return {
        start,
        end: start + written.length,
        name: isAbsolute(path) ? path : join(dirname(list.name), path),
        kind: kindOfName(path),
      };
    });
}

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

async function gatherListed(
  list: ModelSource,
  access: FileAccess,
): Promise<ProjectSource['files']> {
  const listed = listedFiles(list);
  const first = (wanted: FileKind): Promise<ModelSource | undefined> =>
    load(listed.find(({ kind }) => kind === wanted)?.name, access);
  return {
    list,
    model: await first('model'),
    time: await first('time'),
    stoch: await first('stoch'),
  };
}

async function load(
  name: string | undefined,
  access: FileAccess,
): Promise<ModelSource | undefined> {
  if (name === undefined) return undefined;
  try {
    const content = await access.read(name);
    return content === undefined ? undefined : { name, content };
  } catch (error) {
    throw error instanceof UnreadableFileError ? error.about(name) : error;
  }
}
