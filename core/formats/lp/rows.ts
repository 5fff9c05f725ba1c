import { TOLERANCES } from '../../model/tolerances';
import { quote, type Span } from '../diagnostics';
import { asBound } from '../numbers';
import { ExpressionParser } from './expressions';
import { Token } from './lexer';
import type { ParserState } from './parser-state';
import { parseSpecialOrderedSet, startsSpecialOrderedSet } from './special-ordered-sets';

/** After a comparison: the rest of the line has a variable before any label or comment. */
const VARIABLE_FOLLOWS =
  /[ \t+-]*(?:[\d.]+(?:e[+-]?\d+)?(?![\d.]|e[+-]?\d)[ \t*]*)?(?!inf(?:inity)?\b)[^\s\d.+\\-]/iy;

/** Parses the objective and the constraints. */
export class RowParser {
  private readonly expressions: ExpressionParser;
  private hasPassedComparison = false;
  private lower = -Infinity;
  private upper = Infinity;

  constructor(private readonly state: ParserState) {
    this.expressions = new ExpressionParser(state);
  }

  /** objective = [label] sum */
  parseObjective(): void {
    const { state, expressions } = this;
    const { lexer, matrix, columns } = state;
    if (lexer.is(Token.Label)) lexer.next();
    const isWellFormed = expressions.parseSum(true);
    for (let entry = matrix.lineStart; entry < matrix.indices.length; entry++) {
      columns.cost.items[matrix.indices.items[entry]] = matrix.values.items[entry];
    }
    matrix.discardLine();
    state.objectiveConstant = expressions.constant;
    if (expressions.constantSpan && !(Math.abs(expressions.constant) < TOLERANCES.infiniteBound)) {
      state.fail(
        'number-too-large',
        'The constant of the objective must be below 1e+20.',
        expressions.constantSpan,
      );
    }

    if (isWellFormed && lexer.is(Token.Label)) this.parseAfterObjective();
    else if (isWellFormed && lexer.isComparison()) this.failWithoutHeading(lexer.span);
    else if (isWellFormed && !lexer.endsSection())
      state.failUnexpected('The objective is a sum of terms.');
    while (!lexer.endsSection()) state.skipToken();
  }

  /** constraints = {row | special-ordered-set} */
  parseConstraints(): void {
    const { state } = this;
    const { lexer } = state;
    while (!lexer.endsSection() && !state.acceptMisspeltKeyword()) {
      const start = lexer.start;
      this.hasPassedComparison = false;
      if (this.parseRow()) continue;
      state.matrix.discardLine();
      this.skipRestOfRow(start);
    }
  }

  /** A second label starts another objective, or a row whose "Subject To" is missing. */
  private parseAfterObjective(): void {
    const { state } = this;
    const { lexer } = state;
    const label = lexer.span;
    while (!lexer.endsSection() && !lexer.isComparison()) state.skipToken();
    if (lexer.isComparison()) this.failWithoutHeading(label);
    else state.diagnostics.reportUnsupported('multiple-objectives', label);
  }

  private failWithoutHeading(span: Span): void {
    const message =
      'This is a constraint inside the objective. Put "Subject To" on a line above it.';
    this.state.fail('missing-section', message, span);
  }

  /** row = [label] [name "=" ("0" | "1") "->"] relation */
  private parseRow(): boolean {
    const { state } = this;
    const { lexer, matrix } = state;
    const start = lexer.start;
    let labelEnd = start;
    if (lexer.is(Token.Label) && !startsSpecialOrderedSet(lexer)) {
      labelEnd = lexer.end;
      this.registerLabel();
      lexer.next();
    }
    if (startsSpecialOrderedSet(lexer)) return parseSpecialOrderedSet(state);
    if (!this.parseRelation(start)) return false;
    if (lexer.is(Token.Arrow) && !this.parseIndicator(start)) return false;
    if (!lexer.startsLine && !lexer.endsSection() && !lexer.is(Token.Label))
      return this.failAfterRow();

    matrix.endLine();
    state.rowLower.push(this.lower);
    state.rowUpper.push(this.upper);
    state.rowStarts.push(start);
    state.rowEnds.push(labelEnd);
    return true;
  }

  private registerLabel(): void {
    const { lexer, rowLabels, diagnostics } = this.state;
    const known = rowLabels.size;
    if (rowLabels.intern(lexer.start, lexer.end) === known) return;
    const message = `An earlier row is also called ${quote(lexer.word)}. Both are kept here; rename one.`;
    diagnostics.report('repeated-row-name', lexer.span, message);
  }

  /** relation = sum comparison value | number comparison sum comparison value */
  private parseRelation(rowStart: number): boolean {
    const { state, expressions } = this;
    const { lexer } = state;
    this.lower = -Infinity;
    this.upper = Infinity;
    if (!this.parseLeftSide(rowStart)) return false;

    let opening: Token | undefined;
    const outerValue = expressions.constant;
    if (
      !expressions.hasVariables &&
      expressions.constantSpan &&
      lexer.isFollowedBy(VARIABLE_FOLLOWS)
    ) {
      opening = lexer.token;
      const span = { start: expressions.constantSpan.start, end: lexer.end };
      lexer.next();
      if (!expressions.parseSum(false)) return false;
      if (lexer.token !== opening || opening === Token.Equal) {
        this.hasPassedComparison = true;
        const message =
          'Put the variables on the left and the number on the right, or write a range as "1 <= x + y <= 5".';
        return state.fail('variable-on-right', message, span);
      }
      const message =
        'HiGHS, GLPK and SCIP do not read a row with two comparisons. Write it as two rows for them.';
      state.diagnostics.reportOnce('unportable-syntax', span, message);
    }

    const { token: comparison, span: comparisonSpan } = lexer;
    this.hasPassedComparison = true;
    lexer.next();
    if (lexer.is(Token.Name) && !lexer.startsLine && !expressions.isInfinity())
      return this.failAfterRow();
    if (!expressions.parseValue(comparisonSpan)) return false;

    const { constant, constantSpan } = expressions;
    if (constantSpan && constant !== 0 && expressions.hasVariables) {
      const message =
        'This constant is moved to the right-hand side here, but HiGHS drops it and other ' +
        'solvers refuse it. Move it to the right yourself.';
      state.diagnostics.report('constant-on-left', constantSpan, message);
    }
    if (comparison !== Token.AtMost) this.lower = asBound(expressions.value - constant);
    if (comparison !== Token.AtLeast) this.upper = asBound(expressions.value - constant);
    if (opening === Token.AtMost) this.lower = asBound(outerValue - constant);
    if (opening === Token.AtLeast) this.upper = asBound(outerValue - constant);
    if (this.lower < Infinity && this.upper > -Infinity) return true;
    const span = { start: comparisonSpan.start, end: lexer.previousEnd };
    return state.fail(
      'invalid-bound',
      'No finite value satisfies this. Check the sign, or write a finite number.',
      span,
    );
  }

  /** Parses a sum, and leaves the lexer on the comparison after it. */
  private parseLeftSide(rowStart: number): boolean {
    const { state } = this;
    const { lexer } = state;
    if (!this.expressions.parseSum(false)) return false;
    if (lexer.isComparison()) return true;
    const hasStopped = lexer.endsSection() || (lexer.is(Token.Label) && lexer.startsLine);
    if (hasStopped) {
      const message = 'This row has no comparison. End it with "<=", ">=" or "=" and a number.';
      return state.fail('missing-comparison', message, { start: rowStart, end: lexer.previousEnd });
    }
    return state.failUnexpected('A row is written as "name: 2 x + y <= 10".');
  }

  private parseIndicator(rowStart: number): boolean {
    const { state } = this;
    const { lexer, matrix } = state;
    const span = { start: rowStart, end: lexer.end };
    const isOneVariable = matrix.indices.length === matrix.lineStart + 1;
    if (!isOneVariable || this.lower !== this.upper || (this.lower !== 0 && this.lower !== 1)) {
      return state.fail(
        'invalid-indicator',
        'Write the condition of an indicator as "b = 0" or "b = 1".',
        span,
      );
    }
    state.diagnostics.reportUnsupported('indicator', span);
    matrix.discardLine();
    lexer.next();
    return this.parseRelation(rowStart);
  }

  private failAfterRow(): false {
    const { state } = this;
    const { lexer } = state;
    if (lexer.is(Token.Name) || lexer.isSign()) {
      const message =
        'Only one number may follow the comparison. Move the other terms to the left, and start each row on a new line.';
      return state.fail('variable-on-right', message);
    }
    return state.failUnexpected('A row ends with its right-hand side.');
  }

  /** A row ends at the next label, or on the line that holds its comparison. */
  private skipRestOfRow(rowStart: number): void {
    const { state } = this;
    const { lexer } = state;
    for (; !lexer.endsSection(); state.skipToken()) {
      const startsRow = lexer.startsLine && (lexer.is(Token.Label) || this.hasPassedComparison);
      if (startsRow && lexer.start > rowStart) return;
      if (lexer.isComparison()) this.hasPassedComparison = true;
    }
  }
}
