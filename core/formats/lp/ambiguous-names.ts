import { type Fix, quote, type Span } from '../diagnostics';
import { unusedName } from '../legal-names';
import { namesAt } from '../name-table';
import type { ParserState } from './parser-state';
import type { ChosenNames } from './word-verdicts';

/** A subscript and a number with an exponent are passed over whole; the rest is a joiner. */
const JOINER =
  /\[[^\]]*\]|(?<=[-+*:\s])[\d.]+e[+-]\d+|(->|[-+*:\s\u200b\u2212\u2013\u2014\xd7\xb7\u2264\u2265])/gi;
/** Cut at one of these, a word is no linear sum. */
const NOT_LINEAR = /\*|->|[^-+:\s][\s\u200b]+[^-+\s]|[+-]$|[\xd7\xb7\u2264\u2265]/;

/** Warns of each word that could be one name as well as algebra, with a fix for either reading. */
export function reportAmbiguousNames(state: ParserState, chosen: ChosenNames): void {
  const { words } = state.names.survey;
  let taken: Set<string> | undefined;
  for (let word = 0; word < words.size; word++) {
    if (!chosen.isDoubtful(word)) continue;
    const name = words.nameOf(word);
    const isName = chosen.isName(word);
    state.diagnostics.report('ambiguous-name', words.spanOf(word), messageOn(name, isName), () => {
      taken ??= new Set(namesAt(state.text, state.columns.names.positions()));
      return { fixes: fixesFor(name, isName, placesOf(state, word, isName), taken) };
    });
  }
}

function messageOn(name: string, isName: boolean): string {
  const algebra = (name.includes(':') ? "a row's name and a term, " : '') + quote(spacedOut(name));
  const [taken, other] = isName ? ['one variable', algebra] : [algebra, 'one variable'];
  return `${quote(name)} is read as ${taken}, but could also be ${other}. Put spaces in it or rename it, to say which.`;
}

/** The fix that keeps the present reading comes first. */
function fixesFor(
  name: string,
  isName: boolean,
  places: readonly Span[],
  taken: Set<string>,
): Fix[] {
  const rewrite = (meaning: string, text: string): Fix => ({
    title: `${meaning}: write ${quote(text)}`,
    edits: places.map((place) => ({ ...place, text })),
  });
  const asName = rewrite('One variable', unusedName(withoutJoiners(name), taken));
  if (NOT_LINEAR.test(name.replace(/\[[^\]]*\]/g, '_'))) return [asName];
  const asAlgebra = rewrite('Not one variable', spacedOut(name));
  return isName ? [asName, asAlgebra] : [asAlgebra, asName];
}

/** A variable's mentions include those within longer words, such as `t-shirt+cap`. */
function placesOf(
  { names, columns, mentions, text }: ParserState,
  word: number,
  isName: boolean,
): Span[] {
  const { start, end } = names.survey.words.spanOf(word);
  const column = isName ? columns.names.find(start, end) : -1;
  const places = column < 0 ? [] : mentions.between(column, 0, text.length, Infinity);
  return places.length > 0 ? places : names.survey.placesOf(word);
}

function spacedOut(word: string): string {
  const spaced = word.replace(JOINER, (whole, joiner?: string) =>
    joiner === undefined ? whole : joiner === ':' ? ': ' : ` ${joiner} `,
  );
  return spaced.replace(/\s+/g, ' ').trimEnd();
}

function withoutJoiners(word: string): string {
  return word.replace(JOINER, (whole) =>
    whole[0] === '[' ? whole : whole.replace(/[^\w.]+/, '_'),
  );
}
