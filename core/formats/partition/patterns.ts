import type { Span } from '../diagnostics';

/** A pattern as it is written, with its place in the text that holds it. */
export interface WrittenPattern extends Span {
  readonly text: string;
}

export interface Pattern {
  /** It starts with "!", and takes out again what earlier patterns have put in. */
  readonly isExclusion: boolean;
  /** The one name that it matches, if it has no wildcard. */
  readonly name: string | undefined;
  /** Every name that it matches starts so. */
  readonly prefix: string;
  /** At most how many comparisons it needs for each character of a name. */
  readonly effort: number;
  readonly matches: (name: string) => boolean;
}

const ANY_TEXT = -1;
const ANY_CHARACTER = -2;

/**
 * patterns = pattern {(blank | ",") pattern}
 *
 * A comma within brackets, as in `x(1,2)`, belongs to the pattern.
 */
export function splitPatterns(text: string, from = 0, to = text.length): WrittenPattern[] {
  const patterns: WrittenPattern[] = [];
  let start = from;
  let depth = 0;
  for (let offset = from; offset <= to; offset++) {
    const character = offset < to ? text[offset] : ' ';
    if (character === '\\' && offset + 1 < to) offset++;
    else if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth--;
    else if (/\s/.test(character) || (character === ',' && depth <= 0)) {
      if (offset > start)
        patterns.push({ text: withoutOpenEscape(text.slice(start, offset)), start, end: offset });
      start = offset + 1;
      depth = 0;
    }
  }
  return patterns;
}

/** A backslash at the very end stands for itself. Left single, it would swallow a blank that is put after it. */
function withoutOpenEscape(pattern: string): string {
  return pattern.replace(/\\(.?)/gs, (escape, next) => (next === '' ? '\\\\' : escape));
}

/** pattern = ["!"] {"*" | "?" | "\" character | character} */
export function parsePattern(text: string): Pattern {
  const isExclusion = text.startsWith('!');
  const body = isExclusion ? text.slice(1) : text;
  const parts: number[] = [];
  for (let offset = 0; offset < body.length; offset++) {
    if (body[offset] === '*') parts.push(ANY_TEXT);
    else if (body[offset] === '?') parts.push(ANY_CHARACTER);
    else
      parts.push(
        body.charCodeAt(body[offset] === '\\' && offset + 1 < body.length ? ++offset : offset),
      );
  }
  const name = parts.every((part) => part >= 0) ? body.replace(/\\(.)/gs, '$1') : undefined;
  const firstWildcard = parts.findIndex((part) => part < 0);
  const prefix =
    name ??
    parts
      .slice(0, firstWildcard)
      .map((code) => String.fromCharCode(code))
      .join('');
  const effort = parts.slice(0, -1).includes(ANY_TEXT) ? parts.length - firstWildcard : 1;
  return { isExclusion, name, prefix, effort, matches: (candidate) => matches(parts, candidate) };
}

/** The pattern that matches this name and no other. */
export function patternOfName(name: string): string {
  const escaped = name.replace(/[*?\\\s]|^!/g, '\\$&');
  const staysWhole = splitPatterns(`${escaped},`)[0]?.text === escaped;
  return staysWhole ? escaped : escaped.replace(/[,()[\]{}]/g, '\\$&');
}

/**
 * Few patterns that match the chosen names, and none that `isForbidden`. A wildcard starts only
 * where a word of the name ends, so that the patterns read as a person would write them.
 */
export function patternsFor(
  names: readonly string[],
  isChosen: (index: number) => boolean,
  isForbidden: (index: number) => boolean,
): string[] {
  const chosen = names.filter((_, index) => isChosen(index));
  const counts = new Map<string, number>();
  for (const name of chosen)
    for (const stem of stemsOf(name)) counts.set(stem, (counts.get(stem) ?? 0) + 1);
  const lengths = [...new Set(Array.from(counts.keys(), ({ length }) => length))];
  names.forEach((name, index) => {
    if (isForbidden(index)) for (const length of lengths) counts.delete(name.slice(0, length));
  });
  const patterns = chosen.map((name) => {
    const stem = stemsOf(name).find((candidate) => (counts.get(candidate) ?? 0) > 1);
    return stem === undefined ? patternOfName(name) : `${stem.replace(/[*?\\\s,]|^!/g, '\\$&')}*`;
  });
  return [...new Set(patterns)];
}

/** For `flow_ab12`: `flow_` and `flow_ab`. A stem ends before an opening bracket, so that it has none left open. */
function stemsOf(name: string): string[] {
  const head = /^[^([{]{0,60}/.exec(name)?.[0] ?? '';
  const ends = Array.from(
    head.matchAll(/[_.#-]|\p{L}(?=\d)/gu),
    ({ index, 0: text }) => index + text.length,
  );
  return [...new Set([...ends, head.length])]
    .filter((end) => end > 0)
    .map((end) => name.slice(0, end));
}

/** On a mismatch only the latest "*" takes one more character, so there is no deep backtracking. */
function matches(parts: readonly number[], name: string): boolean {
  let part = 0;
  let starPart = -1;
  let starOffset = 0;
  for (let offset = 0; offset < name.length;) {
    if (parts[part] === ANY_TEXT) {
      if (part === parts.length - 1) return true;
      starPart = part++;
      starOffset = offset;
    } else if (parts[part] === ANY_CHARACTER || parts[part] === name.charCodeAt(offset)) {
      part++;
      offset++;
    } else if (starPart < 0) {
      return false;
    } else {
      part = starPart + 1;
      offset = ++starOffset;
    }
  }
  while (parts[part] === ANY_TEXT) part++;
  return part === parts.length;
}
