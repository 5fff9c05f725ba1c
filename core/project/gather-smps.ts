import { basename, join } from 'node:path';
import { START_BYTES, startOfText } from '../formats/decode-text';
import { endingOf, isPackedName } from '../formats/packed-names';
import { formatOfName, isCoreName, type ModelSource } from '../formats/read-model';
import { recognize } from '../formats/recognize';
import { UnreadableFileError } from '../formats/unreadable';
import { type FileKind, kindOfFile, kindOfName, namesakesOf } from './file-names';
import {
  hasRoleWord,
  matchCompanions,
  type Part,
  PARTS,
  roleOfName,
  type Trio,
} from './smps-companions';
import { listedFiles } from './smps-list';
import { type FileAccess, load, type ProjectSource } from './source';

/** A file with no companions of its own name is looked for in at most this many `.smps` lists. */
const MOST_LISTS = 50;
/** In a folder with no more MPS files than this, any of them may be a time or stoch file. */
const FEW_FILES = 12;
const MOST_LOOKS = 200;
const BACKUP = /(?:\.(?:bak|backup|old|orig|save|tmp|swp)|~)$/i;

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
  const lists = await loadLists([...new Set([...namesakes, ...siblings])], access);
  const list = lists.find(({ names }) => names.includes(join(entry.name)))?.list;
  if (list && (mayBeCore || !namesakes.some(isCoreName)))
    return { files: { ...(await gatherListed(list, access)), [kind]: entry } };

  const own = { name: entry.name, kind };
  const listed = new Set(lists.flatMap(({ names }) => names));
  const parts = (await findParts(own, siblings, access)).filter(
    (part) => part.kind !== 'stoch' || !listed.has(part.name),
  );
  const { choice, ...related } = matchCompanions(own, parts);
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
  const others = siblings.filter((name) => name !== join(entry.name) && !BACKUP.test(name));
  const isPlainMps = (name: string): boolean =>
    endingOf(name) === 'mps' || (endingOf(name) === '' && !basename(name).startsWith('.'));
  const areFew = others.filter(isPlainMps).length <= FEW_FILES;
  const isInDoubt = (name: string): boolean =>
    hasRoleWord(name)
      ? isPlainMps(name) || kindOfName(name) === undefined
      : isPlainMps(name) &&
        (entry.kind !== 'model' || (areFew && isPlainMps(entry.name) && isQuickToOpen(name)));
  const doubtful = new Set(others.filter(isInDoubt).slice(0, MOST_LOOKS));
  const parts: Part[] = [];
  for (const name of others) {
    const start = doubtful.has(name) ? await lookInto(name, access).catch(() => '') : '';
    // An export that has failed leaves an empty file, and the core must not pass for a plain model then.
    const isBlank =
      doubtful.has(name) && endingOf(name) === 'mps' && recognize(start) === undefined;
    const kind = isBlank
      ? roleOfName(name)
      : PARTS.find((part) => part === kindOfFile(name, start));
    if (kind && !/^(?:ilp|nl)$/.test(endingOf(name))) parts.push({ name, kind });
  }
  return parts;
}

async function lookInto(name: string, access: FileAccess): Promise<string> {
  const content = isQuickToOpen(name)
    ? await access.read(name, START_BYTES)
    : (await load(name, access))?.content;
  return startOfText(content ?? '');
}

/** Of the packings, only gzip gives its first lines for its first bytes. */
function isQuickToOpen(name: string): boolean {
  return !isPackedName(name) || /gz$/i.test(name);
}

/** One that cannot be read may have nothing to do with the entry, so it is passed over. */
async function loadLists(
  candidates: readonly string[],
  access: FileAccess,
): Promise<{ list: ModelSource; names: string[] }[]> {
  const lists = [];
  for (const name of candidates.filter((own) => kindOfName(own) === 'list').slice(0, MOST_LISTS)) {
    try {
      const list = await load(name, access);
      if (list) lists.push({ list, names: listedFiles(list).map((listed) => listed.name) });
    } catch (error) {
      if (!(error instanceof UnreadableFileError)) throw error;
    }
  }
  return lists;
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
