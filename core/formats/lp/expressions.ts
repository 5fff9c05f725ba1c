import { type Details, quote, relatedTo, type Span } from '../diagnostics';
import { insertion, replacement } from '../edits';
import { Role } from '../mentions';
import { asBound, coefficientFault } from '../numbers';
import { keywordAt } from './keywords';
import { HOLDS_JOINER, troubleWithName } from './names';
import { Token } from './lexer';
import type { ParserState } from './parser-state';
import { isPlainName } from './words';
import { termAt } from './written-term';

/** Parses sums into the open line of the matrix. Its fields describe the latest sum. */
export class ExpressionParser {
  constant = 0;
  constantSpan: Span | undefined;
  constantCount = 0;
  hasVariables = false;
  /** The latest result of `parseValue`. */
  value = 0;
  private sumStart = 0;

  constructor(private readonly state: ParserState) {}

  /** sum = [[signs] term {signs term}] */
  parseSum(isObjective: boolean): boolean {
    const { state } = this;
    const { lexer } = state;
    this.sumStart = lexer.start;
    this.constant = this.constantCount = 0;
    this.constantSpan = undefined;
    this.hasVariables = false;

    for (let isFirst = true; ; isFirst = false) {
      const start = lexer.start;
      const isSigned = lexer.isSign();
      if (!isSigned && !this.startsTerm()) return true;
      if (!isSigned && (!isFirst || isObjective) && state.acceptMisspeltKeyword()) return true;
      if (!isSigned && !isFirst) return this.failWithoutOperator();

      if (!isFirst && start > lexer.previousEnd) state.names.survey.hasSpacedSigns = true;
      const sign = this.parseSigns();
      if (!this.startsTerm()) {
        const signs = { start, end: lexer.previousEnd };
        return state.failExpecting('missing-term', 'a number or a variable', signs);
      }
      if (!this.parseTerm(sign, start, isObjective)) return false;
    }
  }

  /** value = [signs] (number | "inf" | "infinity") */
  parseValue(before: Span): boolean {
    const { state } = this;
    const { lexer } = state;
    const start = lexer.start;
    const sign = this.parseSigns();
    const signsEnd = lexer.previousEnd;
    if (!lexer.is(Token.Number) && !this.isInfinity()) {
      return state.failExpecting('missing-number', 'a number', before);
    }
    this.value = asBound(sign * (lexer.is(Token.Number) ? lexer.value : Infinity));
    if (signsEnd > start + 1) {
      const message = 'Write one sign here: Gurobi, among others, rejects two in a row.';
      const span = { start, end: lexer.end };
      const plain = (this.value < 0 ? '-' : '') + lexer.word;
      state.diagnostics.reportOnce(
        'unportable-syntax',
        span,
        message,
        () => ({ fixes: [replacement(span, plain)] }),
        'signs',
      );
    }
    lexer.next();
    return true;
  }

  isInfinity(): boolean {
    return this.state.lexer.isWord('inf') || this.state.lexer.isWord('infinity');
  }

  private startsTerm(): boolean {
    const { token } = this.state.lexer;
    return token === Token.Number || token === Token.Name || token === Token.OpenBracket;
  }

  /** signs = {"+" | "-"} */
  private parseSigns(): number {
    const { lexer } = this.state;
    let sign = 1;
    for (; lexer.isSign(); lexer.next()) if (lexer.is(Token.Minus)) sign = -sign;
    return sign;
  }

  /** term = number | [number ["*"]] name | quadratic */
  private parseTerm(sign: number, start: number, isObjective: boolean): boolean {
    const { state } = this;
    const { lexer } = state;
    if (lexer.is(Token.OpenBracket)) return this.parseQuadratic();

    let coefficient = sign;
    if (lexer.is(Token.Number)) {
      coefficient *= lexer.value;
      const numberStart = lexer.start;
      lexer.next();
      const numberEnd = lexer.previousEnd;
      if (lexer.is(Token.Times) && !this.skipTimes()) return false;
      if (!lexer.is(Token.Name) || (lexer.startsLine && state.acceptMisspeltKeyword())) {
        this.constant += coefficient;
        this.constantCount++;
        this.constantSpan ??= { start, end: numberEnd };
        return true;
      }
      if (numberEnd === lexer.start) this.checkCrampedTerm(numberStart);
      if (numberEnd === lexer.start && coefficient === 0) this.checkForHexadecimal(numberStart);
      const fault = coefficientFault(coefficient, isObjective);
      if (fault) state.fail('number-too-large', fault, { start: numberStart, end: numberEnd });
    }

    this.addTerm(coefficient, isObjective);
    lexer.next();
    if (lexer.is(Token.Times) || lexer.is(Token.Power) || lexer.is(Token.Slash)) {
      const message =
        'A linear term is a number and then one variable, as in "0.5 x". Products and squares ' +
        'of variables go between square brackets, and cannot be solved here.';
      return state.fail('nonlinear-term', message);
    }
    return true;
  }

  private skipTimes(): boolean {
    const { state } = this;
    const times = state.lexer.span;
    state.lexer.next();
    if (!state.lexer.is(Token.Name))
      return state.failExpecting('missing-term', 'a variable', times);
    if (state.text[times.start] === '*') {
      const message =
        'Remove this "*": most solvers want only a space between a number and its variable.';
      state.diagnostics.reportOnce(
        'unportable-syntax',
        times,
        message,
        () => ({ fixes: [replacement(times, ' ', 'Remove "*"')] }),
        'times',
      );
    }
    return true;
  }

  private addTerm(coefficient: number, isObjective: boolean): void {
    const { lexer, columns, matrix, lastEntryOfColumn, diagnostics } = this.state;
    const known = columns.size;
    const column = columns.mention(lexer.start, lexer.end, Role.Entry);
    if (column === known) this.checkNewName();
    while (lastEntryOfColumn.length <= column) lastEntryOfColumn.push(-1);
    this.hasVariables = true;

    const earlier = matrix.findInLine(column, lastEntryOfColumn.items[column]);
    if (earlier < 0) {
      lastEntryOfColumn.items[column] = matrix.indices.length;
      matrix.add(column, coefficient);
      return;
    }
    const sum = (matrix.values.items[earlier] += coefficient);
    const others = isObjective
      ? 'HiGHS keeps only the last, and GLPK and CBC refuse the file'
      : 'GLPK and CBC refuse the file';
    const message = `${quote(lexer.word)} is already in this sum. The terms are added here, but ${others}. Merge them.`;
    diagnostics.report('repeated-term', lexer.span, message, () =>
      this.describeRepeat(column, sum),
    );
  }

  private describeRepeat(column: number, sum: number): Details {
    const { lexer, mentions, text } = this.state;
    const earlier = mentions.between(column, this.sumStart, lexer.start, 2);
    const related = relatedTo('The earlier term.', ...earlier);
    if (earlier.length !== 1) return related;
    const [first, second] = [termAt(text, earlier[0]), termAt(text, lexer.span)];
    // A term that is spread over lines or has two signs is not all in view.
    if (first.value + second.value !== sum || !'+-'.includes(text[second.whole.start]))
      return related;
    const hasSign = '+-'.includes(text[first.whole.start]);
    if (!hasSign && first.whole.start !== this.sumStart) return related;
    const merged = `${sum < 0 ? '- ' : hasSign ? '+ ' : ''}${Math.abs(sum)} ${lexer.word}`;
    const gap = text[second.whole.start - 1] === ' ' ? 1 : 0;
    const edits = [
      { ...first.whole, text: merged },
      { start: second.whole.start - gap, end: second.whole.end, text: '' },
    ];
    return { ...related, fixes: [{ title: 'Merge the terms', edits }] };
  }

  private checkForHexadecimal(start: number): void {
    const { lexer, diagnostics, text } = this.state;
    if (!/^0x[\da-f]/i.test(text.slice(start, start + 3))) return;
    const message = `This is 0 times ${quote(lexer.word)} here, but HiGHS reads it as a hexadecimal number. Put a space after the 0.`;
    diagnostics.report('unportable-syntax', { start, end: lexer.end }, message, () => ({
      fixes: [insertion(lexer.start, ' ', 'Add a space')],
    }));
  }

  private checkNewName(): void {
    const { text, lexer } = this.state;
    const isPlain = isPlainName(text, lexer.start, lexer.end);
    const trouble = isPlain ? troubleWithName(lexer.word) : HOLDS_JOINER;
    if (trouble !== undefined) this.state.reportUnportableName(trouble);
  }

  /** A number touches the name that the lexer is on. No tool writes a coefficient so. */
  private checkCrampedTerm(numberStart: number): void {
    const { lexer, columns, diagnostics, text, names } = this.state;
    names.survey.isCramped = true;
    const mayBeName = names.survey.writer !== undefined || text[lexer.start] === '_';
    if (!mayBeName || columns.names.find(lexer.start, lexer.end) >= 0) return;
    const span = { start: numberStart, end: lexer.end };
    const message =
      `${quote(text.slice(span.start, span.end))} is read as a number times ${quote(lexer.word)}. ` +
      "If it is one variable, rename it: a variable's name cannot start with a digit.";
    diagnostics.report('suspicious-name', span, message, () => ({
      fixes: [insertion(lexer.start, ' ', 'A number and a variable: add a space')],
    }));
  }

  /** quadratic = "[" {[signs] [number] name ("^" number | "*" name)} "]" ["/" number] */
  private parseQuadratic(): boolean {
    const { state } = this;
    const { lexer } = state;
    const open = lexer.span;
    const isInside = (): boolean =>
      lexer.isSign() || [Token.Number, Token.Name, Token.Times, Token.Power].includes(lexer.token);
    let hasTerms = false;
    state.names.isInQuadratic = true;
    for (lexer.next(); isInside(); state.skipToken()) hasTerms = true;
    state.names.isInQuadratic = false;
    if (!lexer.is(Token.CloseBracket)) {
      return state.fail(
        'unexpected-text',
        'This "[" is never closed. End its terms with "]".',
        open,
      );
    }
    if (hasTerms) {
      state.diagnostics.reportUnsupported('quadratic', { start: open.start, end: lexer.end });
      this.hasVariables = true;
    }
    lexer.next();
    if (!lexer.is(Token.Slash)) return true;
    const slash = lexer.span;
    lexer.next();
    return this.parseValue(slash);
  }

  private failWithoutOperator(): false {
    const { lexer, text } = this.state;
    const keyword = lexer.is(Token.Name) ? keywordAt(text, lexer.start) : undefined;
    const message = keyword
      ? `Start a new line before ${quote(text.slice(lexer.start, keyword.end))}, or put "+" or "-" there if it is a variable.`
      : `Put "+" or "-" before ${quote(lexer.word)}. Terms side by side are neither added nor multiplied here, and HiGHS and CBC would silently add them.`;
    return this.state.fail('missing-operator', message, lexer.span, () => ({
      fixes: keyword
        ? []
        : ['+', '-'].map((sign) => insertion(lexer.start, `${sign} `, `Insert "${sign}"`)),
    }));
  }
}
