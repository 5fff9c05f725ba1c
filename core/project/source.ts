import { type ModelSource, textOf } from '../formats/read-model';
import { unpackXz } from '../formats/unpack';
import { blaming } from '../formats/unreadable';
import type { FileKind } from './file-names';

/** All the text that one problem needs. It is plain data, and can go to another thread. */
export interface ProjectSource {
  /** The name of the file that was asked for, which may be any of them. */
  readonly entry: string;
  readonly files: Partial<Readonly<Record<FileKind, ModelSource>>>;
  /** Of an Xpansion study: the master and the subproblems that are there. */
  readonly problems?: readonly ProblemSource[];
  /** The names in its folder. */
  readonly listing?: readonly string[];
  /** The `.dec` or `.ann` file was asked for, not just found. */
  readonly isPartitionChosen?: boolean;
  readonly master?: { readonly patterns: readonly string[]; readonly origin: 'flag' | 'setting' };
  /** Several files fit as one part of an SMPS model, so none was taken. */
  readonly choice?: Choice;
  /** The model is read by itself, though this file beside it makes it look like part of a larger one. */
  readonly bystander?: { readonly kind: FileKind; readonly name: string };
}

export interface ProblemSource extends ModelSource {
  /** As the structure file names it, without `.mps`. */
  readonly problem: string;
}

export interface Choice {
  readonly kind: 'model' | 'time' | 'stoch';
  readonly names: readonly string[];
}

/** The core does no I/O, so the caller says how files are reached. Names are paths as messages should show them. */
export interface FileAccess {
  /** The names in a folder; none if it cannot be listed. */
  list(folder: string): Promise<readonly string[]>;
  /** Gives nothing if there is no such file. Throws `UnreadableFileError` for any other cause. With `mostBytes`, the rest may be left out. */
  read(name: string, mostBytes?: number): Promise<string | Uint8Array | undefined>;
}

export function filesOf({ files, problems = [] }: ProjectSource): ModelSource[] {
  return [...Object.values(files), ...problems].filter((file) => file !== undefined);
}

/** An error names this file, and not the one that was asked for. */
export function textOfMember(file: ModelSource): string {
  try {
    return textOf(file);
  } catch (error) {
    throw blaming(file.name, error);
  }
}

export async function load(
  name: string | undefined,
  access: FileAccess,
): Promise<ModelSource | undefined> {
  if (name === undefined) return undefined;
  const content = await access.read(name).catch((error: unknown) => {
    throw blaming(name, error);
  });
  return content === undefined ? undefined : withoutXz({ name, content });
}

/** The other packings are left to the thread that reads the file. */
export async function withoutXz(file: ModelSource): Promise<ModelSource> {
  if (typeof file.content === 'string') return file;
  try {
    return { ...file, content: await unpackXz(file.content) };
  } catch (error) {
    throw blaming(file.name, error);
  }
}
