import { Float64List, Int32List, MatrixBuilder } from '../../model/growing-arrays';
import { endOfLine } from '../characters';
import { ColumnTable } from '../column-table';
import { type DiagnosticCode, DiagnosticList, quote, type Span } from '../diagnostics';
import { NameTable } from '../name-table';
import { intendedKeyword, type Section } from './keywords';
import { Lexer, Token } from './lexer';

const CONTINUES_AS_BOUND = /[ \t]*(?:[<>=]|free\b)/iy;
const CONTINUES_AS_SUM = /[ \t]*[+-]/y;
const ONLY_COMMENTS_REMAIN = /(?:\s|\\.*$){0,2000}(?![^])/my;

/** What the rules of the LP grammar share: the lexer, the model so far and the findings. */
export class ParserState {
  readonly diagnostics = new DiagnosticList();
  readonly lexer: Lexer;
  readonly columns: ColumnTable;
  readonly rowLabels: NameTable;
  readonly matrix = new MatrixBuilder();
  /** For each column, where in `matrix` it was last written. It finds repeated terms. */
  readonly lastEntryOfColumn = new Int32List();
  readonly rowLower = new Float64List();
  readonly rowUpper = new Float64List();
  readonly rowStarts = new Int32List();
  readonly rowEnds = new Int32List();
  objectiveConstant = 0;

  section: Section | undefined;
  /** How far the section's keyword is indented, and how far its latest listed name. */
  sectionIndent = 0;
  entryIndent = 0;

  constructor(readonly text: string) {
    this.lexer = new Lexer(text, this.diagnostics, (section, end) => this.isVariable(section, end));
    this.columns = new ColumnTable(text, this.diagnostics);
    this.rowLabels = new NameTable(text);
  }

  /** Reports an error, and returns the value by which a grammar rule says that it gave up. */
  fail(code: DiagnosticCode, message: string, span: Span = this.lexer.span): false {
    this.diagnostics.report(code, span, message);
    return false;
  }

  /** Fails on the current token, or on `before` if the statement simply stops there. */
  failExpecting(code: DiagnosticCode, wanted: string, before: Span): false {
    const { lexer } = this;
    if (lexer.endsSection() || (lexer.startsLine && !lexer.is(Token.Other))) {
      const last = quote(this.text.slice(before.start, before.end));
      return this.fail(code, `Write ${wanted} after ${last}.`, before);
    }
    return this.fail(code, `Write ${wanted} here, not ${quote(lexer.word)}.`);
  }

  failUnexpected(advice: string): false {
    const { lexer } = this;
    if (lexer.is(Token.Semicolon)) {
      return this.fail(
        'unexpected-text',
        'Remove this ";": statements in an LP file end without one.',
      );
    }
    return this.fail('unexpected-text', `${quote(lexer.word)} does not belong here. ${advice}`);
  }

  /**
   * Where the line is a keyword with a slip in it, reports that and makes it the keyword, so that
   * the section under it is read as intended.
   */
  acceptMisspeltKeyword(): boolean {
    const { lexer, text } = this;
    if (!lexer.startsLine || !lexer.is(Token.Name)) return false;
    if (this.columns.names.find(lexer.start, lexer.end) >= 0) return false;
    const line = text.slice(lexer.start, endOfLine(text, lexer.start)).split('\\', 1)[0].trimEnd();
    const intended = intendedKeyword(line);
    if (intended === undefined) return false;

    const span = { start: lexer.start, end: lexer.start + line.length };
    this.fail(
      'unknown-section',
      `${quote(line)} is not a keyword. Write "${intended.keyword}".`,
      span,
    );
    lexer.takeAsKeyword(intended.section, span.end);
    return true;
  }

  /** Skips to the next line, or to the end of the section. */
  skipRestOfLine(): void {
    const { lexer } = this;
    while (!lexer.startsLine && !lexer.endsSection()) this.skipToken();
  }

  /** A skipped name still counts as used, or one mistake would bring warnings about its bounds. */
  skipToken(): void {
    const { lexer } = this;
    if (lexer.is(Token.Name)) this.columns.intern(lexer.start, lexer.end);
    lexer.next();
  }

  /** Tells a variable called `gen` or `bin` at the start of a line from the keyword. */
  private isVariable(section: Section, keywordEnd: number): boolean {
    const { lexer } = this;
    if (this.section === undefined || keywordEnd !== lexer.end) return false;
    if (lexer.isFollowedBy(CONTINUES_AS_BOUND)) return true;
    const opensRows = section === 'constraints' && this.section !== 'constraints';
    if (!opensRows && lexer.isFollowedBy(CONTINUES_AS_SUM)) return true;
    // `token` is still the previous one, as in "3 x +" above an indented "gen".
    const isIndented = lexer.indent > this.sectionIndent;
    if (isIndented && (lexer.isSign() || lexer.is(Token.Label))) return true;

    if (this.columns.names.find(lexer.start, lexer.end) < 0) return false;
    if (section === 'end' && lexer.isFollowedBy(ONLY_COMMENTS_REMAIN)) return false;
    if (isIndented || section === 'minimize' || section === 'maximize') return true;
    if (section === this.section) return true;
    const isInList = this.section === 'general' || this.section === 'binary';
    if (isInList && this.entryIndent <= this.sectionIndent) {
      const message =
        `${quote(lexer.word)} could be the variable or the start of a section. Indent it if it ` +
        'is the variable, or else rename the variable.';
      this.fail('ambiguous-keyword', message);
    }
    return false;
  }
}
