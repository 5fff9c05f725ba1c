import { type Details, type Fix, quote } from '../diagnostics';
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
    const algebra = spacedOut(name);
    const isLinear = !NOT_LINEAR.test(name.replace(/\[[^\]]*\]/g, '_'));
    const other = name.includes(':')
      ? `a row's name and a term, ${quote(algebra)}`
      : quote(algebra);
    const message = chosen.isName(word)
      ? `${quote(name)} is read as one variable, but could also be ${other}.`
      : `${quote(name)} is read as ${other}, but could also be one variable.`;
    const describe = (): Details => {
      taken ??= new Set(namesAt(state.text, state.columns.names.positions()));
      const plain = unusedName(withoutJoiners(name), taken);
      const places = state.names.survey.placesOf(word);
      const rewrite = (title: string, text: string): Fix => ({
        title,
        edits: places.map((place) => ({ ...place, text })),
      });
      const asName = rewrite(`One variable: write ${quote(plain)}`, plain);
      const asAlgebra = rewrite(`Not one variable: write ${quote(algebra)}`, algebra);
      if (!isLinear) return { fixes: [asName] };
      return { fixes: chosen.isName(word) ? [asName, asAlgebra] : [asAlgebra, asName] };
    };
    const advice = 'Put spaces in it or rename it, to say which.';
    state.diagnostics.report(
      'ambiguous-name',
      words.spanOf(word),
      `${message} ${advice}`,
      describe,
    );
  }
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
