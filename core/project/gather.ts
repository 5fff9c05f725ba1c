import { dirname, join } from 'node:path';
import { startOfText } from '../formats/decode-text';
import { endingOf, unpackedName } from '../formats/packed-names';
import { splitPatterns } from '../formats/partition/patterns';
import { formatOfName, isCoreName, type ModelSource } from '../formats/read-model';
import { type FileKind, kindOfFile, kindOfName, namesakesOf, stemOf } from './file-names';
import { gatherListed, gatherSmps } from './gather-smps';
import { findOwnStructure, gatherXpansion } from './gather-xpansion';
import { hasRoleWord } from './smps-companions';
import { type FileAccess, load, type ProjectSource, withoutXz } from './source';

/** Adds the setting `benders.master`, in whatever form the user has written it. */
export function withSetting(source: ProjectSource, setting: unknown): ProjectSource {
  const texts = [setting].flat().filter((item) => typeof item === 'string');
  const patterns = texts.flatMap((text) => splitPatterns(text).map((pattern) => pattern.text));
  return { ...source, master: { patterns, origin: 'setting' } };
}

/** Whether a file that is new or has changed could alter what another in its folder is read with. */
export function mayBelongTogether(changed: string, other: string): boolean {
  const gathersOthers = (name: string): boolean =>
    /^(?:list|time|stoch|structure)$/.test(kindOfName(name) ?? '') ||
    isCoreName(name) ||
    hasRoleWord(name);
  const isPlainLp =
    formatOfName(other) === 'lp' &&
    !stemOf(changed).startsWith(stemOf(other)) &&
    kindOfName(changed) !== 'list';
  return stemOf(changed) === stemOf(other) || (!isPlainLp && [changed, other].some(gathersOthers));
}

/** Finds the files that belong with the one that was asked for. */
export async function gatherProject(
  given: ModelSource,
  access: FileAccess,
): Promise<ProjectSource> {
  const entry = await withoutXz(given);
  const told =
    formatOfName(entry.name) === 'lp'
      ? 'model'
      : kindOfFile(entry.name, startOfText(entry.content));
  const kind = entry.format && told === kindOfName(entry.name) ? 'model' : (told ?? 'model');
  if (kind === 'list') return { entry: entry.name, files: await gatherListed(entry, access) };
  if (kind === 'structure' || kind === 'options') return gatherXpansion(entry, kind, access);

  const folder = dirname(entry.name);
  const siblings = (await access.list(folder)).toSorted().map((name) => join(folder, name));
  const smps =
    (kind === 'model' && endingOf(entry.name) !== 'nl') || kind === 'time' || kind === 'stoch'
      ? await gatherSmps({ ...entry, kind }, siblings, access)
      : {};
  if (smps.files) return { ...smps, entry: entry.name, files: smps.files };

  // Of a plain and a packed file, the plain one sorts first. Gurobi's .ilp beside a model is only a part of it.
  const namesakes = namesakesOf(entry.name, siblings).filter((name) => !isCoreName(name));
  const isWhole = (name: string): number => Number(formatOfName(name) !== undefined);
  namesakes.sort((left, right) => isWhole(right) - isWhole(left));
  const files: Partial<Record<FileKind, ModelSource>> = { [kind]: entry };
  for (const wanted of ['model', 'dec', 'ann'] as const)
    files[wanted] ??= await load(
      namesakes.find((name) => kindOfName(name) === wanted),
      access,
    );
  const model = files.model?.name ?? '';
  if (endingOf(model) === 'nl') {
    const stub = unpackedName(model).slice(0, -'nl'.length);
    files.columns = await load(`${stub}col`, access);
    files.rows = await load(`${stub}row`, access);
  }
  const structure = await findOwnStructure(entry.name, siblings, access);
  const bystander = structure ? ({ kind: 'structure', name: structure } as const) : smps.bystander;
  return { entry: entry.name, files, bystander };
}
