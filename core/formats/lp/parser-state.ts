import { Float64List, Int32List, MatrixBuilder } from '../../model/growing-arrays';
import { endOfLine } from '../characters';
import { ColumnTable } from '../column-table';
import { ConstructList } from '../construct-list';
import {
  type Describe,
  type DiagnosticCode,
  DiagnosticList,
  quote,
  type Span,
} from '../diagnostics';
import { removal, replacement } from '../edits';
import { MentionList, Role } from '../mentions';
import { NameTable } from '../name-table';
import { NOT_IN_MODEL, type ReadOptions, type SectionHeading } from '../reading';
import { intendedKeyword, type Section } from './keywords';
import { Lexer, type LexerContext, Token } from './lexer';
import { NameReader } from './name-reader';
import { troubleWithLabel } from './names';
import type { WordSurvey } from './word-survey';
import type { ChosenNames } from './word-verdicts';
import { isPlainName } from './words';

const CONTINUES_AS_BOUND = /[ \t]*(?:[<>=]|free\b)/iy;
const CONTINUES_AS_SUM = /[ \t]*[+-]/y;
const ONLY_COMMENTS_REMAIN = /(?:\s|(?:\\|\/\/).*$){0,2000}(?![^])/my;

/** What the rules of the LP grammar share: the lexer, the model so far and the findings. */
export class ParserState implements LexerContext {
  readonly diagnostics = new DiagnosticList();
  readonly lexer: Lexer;
  readonly names: NameReader;
  readonly columns: ColumnTable;
  readonly constructs: ConstructList;
  readonly mentions: MentionList;
  readonly sections: SectionHeading[] = [];
  readonly rowLabels: NameTable;
  /** For each label, what `Reading.declaredRows` holds. */
  readonly labelledRows = new Int32List();
  readonly matrix = new MatrixBuilder();
  /** For each column, where in `matrix` it was last written. It finds repeated terms. */
  readonly lastEntryOfColumn = new Int32List();
  readonly rowLower = new Float64List();
  readonly rowUpper = new Float64List();
  readonly rowStarts = new Int32List();
  readonly labelEnds = new Int32List();
  readonly rowEnds = new Int32List();
  objectiveConstant = 0;
  objectiveLabel: string | undefined;

  section: Section | undefined;
  /** How far the section's keyword is indented, and how far its latest listed name. */
  sectionIndent = 0;
  entryIndent = 0;

  constructor(
    readonly text: string,
    options: ReadOptions,
    survey: WordSurvey,
    chosen?: ChosenNames,
  ) {
    this.mentions = new MentionList(!options.isModelOnly);
    this.lexer = new Lexer(text, this.diagnostics, this);
    this.names = new NameReader(this, survey, chosen);
    this.columns = new ColumnTable(text, this.diagnostics, this.mentions);
    this.constructs = new ConstructList(this.columns, this.diagnostics);
    this.rowLabels = new NameTable(text);
  }

  /** Reports an error, and returns the value by which a grammar rule says that it gave up. */
  fail(
    code: DiagnosticCode,
    message: string,
    span: Span = this.lexer.span,
    describe?: Describe,
  ): false {
    this.diagnostics.report(code, span, message, describe);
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
      const message =
        'Remove this ";": statements in an LP file end without one, and HiGHS would skip the rest of the line.';
      return this.fail('unexpected-text', message, lexer.span, () => ({
        fixes: [removal(lexer.span, 'Remove ";"')],
      }));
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
    const line = text
      .slice(lexer.start, endOfLine(text, lexer.start))
      .split(/\\|\/\//, 1)[0]
      .trimEnd();
    const intended = intendedKeyword(line);
    if (intended === undefined) return false;

    const span = { start: lexer.start, end: lexer.start + line.length };
    const risk = this.section === undefined ? ' HiGHS would silently lose the objective.' : '';
    const message = `${quote(line)} is not a keyword. Write "${intended.keyword}".${risk}`;
    this.fail('unknown-section', message, span, () => ({
      fixes: [replacement(span, intended.keyword)],
    }));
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
    if (lexer.is(Token.Name)) this.columns.mention(lexer.start, lexer.end, Role.Other);
    lexer.next();
  }

  /** Skips a section that is not parsed. Its words may be variables, functions or anything else. */
  skipSection(): void {
    const { lexer } = this;
    for (; !lexer.endsSection(); lexer.next()) {
      if (lexer.is(Token.Name) || lexer.is(Token.Label))
        this.columns.mentionIfKnown(lexer.start, lexer.end);
    }
  }

  /** Notes the label that the lexer is on, and returns its number. */
  declareLabel(): number {
    const { start, end } = this.lexer;
    const label = this.rowLabels.intern(start, end);
    if (label === this.labelledRows.length) this.labelledRows.push(NOT_IN_MODEL);
    this.mentions.add(start, end, ~label, Role.Definition);
    if (!isPlainName(this.text, start, end))
      this.reportUnportableName(troubleWithLabel(this.lexer.word));
    return label;
  }

  /** For the name that the lexer is on. */
  reportUnportableName(trouble: string): void {
    const { lexer, diagnostics } = this;
    const message = `The name ${quote(lexer.word)} ${trouble}. Rename it if the file goes to another solver.`;
    diagnostics.reportOnce('unportable-name', lexer.span, message, undefined, trouble);
  }

  get isFromPulp(): boolean {
    return this.names.survey.writer === 'pulp';
  }

  endOfLabel(): number {
    return this.names.endOfLabel();
  }

  endOfName(plainEnd: number): number {
    return this.names.endOfName(plainEnd);
  }

  /** Tells a variable called `gen` or `bin` at the start of a line from the keyword. */
  isVariable(section: Section, keywordEnd: number): boolean {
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
