import { basename, join } from 'node:path';
import { START_BYTES, startOfText } from '../formats/decode-text';
import { endingOf } from '../formats/packed-names';
import { formatOfName, isCoreName, type ModelSource } from '../formats/read-model';
import { type FileKind, kindOfFile, kindOfName, namesakesOf } from './file-names';
import { hasRoleWord, matchCompanions, type Part, PARTS, type Trio } from './smps-companions';
import { listedFiles } from './smps-list';
import { type FileAccess, load, type ProjectSource } from './source';

/** A file with no companions of its own name is looked for in at most this many `.smps` lists. */
const MOST_LISTS = 50;
/** In a folder with no more MPS files than this, any of them may be a time or stoch file. */
const FEW_FILES = 12;
const MOST_LOOKS = 200;

/**
 * The three files of an SMPS model: those of one name, those that an `.smps` file lists together, or else those whose
 * names are related. There are no `files` if the entry is a plain model.
 */
export async function gatherSmps(
  { kind, ...entry }: ModelSource & Part,
  siblings: readonly string[],
  access: FileAccess,
): Promise<Partial<Pick<ProjectSource, 'files' | 'choice' | 'bystander'>>> {
  const loadAll = async (names: Trio): Promise<ProjectSource['files']> => {
    const files: Partial<Record<FileKind, ModelSource>> = {};
    for (const part of PARTS) files[part] = part === kind ? entry : await load(names[part], access);
    return files;
  };
  const namesakes = namesakesOf(entry.name, siblings);
  const isSurelySmps = kind !== 'model' || isCoreName(entry.name);
  // An .mps file beside a .cor is another model, often the deterministic equivalent.
  const mayBeCore =
    isSurelySmps || (formatOfName(entry.name) === 'mps' && !namesakes.some(isCoreName));
  const ofOneName = {
    model: namesakes.find(isCoreName) ?? namesakes.find((name) => formatOfName(name) === 'mps'),
    time: namesakes.find((name) => kindOfName(name) === 'time'),
    stoch: namesakes.find((name) => kindOfName(name) === 'stoch'),
    [kind]: entry.name,
  };
  if (mayBeCore && isComplete(ofOneName)) return { files: await loadAll(ofOneName) };
  const list = await findList(entry.name, [...namesakes, ...siblings], access);
  if (list && (mayBeCore || !namesakes.some(isCoreName)))
    return { files: { ...(await gatherListed(list, access)), [kind]: entry } };

  const own = { name: entry.name, kind };
  const { choice, ...related } = matchCompanions(own, await findParts(own, siblings, access));
  if (isSurelySmps || isComplete(related) || choice) {
    const names = choice || related.stoch ? related : ofOneName;
    return { files: await loadAll(names), choice };
  }
  return related.stoch === undefined ? {} : { bystander: { kind: 'stoch', name: related.stoch } };
}

function isComplete(names: Trio): boolean {
  return PARTS.every((part) => names[part] !== undefined) && new Set(Object.values(names)).size > 2;
}

/** The files beside the entry that could be a core, a time or a stoch file. Where a name leaves doubt, the first lines tell. */
async function findParts(
  entry: Part,
  siblings: readonly string[],
  access: FileAccess,
): Promise<Part[]> {
  const others = siblings.filter((name) => name !== join(entry.name));
  const isPlainMps = (name: string): boolean =>
    endingOf(name) === 'mps' || (endingOf(name) === '' && !basename(name).startsWith('.'));
  const areFew = others.filter(isPlainMps).length <= FEW_FILES;
  const isInDoubt = (name: string): boolean =>
    hasRoleWord(name)
      ? isPlainMps(name) || kindOfName(name) === undefined
      : isPlainMps(name) && (entry.kind !== 'model' || (areFew && isPlainMps(entry.name)));
  const doubtful = new Set(others.filter(isInDoubt).slice(0, MOST_LOOKS));
  const parts: Part[] = [];
  for (const name of others) {
    const start = doubtful.has(name)
      ? await access.read(name, START_BYTES).catch(() => undefined)
      : undefined;
    const kind = PARTS.find((part) => part === kindOfFile(name, startOfText(start ?? '')));
    if (kind && !/^(?:ilp|nl)$/.test(endingOf(name))) parts.push({ name, kind });
  }
  return parts;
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

export async function gatherListed(
  list: ModelSource,
  access: FileAccess,
): Promise<ProjectSource['files']> {
  const files: Partial<Record<FileKind, ModelSource>> = { list };
  for (const { name, kind } of listedFiles(list).slice(0, FEW_FILES)) {
    const file = await (kind ? load(name, access) : load(name, access).catch(() => undefined));
    const part = PARTS.find((own) => own === kindOfFile(name, startOfText(file?.content ?? '')));
    if (part) files[part] ??= file;
  }
  return files;
}
