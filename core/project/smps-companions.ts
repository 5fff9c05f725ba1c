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

/**
 * Collections publish several stoch files with one core, as `storm-125.sto` beside `storm.cor`. So a stoch file
 * belongs with the core and the time file whose names are the longest start of its own.
 */
export function matchCompanions(entry: Part, others: readonly Part[]): Trio & { choice?: Choice } {
  const unpacked = new Map(
    [...others.toReversed(), entry].map((part) => [unpackedName(basename(part.name)), part]),
  );
  const parts = [...unpacked.values()].reverse();
  const stochFiles = parts.filter(({ kind }) => kind === 'stoch');
  const fitting = (stoch: Part, kind: Part['kind']): Part[] =>
    findFitting(
      stoch,
      parts.filter((part) => part.kind === kind),
      stochFiles,
    );
  const own =
    entry.kind === 'stoch'
      ? [entry]
      : stochFiles.filter((stoch) => fitting(stoch, entry.kind).includes(entry));
  const candidates = bestBy(own, (stoch) => Number(keyOf(stoch) === keyOf(entry)));

  const trio: Trio = { [entry.kind]: entry.name };
  for (const kind of ['stoch', 'model', 'time'] as const) {
    if (kind === entry.kind || candidates.length === 0) continue;
    const names = (kind === 'stoch' ? candidates : fitting(candidates[0], kind)).map(
      ({ name }) => name,
    );
    if (names.length > 1) return { ...trio, choice: { kind, names } };
    trio[kind] = names.at(0);
  }
  return trio;
}

function findFitting(stoch: Part, candidates: Part[], stochFiles: Part[]): Part[] {
  const related = candidates.filter((part) => isStartOf(part, stoch));
  if (related.length > 0)
    return [
      (part: Part) => Number(isMarked(part)),
      (part: Part) => keyOf(part).length,
      (part: Part) => Number(stemOf(stoch.name).startsWith(stemOf(part.name))),
      (part: Part) => Number(formatOfName(part.name) === 'mps'),
    ].reduce(bestBy, related);
  // With no likeness of names, those are left that no other stoch file claims.
  const isDisguised = kindOfName(stoch.name) === 'model';
  return candidates.filter(
    (part) =>
      (isMarked(part) || (isDisguised && formatOfName(part.name) === 'mps')) &&
      !stochFiles.some((other) => isStartOf(part, other)),
  );
}

/** A plain model may be anything, such as the deterministic equivalent. */
function isMarked({ name, kind }: Part): boolean {
  return kind !== 'model' || isCoreName(name) || /(?<![a-z])core?(?![a-z])/i.test(stemOf(name));
}

/** It must not end within a word or a number: `sslp_50` is no start of `sslp_500`. */
function isStartOf(part: Part, stoch: Part): boolean {
  const [start, whole] = [keyOf(part), keyOf(stoch)];
  const joint = whole.slice(Math.max(0, start.length - 1), start.length + 1);
  return whole.startsWith(start) && (start === '' || !/\d\d|\p{L}\p{L}/u.test(joint));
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
