import { dirname, join } from 'node:path';
import { UnreadableFileError } from '../formats/unreadable';
import { splitPatterns } from '../formats/partition/patterns';
import { formatOfName, isCoreName, type ModelSource } from '../formats/read-model';
import { unpackXz } from '../formats/unpack';
import { type FileKind, kindOfName, stemOf } from './file-names';
import { listedFiles } from './smps-list';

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

/** A file with no companions of its own name is looked for in at most this many `.smps` lists. */
const MOST_LISTS = 50;

/** Adds the setting `benders.master`, in whatever form the user has written it. */
export function withSetting(source: ProjectSource, setting: unknown): ProjectSource {
  const texts = [setting].flat().filter((item) => typeof item === 'string');
  const patterns = texts.flatMap((text) => splitPatterns(text).map((pattern) => pattern.text));
  return { ...source, master: { patterns, origin: 'setting' } };
}

/** Finds the files that belong with `entry`: those of the same name beside it, or those that an `.smps` file lists with it. */
export async function gatherProject(
  given: ModelSource,
  access: FileAccess,
): Promise<ProjectSource> {
  const entry = await fetched(given);
  const kind = entry.format ? 'model' : (kindOfName(entry.name) ?? 'model');
  if (kind === 'list') return { entry: entry.name, files: await gatherListed(entry, access) };

  const folder = dirname(entry.name);
  const siblings = (await access.list(folder)).toSorted().map((name) => join(folder, name));
  const namesakes = namesakesOf(entry.name, siblings);
  const files: Partial<Record<FileKind, ModelSource>> = { [kind]: entry };
  const add = async (wanted: FileKind, isFit = (_: string): boolean => true): Promise<void> => {
    // Of a plain and a gzipped file, the plain one sorts first.
    files[wanted] ??= await load(
      namesakes.find((name) => kindOfName(name) === wanted && isFit(name)),
      access,
    );
  };

  const has = (wanted: FileKind): boolean => namesakes.some((name) => kindOfName(name) === wanted);
  // An .mps file beside a .cor is another model, often the deterministic equivalent.
  const mayBeCore = formatOfName(entry.name) === 'mps' && !namesakes.some(isCoreName);
  const isStochastic =
    kind === 'time' ||
    kind === 'stoch' ||
    isCoreName(entry.name) ||
    (mayBeCore && has('time') && has('stoch'));
  if (isStochastic) {
    await add('model', isCoreName);
    await add('model', (name) => formatOfName(name) === 'mps');
    await add('time');
    await add('stoch');
    if (files.model && files.time && files.stoch) return { entry: entry.name, files };
  }
  const list =
    isStochastic || mayBeCore
      ? await findList(entry.name, [...namesakes, ...siblings], access)
      : undefined;
  if (list)
    return { entry: entry.name, files: { ...(await gatherListed(list, access)), [kind]: entry } };
  if (!isStochastic) {
    await add('model', (name) => !isCoreName(name));
    await add('dec');
    await add('ann');
  }
  return { entry: entry.name, files };
}

/** Those of the very same name first. Another letter case counts too, unless a second file of the entry's kind is spelt so. */
function namesakesOf(entry: string, siblings: readonly string[]): string[] {
  const stem = stemOf(entry);
  const alike = siblings.filter((name) => stemOf(name).toLowerCase() === stem.toLowerCase());
  const ownKind = alike.filter((name) => kindOfName(name) === kindOfName(entry));
  const rivals = ownKind.length > 1 ? ownKind.map(stemOf) : [];
  return [
    ...alike.filter((name) => stemOf(name) === stem),
    ...alike.filter((name) => stemOf(name) !== stem && !rivals.includes(stemOf(name))),
  ];
}

async function findList(
  entry: string,
  candidates: readonly string[],
  access: FileAccess,
): Promise<ModelSource | undefined> {
  for (const name of candidates
    .filter((candidate) => kindOfName(candidate) === 'list')
    .slice(0, MOST_LISTS)) {
    const list = await load(name, access);
    if (list && listedFiles(list).some((listed) => listed.name === join(entry))) return list;
  }
  return undefined;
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
    return content === undefined ? undefined : await fetched({ name, content });
  } catch (error) {
    throw error instanceof UnreadableFileError ? error.about(name) : error;
  }
}

async function fetched(file: ModelSource): Promise<ModelSource> {
  const { content } = file;
  return typeof content === 'string' ? file : { ...file, content: await unpackXz(content) };
}
