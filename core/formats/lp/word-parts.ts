import { Int32List } from '../../model/growing-arrays';
import { NameTable } from '../name-table';
import { NumberScanner } from '../numbers';
import type { WordSurvey } from './word-survey';
import { endOfPlainName, isSign, startsName } from './words';

export const enum Share {
  None,
  Some,
  All,
}

/** Finds where else a file has the variables that a word would hold if it were a sum. */
export class WordParts {
  private readonly numbers = new NumberScanner();
  /** The latest part that `nextPart` found. */
  private start = 0;
  private end = 0;
  private typed: { readonly parts: NameTable; readonly wordOfPart: Int32List } | undefined;

  /** `variables` are those of the reading in which each word is one name. */
  constructor(
    private readonly survey: WordSurvey,
    private readonly variables: NameTable,
    private readonly looksTyped: (word: number) => boolean,
  ) {}

  /** How many of the word's parts stand alone somewhere. */
  standingAlone(word: number): Share {
    return this.share(word, () => this.variables.find(this.start, this.end) >= 0);
  }

  /** How many stand alone, or are in another word that looks typed. */
  metElsewhere(word: number): Share {
    const { parts, wordOfPart } = (this.typed ??= this.collectTypedParts());
    return this.share(word, () => {
      if (this.variables.find(this.start, this.end) >= 0) return true;
      const part = parts.find(this.start, this.end);
      return part >= 0 && wordOfPart.items[part] !== word;
    });
  }

  /** `All` if a sign cuts it into two variables, as `t-shirt+cap`; `Some` if it only starts with another word. */
  cutAtOneSign(word: number): Share {
    const { text, words } = this.survey;
    const { start, end } = words.spanOf(word);
    let share = Share.None;
    for (let cut = start + 1; cut < end - 1; cut++) {
      if (!isSign(text.charCodeAt(cut)) || this.variables.find(start, cut) < 0) continue;
      if (this.variables.find(cut + 1, end) >= 0) return Share.All;
      share = Share.Some;
    }
    return share;
  }

  private share(word: number, isFound: () => boolean): Share {
    const { start, end } = this.survey.words.spanOf(word);
    let parts = 0;
    let found = 0;
    for (this.end = start; this.nextPart(end); parts++) if (isFound()) found++;
    return found === 0 ? Share.None : found < parts ? Share.Some : Share.All;
  }

  private collectTypedParts(): { parts: NameTable; wordOfPart: Int32List } {
    const { text, words } = this.survey;
    const parts = new NameTable(text);
    /** The one word that holds the part, or -1 for several. */
    const wordOfPart = new Int32List();
    for (let word = 0; word < words.size; word++) {
      if (!this.looksTyped(word)) continue;
      const { start, end } = words.spanOf(word);
      for (this.end = start; this.nextPart(end);) {
        const part = parts.intern(this.start, this.end);
        if (part === wordOfPart.length) wordOfPart.push(word);
        else if (wordOfPart.items[part] !== word) wordOfPart.items[part] = -1;
      }
    }
    return { parts, wordOfPart };
  }

  /** Moves past signs and coefficients to the next plain name. */
  private nextPart(wordEnd: number): boolean {
    const { text } = this.survey;
    let start = this.end;
    while (start < wordEnd && !startsName(text.charCodeAt(start)))
      start = Math.max(start + 1, this.numbers.scan(text, start));
    if (start >= wordEnd) return false;
    this.start = start;
    this.end = endOfPlainName(text, start);
    return true;
  }
}
