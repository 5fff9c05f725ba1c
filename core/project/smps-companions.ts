import { basename } from 'node:path';
import { unpackedName } from '../formats/packed-names';
import { formatOfName, isCoreName } from '../formats/read-model';
import { kindOfName, stemOf } from './file-names';
import type { Choice } from './source';

export const PARTS = ['model', 'time', 'stoch'] as const;

export interface Part {
  readonly name: string;
  readonly kind: (typeof PARTS)[number];
}

/** The names of a core, a time and a stoch file. */
export type Trio = Partial<Record<Part['kind'], string>>;

const ROLE_WORD = /(?<![a-z])(?:core?|time?|sto(?:c|ch|chastic)?)(?![a-z])/gi;

/** As in `farm_stoch.mps` or `farm.sto.200`. */
export function hasRoleWord(name: string): boolean {
  return stemOf(name).search(ROLE_WORD) >= 0;
}

export function roleOfName(name: string): Part['kind'] {
  const word = stemOf(name).match(ROLE_WORD)?.at(-1) ?? '';
  return /^t/i.test(word) ? 'time' : /^s/i.test(word) ? 'stoch' : 'model';
}

/**
 * Collections publish several stoch files with one core, as `storm-125.sto` beside `storm.cor`. So a stoch file
 * belongs with the core and the time file whose names are the longest start of its own.
 */
export function matchCompanions(entry: Part, others: readonly Part[]): Trio & { choice?: Choice } {
  const unpacked = new Map(
    [...others.toReversed(), entry].map((part) => [unpackedName(basename(part.name)), part]),
  );
  const folder = new Folder([...unpacked.values()].reverse());
  const own =
    entry.kind === 'stoch'
      ? [entry]
      : folder
          .ofKind('stoch')
          .filter(
            (stoch) =>
              !folder.isSettled(stoch) && folder.fitting(stoch, entry.kind).includes(entry),
          );
  const candidates = bestBy(own, (stoch) => Number(keyOf(stoch) === keyOf(entry)));

  const trio: Trio = { [entry.kind]: entry.name };
  for (const kind of ['stoch', 'model', 'time'] as const) {
    if (kind === entry.kind || candidates.length === 0) continue;
    const names = (kind === 'stoch' ? candidates : folder.fitting(candidates[0], kind)).map(
      ({ name }) => name,
    );
    if (names.length > 1) return { ...trio, choice: { kind, names } };
    trio[kind] = names.at(0);
  }
  return trio;
}

class Folder {
  private readonly byKey = new Map<string, Part[]>();
  /** The cores and time files that have no stoch file of a related name. */
  private readonly unclaimed: readonly Part[];

  constructor(private readonly parts: readonly Part[]) {
    for (const part of parts) this.byKey.set(keyOf(part), [...this.withKey(keyOf(part)), part]);
    const claimed = new Set(this.ofKind('stoch').flatMap((stoch) => this.related(stoch)));
    this.unclaimed = parts.filter((part) => !claimed.has(part));
  }

  ofKind(wanted: Part['kind']): Part[] {
    return this.parts.filter(({ kind }) => kind === wanted);
  }

  /** It has a core and a time file of its very name, and so needs no other. */
  isSettled(stoch: Part): boolean {
    const namesakes = this.withKey(keyOf(stoch)).filter(
      ({ name }) => stemOf(name) === stemOf(stoch.name),
    );
    return (
      namesakes.some(({ kind }) => kind === 'time') &&
      namesakes.some(({ name }) => formatOfName(name) === 'mps')
    );
  }

  fitting(stoch: Part, wanted: Part['kind']): Part[] {
    const related = this.related(stoch).filter(({ kind }) => kind === wanted);
    const hasOwnTime = (part: Part): boolean =>
      this.withKey(keyOf(part)).some(({ kind }) => kind === 'time');
    if (related.length > 0)
      return [
        (part: Part) => Number(isMarked(part) || hasOwnTime(part)),
        (part: Part) => keyOf(part).length,
        (part: Part) => Number(isMarked(part)),
        (part: Part) => Number(stemOf(stoch.name).startsWith(stemOf(part.name))),
        (part: Part) => Number(formatOfName(part.name) === 'mps'),
      ].reduce(bestBy, related);
    const isDisguised = kindOfName(stoch.name) === 'model';
    return this.unclaimed.filter(
      (part) =>
        part.kind === wanted &&
        (isMarked(part) || (isDisguised && formatOfName(part.name) === 'mps')),
    );
  }

  /** Those whose keys start its own. A start does not end within a word or a number: `sslp_50` is none of `sslp_500`. */
  private related(stoch: Part): Part[] {
    const key = keyOf(stoch);
    const isJoint = (end: number): boolean =>
      end === 0 ? !/^\p{L}/u.test(key) : !/\d\d|\p{L}\p{L}/u.test(key.slice(end - 1, end + 1));
    return Array.from({ length: key.length + 1 }, (_, end) =>
      isJoint(end) ? this.withKey(key.slice(0, end)) : [],
    ).flat();
  }

  private withKey(key: string): Part[] {
    return this.byKey.get(key) ?? [];
  }
}

/** A plain model may be anything, such as the deterministic equivalent. */
function isMarked({ name, kind }: Part): boolean {
  return kind !== 'model' || isCoreName(name) || /(?<![a-z])core?(?![a-z])/i.test(stemOf(name));
}

/** The name without its ending, and without a word that says which of the three files it is. */
function keyOf({ name }: Part): string {
  return stemOf(name)
    .replace(ROLE_WORD, '')
    .split(/[\s._-]+/)
    .filter((word) => word !== '')
    .join('_')
    .toLowerCase();
}

function bestBy(parts: Part[], score: (part: Part) => number): Part[] {
  const best = parts.reduce((most, part) => Math.max(most, score(part)), -Infinity);
  return parts.filter((part) => score(part) === best);
}
