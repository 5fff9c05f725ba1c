import { Int32List } from '../../model/growing-arrays';
import type { Span } from '../diagnostics';
import { NameTable } from '../name-table';

/** The ways in which a word such as `t-shirt` is written in a file. */
export const Use = {
  /** In a sum, between spaces, where one variable fits. */
  term: 1,
  /** As a term beside a sign that has its space, as in `t-shirt + cap`. */
  besideSign: 2,
  /** As a term after its coefficient, as in `3 t-shirt`. */
  withCoefficient: 4,
  /** As a term after the start of its line, where no row's name could be. */
  withinLine: 8,
  /** Where only one variable fits: in a bound, a list of types or a set. */
  declared: 16,
  /** As no tool writes a name: `2x-y`, `x-y>=1`, or `x-2 y`. */
  cramped: 32,
  /** With a colon, where a row may start, as in `c1:x`. */
  opening: 64,
  /** As a term more than once. */
  repeated: 128,
} as const;

/** Gurobi keeps every sign in a name. PuLP replaces `+` and `-`, and keeps the others. */
export type Writer = 'gurobi' | 'pulp';

/** What a file shows of its words and of how it was written. */
export class WordSurvey {
  readonly writer: Writer | undefined;
  /** Its spaces are no-break spaces, as in text from a web page, so none is part of a name. */
  readonly hasNoBreakSpacing: boolean;
  readonly words: NameTable;
  /** For each word, its `Use` flags. */
  readonly uses = new Int32List();
  /** Some sum has a space before the sign between two terms. */
  hasSpacedSigns = false;
  /** Some term lacks a space that every tool writes, as in `2x` or `x>=1`. */
  isCramped = false;
  private readonly starts = new Int32List();
  private readonly wordOfStart = new Int32List();

  constructor(readonly text: string) {
    this.words = new NameTable(text);
    this.writer = writerOf(text);
    this.hasNoBreakSpacing =
      text.includes('\xa0') && /[ \t\xa0][<>=]/.exec(text)?.[0][0] === '\xa0';
  }

  note(start: number, end: number, use: number): void {
    const word = this.words.intern(start, end);
    if (word === this.uses.length) this.uses.push(0);
    this.uses.items[word] |= use | (this.has(word, use & Use.term) ? Use.repeated : 0);
    this.starts.push(start);
    this.wordOfStart.push(word);
    if (use === Use.cramped) this.isCramped = true;
  }

  has(word: number, use: number): boolean {
    return (this.uses.items[word] & use) !== 0;
  }

  placesOf(word: number): Span[] {
    const first = this.words.spanOf(word);
    const places: Span[] = [];
    for (let index = 0; index < this.starts.length; index++) {
      const start = this.starts.items[index];
      if (this.wordOfStart.items[index] === word)
        places.push({ start, end: start + first.end - first.start });
    }
    return places;
  }
}

/** The header may be any of the opening comments, because `@master` lines go above it. */
function writerOf(text: string): Writer | undefined {
  let writer: Writer | undefined;
  const comment = /\s*((?:\\|\/\/).*)/y;
  for (let match = comment.exec(text); match !== null; match = comment.exec(text)) {
    const line = match[1].replace(/\s+/g, ' ').trimEnd();
    if (/^\\ ?LP format - for model browsing/i.test(line)) return 'gurobi';
    if (line.startsWith('\\* ') && line.endsWith(' *\\')) writer = 'pulp';
  }
  return writer;
}
