import { basename, dirname, join } from 'node:path';
import { formatCount } from '../formats/counts';
import { LIMITS } from '../formats/limits';
import { PACKED_ENDINGS, unpackedName } from '../formats/packed-names';
import { type ModelSource, textOf } from '../formats/read-model';
import { UnreadableFileError } from '../formats/unreadable';
import {
  hasWeightsFile,
  readOptions,
  USUAL_OPTIONS,
  USUAL_STRUCTURE,
  type XpansionOptions,
} from '../formats/xpansion/read-options';
import { keyOfProblem, readStructure } from '../formats/xpansion/read-structure';
import { pathWithin } from './file-names';
import { type FileAccess, load, type ProblemSource, type ProjectSource } from './source';

/** The files of an Antares-Xpansion study, from its structure file or its options. */
export async function gatherXpansion(
  entry: ModelSource,
  kind: 'structure' | 'options',
  access: FileAccess,
): Promise<ProjectSource> {
  const folder = dirname(entry.name);
  const options = kind === 'options' ? entry : await load(join(folder, USUAL_OPTIONS), access);
  const settings = readOptions(options && textOf(options));
  const { root, structure } =
    kind === 'structure'
      ? { root: folder, structure: entry }
      : await findStructure(folder, settings, access);
  const weights = hasWeightsFile(settings)
    ? await load(pathWithin(root, settings.weighting), access)
    : undefined;

  const named = readStructure(structure ? textOf(structure) : '').links.map(
    ({ problem }) => problem.text,
  );
  const problems: ProblemSource[] = [];
  let size = 0;
  for (const problem of new Set([settings.master, ...named].map(keyOfProblem))) {
    const file = await loadProblem(pathWithin(root, problem), access);
    if (file === undefined) continue;
    problems.push({ ...file, problem });
    checkSizeOfStudy((size += file.content.length));
  }
  return {
    entry: entry.name,
    files: { structure, options, weights },
    problems,
    listing: await access.list(root),
  };
}

export function checkSizeOfStudy(bytes: number): void {
  if (bytes > LIMITS.studyMebibytes * 2 ** 20)
    throw new UnreadableFileError(
      `its problems hold more than ${formatCount(LIMITS.studyMebibytes)} MiB of text, which is the limit.`,
    );
}

/** The structure file that names a model as one of its problems, if one lies beside it. */
export async function findOwnStructure(
  model: string,
  siblings: readonly string[],
  access: FileAccess,
): Promise<string | undefined> {
  const name = siblings.find((sibling) => basename(sibling) === USUAL_STRUCTURE);
  const file = await load(name, access).catch(() => undefined);
  const own = keyOfProblem(unpackedName(basename(model)));
  const links = readStructure(file ? textOf(file) : '').links;
  return links.some(({ problem }) => keyOfProblem(problem.text) === own) ? name : undefined;
}

/** INPUTROOT is often a path on the machine that wrote it, and then the files lie beside the options. */
async function findStructure(
  folder: string,
  settings: XpansionOptions,
  access: FileAccess,
): Promise<{ root: string; structure?: ModelSource }> {
  for (const root of [pathWithin(folder, settings.root), folder]) {
    const structure = await load(pathWithin(root, settings.structure), access);
    if (structure) return { root, structure };
  }
  return { root: folder };
}

async function loadProblem(stem: string, access: FileAccess): Promise<ModelSource | undefined> {
  for (const ending of [
    '.mps',
    ...PACKED_ENDINGS.map((packing) => `.mps.${packing}`),
    '.MPS',
    '',
  ]) {
    const file = await load(stem + ending, access);
    if (file) return file;
  }
  return undefined;
}
