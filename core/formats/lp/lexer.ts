import { codeAt, endOfLine, isBlank, isDigit, isLineBreak, skipBlanks } from '../characters';
import { type DiagnosticList, quote, type Span } from '../diagnostics';
import { commaFixes, replacement } from '../edits';
import { NumberScanner } from '../numbers';
import { keywordAt, type Section } from './keywords';
import { Character, endOfPlainName, isJoiner, isSign, startsName, TYPESET_SIGNS } from './words';

export const enum Token {
  EndOfText,
  /** A section keyword; see `section`. */
  Keyword,
  Name,
  /** A name with its colon. The token's span is the name alone. */
  Label,
  Number,
  Plus,
  Minus,
  AtMost,
  AtLeast,
  Equal,
  Arrow,
  OpenBracket,
  CloseBracket,
  Times,
  Power,
  Slash,
  Colon,
  Semicolon,
  Other,
}

const UNDERSCORE = 0x5f;
const SINGLE_CHARACTER_TOKENS: Readonly<Record<string, Token>> = {
  '[': Token.OpenBracket,
  ']': Token.CloseBracket,
  '*': Token.Times,
  '^': Token.Power,
  '/': Token.Slash,
  ':': Token.Colon,
  ';': Token.Semicolon,
};

const TOKEN_OF_TYPESET_SIGN = {
  '<=': Token.AtMost,
  '>=': Token.AtLeast,
  '-': Token.Minus,
  ' ': Token.Times,
} as const;

/** What the characters alone do not tell. When it is asked, `start` is new and `token` is not yet. */
export interface LexerContext {
  /** For each word that could be a section keyword. */
  isVariable(section: Section, keywordEnd: number): boolean;
  /** For each token that opens a line or follows a keyword: the end of its label, or -1. */
  endOfLabel(): number;
  /** For each plain name that touches a sign, as in `t-shirt`. */
  endOfName(plainEnd: number): number;
  /** PuLP puts a space after each coefficient, and lets a name start with a digit. */
  readonly isFromPulp: boolean;
}

/** Holds one token at a time in its own fields, so that reading allocates nothing. */
export class Lexer {
  token = Token.EndOfText;
  start = 0;
  end = 0;
  /** The end of the token before this one. */
  previousEnd = 0;
  startsLine = true;
  /** For a token that starts its line, the number of characters before it. */
  indent = 0;
  section: Section = 'end';
  private offset = 0;
  private readonly numbers = new NumberScanner();

  constructor(
    readonly text: string,
    private readonly diagnostics: DiagnosticList,
    private readonly context: LexerContext,
  ) {}

  get value(): number {
    return this.numbers.value;
  }

  get span(): Span {
    return { start: this.start, end: this.end };
  }

  get word(): string {
    return this.text.slice(this.start, this.end);
  }

  /** A method, because the compiler would wrongly carry a test of `token` across `next()`. */
  is(token: Token): boolean {
    return this.token === token;
  }

  isWord(lowerCase: string): boolean {
    const couldBe = this.token === Token.Name && this.end - this.start === lowerCase.length;
    return couldBe && this.word.toLowerCase() === lowerCase;
  }

  isSign(): boolean {
    return this.token === Token.Plus || this.token === Token.Minus;
  }

  isComparison(): boolean {
    return (
      this.token === Token.AtMost || this.token === Token.AtLeast || this.token === Token.Equal
    );
  }

  endsSection(): boolean {
    return this.token === Token.Keyword || this.token === Token.EndOfText;
  }

  /** Tests the text after this token against a sticky pattern. */
  isFollowedBy(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  /** Makes the text from this token up to `end` the keyword of `section`. */
  takeAsKeyword(section: Section, end: number): void {
    this.section = section;
    this.token = this.take(end - this.start, Token.Keyword);
  }

  /** Continues with the first token at or after `offset`. */
  resumeAt(offset: number): void {
    this.end = this.offset = offset;
    this.next();
  }

  next(): void {
    this.previousEnd = this.end;
    this.start = this.skipTrivia();
    this.token =
      this.start < this.text.length ? this.scanToken(this.start) : this.take(0, Token.EndOfText);
  }

  private skipTrivia(): number {
    const { text } = this;
    let offset = this.offset;
    let lineStart = offset === 0 ? 0 : -1;
    while (offset < text.length) {
      const code = text.charCodeAt(offset);
      if (code === Character.Space) offset++;
      else if (isLineBreak(code)) lineStart = ++offset;
      else if (code === Character.Backslash) offset = endOfLine(text, offset);
      else if (code === Character.Slash && codeAt(text, offset + 1) === Character.Asterisk) {
        offset = this.skipBlockComment(offset);
      } else if (code === Character.Slash && codeAt(text, offset + 1) === Character.Slash) {
        offset = this.skipSlashComment(offset);
      } else if (isBlank(code)) offset++;
      else break;
    }
    this.startsLine = lineStart >= 0;
    this.indent = offset - lineStart;
    return offset;
  }

  private skipBlockComment(start: number): number {
    const close = this.text.indexOf('*/', start + 2);
    if (close >= 0) return close + 2;
    const message = 'This comment is never closed. End it with "*/".';
    this.diagnostics.report('unexpected-text', { start, end: start + 2 }, message);
    return this.text.length;
  }

  private skipSlashComment(start: number): number {
    const span = { start, end: start + 2 };
    const message =
      'This is a comment here and in CBC, but other solvers, such as GLPK, do not know "//". Start it with "\\" for them.';
    this.diagnostics.reportOnce(
      'unportable-syntax',
      span,
      message,
      () => ({ fixes: [replacement(span, '\\')] }),
      'comment',
    );
    return endOfLine(this.text, start);
  }

  private scanToken(start: number): Token {
    const code = this.text.charCodeAt(start);
    // Most lines of a large file go on with a sum, and are spared the search for a label.
    const continuesSum = isSign(code) && !startsName(codeAt(this.text, start + 1));
    if ((this.startsLine || this.token === Token.Keyword) && !continuesSum) {
      const labelEnd = this.context.endOfLabel();
      if (labelEnd >= 0) return this.takeLabel(labelEnd);
    }
    if (isDigit(code) || code === Character.Period) return this.scanNumber(start);
    if (startsName(code)) return this.scanName(start);
    const following = codeAt(this.text, start + 1);
    switch (code) {
      case Character.Plus:
        return this.take(1, Token.Plus);
      case Character.Minus:
        return following === Character.Greater
          ? this.take(2, Token.Arrow)
          : this.take(1, Token.Minus);
      case Character.Less:
        return this.take(following === Character.Equal ? 2 : 1, Token.AtMost);
      case Character.Greater:
        return this.take(following === Character.Equal ? 2 : 1, Token.AtLeast);
      case Character.Equal:
        if (following === Character.Less) return this.take(2, Token.AtMost);
        if (following === Character.Greater) return this.take(2, Token.AtLeast);
        return this.take(following === Character.Equal ? 2 : 1, Token.Equal);
      default:
        return this.scanRareCharacter(start);
    }
  }

  private take(length: number, token: Token): Token {
    this.end = this.offset = this.start + length;
    return token;
  }

  private scanNumber(start: number): Token {
    const { text } = this;
    const end = this.numbers.scan(text, start);
    if (end === start) return this.take(1, Token.Other);
    const stop = codeAt(text, end);
    if (stop === UNDERSCORE && this.context.isFromPulp && /^\d+$/.test(text.slice(start, end)))
      return this.scanName(start);
    this.take(end - start, Token.Number);

    if (stop === Character.Period || (stop === Character.Comma && isDigit(codeAt(text, end + 1)))) {
      const rest = /[\d.,]*/y;
      rest.lastIndex = end;
      rest.test(text);
      this.take(rest.lastIndex - start, Token.Number);
      const message =
        `${quote(this.word)} is not a number. Write one decimal point, with no decimal comma ` +
        'and no separator of thousands.';
      this.diagnostics.report('invalid-number', this.span, message, () => ({
        fixes: commaFixes(this.word, this.span),
      }));
    }
    return Token.Number;
  }

  /** name = plain-name | word */
  private scanName(start: number): Token {
    const { text } = this;
    let end = endOfPlainName(text, start);
    if (isJoiner(codeAt(text, end))) end = this.context.endOfName(end);
    if (codeAt(text, skipBlanks(text, end)) === Character.Colon) return this.takeLabel(end);

    this.end = this.offset = end;
    const keyword = this.startsLine ? keywordAt(text, start) : undefined;
    if (keyword === undefined || keyword.end < end) return Token.Name;
    if (this.context.isVariable(keyword.section, keyword.end)) return Token.Name;
    this.section = keyword.section;
    return this.take(keyword.end - start, Token.Keyword);
  }

  private takeLabel(end: number): Token {
    this.end = end;
    this.offset = skipBlanks(this.text, end) + 1;
    return Token.Label;
  }

  private scanRareCharacter(start: number): Token {
    const plain = TYPESET_SIGNS.get(this.text.charCodeAt(start));
    if (plain === undefined) {
      return this.take(1, SINGLE_CHARACTER_TOKENS[this.text[start]] ?? Token.Other);
    }
    const token = TOKEN_OF_TYPESET_SIGN[plain];
    this.take(1, token);
    const message = `${quote(this.word)} is a typeset sign that solvers do not read. Write "${plain}" instead.`;
    this.diagnostics.report('unexpected-character', this.span, message, () => ({
      fixes: [replacement(this.span, plain)],
    }));
    return token;
  }
}
