import { DiagnosticList } from '../diagnostics';
import { mentionAt } from '../mentions';
import { endOfSection, type Reading } from '../reading';
import { announcesSeveralObjectives, type Section, usualSpelling } from './keywords';
import { Lexer, Token } from './lexer';
import { endOfLeadingLabel } from './words';

/** A sum or list goes on in a new line once it is this long. The author's own line breaks are kept. */
const FULL_LINE = 88;
const STATEMENT_INDENT = ' ';
const CONTINUATION_INDENT = '   ';
const TRIVIA = /(?:\\|\/\/)[^\r\n]*|\/\*[^]*?\*\/|\r\n?|\n/g;
const USUAL_COMPARISONS = new Map([
  [Token.AtMost, '<='],
  [Token.AtLeast, '>='],
  [Token.Equal, '='],
]);

/** The lines of an LP file with no errors, with usual keywords, even spacing and one statement a line. */
export function tidyLp(reading: Reading): string[] {
  const { text, sections } = reading;
  const page = new Page();
  const rowStarts = new Set(reading.rowPositions.starts);
  const lexer = lexerAfter(reading);
  page.addTrivia(text.slice(0, sections[0].start));

  sections.forEach(({ kind, start, end }, index) => {
    const section = kind as Section;
    const sectionEnd = endOfSection(reading, index);
    page.startLine('');
    page.add(usualSpelling(text.slice(start, end), section));
    const isUnparsed =
      section === 'extension' || section === 'end' || announcesSeveralObjectives(text, end);
    if (isUnparsed) return page.addVerbatim(text.slice(end, sectionEnd));
    lexer.resumeAt(end);
    tidySection(section, lexer, sectionEnd, rowStarts, page);
  });
  return page.finish();
}

/** The reading has already told keywords from variables, and found where each name ends. */
function lexerAfter({ text, mentions, model }: Reading): Lexer {
  const lexer: Lexer = new Lexer(text, new DiagnosticList(), {
    isFromPulp: model.columnNames.some((name) => /^\d/.test(name)),
    isVariable: () => true,
    endOfLabel: () => endOfLeadingLabel(text, lexer.start),
    endOfName: (plainEnd) => {
      const mention = mentionAt(mentions, lexer.start + 1);
      return mentions.starts[mention] === lexer.start ? mentions.ends[mention] : plainEnd;
    },
  });
  return lexer;
}

function tidySection(
  section: Section,
  lexer: Lexer,
  sectionEnd: number,
  rowStarts: ReadonlySet<number>,
  page: Page,
): void {
  const hasSums = section === 'minimize' || section === 'maximize' || section === 'constraints';
  let previous = Token.Keyword;
  let isGlued = false;
  let isInSet = false;
  for (; ; lexer.next()) {
    const trivia = lexer.text.slice(lexer.previousEnd, Math.min(lexer.start, sectionEnd));
    page.addTrivia(previous === Token.Label ? trivia.replace(':', '') : trivia);
    if (lexer.start >= sectionEnd) return;

    const isAfterComparison = USUAL_COMPARISONS.has(previous);
    const startsStatement =
      previous === Token.Keyword ||
      rowStarts.has(lexer.start) ||
      (lexer.startsLine && (!hasSums || lexer.is(Token.Label)));
    const canWrap = hasSums
      ? lexer.isSign() && !isAfterComparison && !isGlued
      : section === 'general' || section === 'binary';
    if (startsStatement) page.startLine(STATEMENT_INDENT);
    else if (page.isAtLineStart || (canWrap && page.lineLength >= FULL_LINE))
      page.startLine(hasSums ? CONTINUATION_INDENT : STATEMENT_INDENT);

    isInSet =
      section === 'sos' || lexer.is(Token.Colon) || (isInSet && !rowStarts.has(lexer.start));
    const word =
      USUAL_COMPARISONS.get(lexer.token) ?? (lexer.is(Token.Label) ? `${lexer.word}:` : lexer.word);
    const isWeight = isInSet && previous === Token.Label && !lexer.is(Token.Label);
    page.add(word, isGlued || isWeight || lexer.is(Token.Colon));
    // The sign of a lone number sticks to it, as in ">= -5".
    isGlued = lexer.isSign() && (isGlued || isWeight || isAfterComparison || section === 'bounds');
    previous = lexer.token;
  }
}

/** Collects lines. It keeps comments where they were, and at most one blank line in a row. */
class Page {
  private readonly lines: string[] = [];
  private line = '';
  private breaks = 0;

  /** The text had a line break since the last thing on the page. */
  get isAtLineStart(): boolean {
    return this.breaks > 0;
  }

  get lineLength(): number {
    return this.line.length;
  }

  startLine(indent: string): void {
    if (this.line.trim() !== '') this.lines.push(this.line.trimEnd());
    if (this.breaks > 1 && this.lines.length > 0) this.lines.push('');
    this.line = indent;
    this.breaks = 0;
  }

  add(word: string, isGlued = false): void {
    this.line += isGlued || this.line.trim() === '' ? word : ` ${word}`;
  }

  addTrivia(trivia: string): void {
    let lineStart = 0;
    for (const { 0: piece, index } of trivia.matchAll(TRIVIA)) {
      if (piece[0] === '\r' || piece[0] === '\n') {
        this.breaks++;
        lineStart = index + piece.length;
        continue;
      }
      // A comment on a line of its own stays at the margin, or level with statements or their continuations.
      const indent = index - lineStart;
      if (this.isAtLineStart || (this.lines.length === 0 && this.line === ''))
        this.startLine(
          indent === 0
            ? ''
            : indent < CONTINUATION_INDENT.length
              ? STATEMENT_INDENT
              : CONTINUATION_INDENT,
        );
      this.add(piece.trimEnd());
    }
  }

  addVerbatim(text: string): void {
    const kept = text.trimEnd();
    const [first, ...others] = kept.split(/\r\n?|\n/);
    this.line += first;
    for (const line of others) {
      this.lines.push(this.line.trimEnd());
      this.line = line;
    }
    this.addTrivia(text.slice(kept.length));
  }

  finish(): string[] {
    this.breaks = 0;
    this.startLine('');
    return this.lines;
  }
}
