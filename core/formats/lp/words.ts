import { codeAt, isBlank, isDigit, skipBlanks } from '../characters';

export const Character = {
  Space: 0x20,
  Asterisk: 0x2a,
  Plus: 0x2b,
  Comma: 0x2c,
  Minus: 0x2d,
  Period: 0x2e,
  Slash: 0x2f,
  Colon: 0x3a,
  Semicolon: 0x3b,
  Less: 0x3c,
  Equal: 0x3d,
  Greater: 0x3e,
  OpenBracket: 0x5b,
  Backslash: 0x5c,
  CloseBracket: 0x5d,
} as const;

/** Signs that come with text pasted from a paper or a word processor, and what they stand for. */
export const TYPESET_SIGNS = new Map<number, '<=' | '>=' | '-' | ' '>([
  [0x2264, '<='],
  [0x2265, '>='],
  [0x2212, '-'],
  [0x2013, '-'],
  [0x2014, '-'],
  [0xd7, ' '],
  [0xb7, ' '],
]);

const IS_NAME_CHARACTER = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(code > 0x20 && code < 0x7f && !'+-*^<>=:\\[];'.includes(String.fromCharCode(code))),
);
const LONGEST_SUBSCRIPT = 255;

/** plain-name = name-character {name-character | subscript} */
export function endOfPlainName(text: string, start: number): number {
  let end = start;
  let hasSemicolon = false;
  for (;;) {
    const code = codeAt(text, end);
    if (isNameCharacter(code)) end++;
    else if (
      code === Character.Semicolon &&
      (hasSemicolon || isNameCharacter(codeAt(text, end + 1)))
    ) {
      // It is legal in a name, as in `b_;1;`, but a lone one at the end is a stray terminator.
      hasSemicolon = true;
      end++;
    } else if (code === Character.OpenBracket) end = endOfSubscript(text, end);
    else return end;
  }
}

/** Whether every LP reader would take this stretch for one name. */
export function isPlainName(text: string, start = 0, end = text.length): boolean {
  return startsName(codeAt(text, start)) && endOfPlainName(text, start) === end;
}

/**
 * word = plain-name {joiner [plain-name]}
 *
 * Tools that separate all tokens by spaces write such a word as one name. A person who types it
 * most often means a sum. Holds one word at a time in its own fields.
 */
export class WordScanner {
  end = 0;
  /** Outside subscripts; -1 where there is none. */
  firstColon = -1;
  lastColon = -1;
  hasDoubleColon = false;

  constructor(
    private readonly text: string,
    private readonly endsAtAnyBlank: boolean,
  ) {}

  /** A start within the latest word keeps its end, so that a long sum without spaces is scanned once. */
  scan(start: number): void {
    const { text } = this;
    if (start < this.end) {
      if (this.lastColon < start) this.firstColon = -1;
      else if (this.firstColon < start)
        this.firstColon = text.indexOf(':', endOfPlainName(text, start));
      return;
    }
    this.firstColon = this.lastColon = -1;
    this.hasDoubleColon = false;
    let offset = (this.end = endOfPlainName(text, start));
    for (let code = codeAt(text, offset); isJoiner(code); code = codeAt(text, offset)) {
      if (this.endsAtAnyBlank && isBlank(code)) return;
      if (code === Character.Colon) this.noteColon(offset);
      const isArrow = code === Character.Minus && codeAt(text, offset + 1) === Character.Greater;
      const partStart = offset + (isArrow ? 2 : 1);
      offset = startsComment(text, partStart) ? partStart : endOfPlainName(text, partStart);
      if (offset > partStart || !isBlank(code)) this.end = offset;
    }
  }

  private noteColon(offset: number): void {
    this.hasDoubleColon ||= this.lastColon === offset - 1;
    if (this.firstColon < 0) this.firstColon = offset;
    this.lastColon = offset;
  }
}

/**
 * label = {any character but a space} ":" space | digit word ":"
 *
 * The end of the row's name that opens a line at `start`, or -1. No sum has a colon there, so the
 * name may be anything, as in `2:` or `x+y<=1:`.
 */
export function endOfLeadingLabel(text: string, start: number): number {
  let end = start;
  while (!endsWord(codeAt(text, end))) end++;
  const colon = text.charCodeAt(end - 1) === Character.Colon ? end - 1 : skipBlanks(text, end);
  if (colon > start && isLoneColon(text, colon)) {
    return endOfLabelAt(text, colon);
  }
  if (!isDigit(text.charCodeAt(start))) return -1;
  end = endOfPlainName(text, start);
  while (isSign(codeAt(text, end))) end = endOfPlainName(text, end + 1);
  return isLoneColon(text, skipBlanks(text, end)) ? end : -1;
}

export function endOfLabelAt(text: string, colon: number): number {
  while (isBlank(text.charCodeAt(colon - 1))) colon--;
  return colon;
}

/** What ends a name in algebra, but stands within names that tools write. */
export function isJoiner(code: number): boolean {
  if (code >= 0x80) return isBlank(code) || TYPESET_SIGNS.has(code);
  return isSign(code) || code === Character.Asterisk || code === Character.Colon;
}

/** The spaces that tools write, which a no-break space is not, and the start of a comment. */
export function endsWord(code: number): boolean {
  return code <= Character.Space || code === Character.Backslash;
}

export function isSign(code: number): boolean {
  return code === Character.Plus || code === Character.Minus;
}

export function startsName(code: number): boolean {
  return (
    isNameCharacter(code) && !isDigit(code) && code !== Character.Period && code !== Character.Slash
  );
}

function isNameCharacter(code: number): boolean {
  if (code < 0x80) return IS_NAME_CHARACTER[code] === 1;
  return !isBlank(code) && !TYPESET_SIGNS.has(code);
}

function isLoneColon(text: string, offset: number): boolean {
  return (
    codeAt(text, offset) === Character.Colon &&
    codeAt(text, offset - 1) !== Character.Colon &&
    codeAt(text, offset + 1) !== Character.Colon
  );
}

function startsComment(text: string, offset: number): boolean {
  return text.startsWith('/*', offset) || text.startsWith('//', offset);
}

/** subscript = "[" {any character but a space} "]", as in Gurobi's `flow[a,-1]` */
function endOfSubscript(text: string, open: number): number {
  let depth = 0;
  for (let offset = open; offset < open + LONGEST_SUBSCRIPT; offset++) {
    const code = codeAt(text, offset);
    if (code <= Character.Space) break;
    if (code === Character.OpenBracket) depth++;
    else if (code === Character.CloseBracket && --depth === 0) return offset + 1;
  }
  return open + 1;
}
