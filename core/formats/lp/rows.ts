import type { Condition } from '../../model/constructs';
import { TOLERANCES } from '../../model/tolerances';
import { type Details, quote, relatedTo, type Span } from '../diagnostics';
import { linesAbove, replacement } from '../edits';
import { asBound } from '../numbers';
import { OBJECTIVE } from '../reading';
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
    if (lexer.is(Token.Label)) {
      const label = state.declareLabel();
      state.labelledRows.items[label] = OBJECTIVE;
      state.objectiveLabel = lexer.word;
      lexer.next();
    }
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
    } else if (expressions.constantSpan && expressions.constant !== 0) {
      const message =
        'This constant counts here and in HiGHS, but CBC leaves it out of the objective that it reports, and GLPK refuses the file.';
      state.diagnostics.report('objective-constant', expressions.constantSpan, message);
    }

    if (isWellFormed && lexer.is(Token.Label)) this.parseAfterObjective();
    else if (isWellFormed && lexer.isComparison()) this.failWithoutHeading(lexer.span, false);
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
    if (lexer.isComparison()) this.failWithoutHeading(label, true);
    else state.diagnostics.reportUnsupported('multiple-objectives', label);
  }

  private failWithoutHeading(span: Span, startsRow: boolean): void {
    const message =
      'This is a constraint inside the objective. Put "Subject To" on a line above it.';
    const { state } = this;
    state.fail('missing-section', message, span, () => ({
      fixes: startsRow
        ? [linesAbove(state.text, span.start, ['Subject To'], 'Add "Subject To"')]
        : [],
    }));
  }

  /** row = [label] [name "=" ("0" | "1") "->"] relation */
  private parseRow(): boolean {
    const { state } = this;
    const { lexer, matrix } = state;
    const start = lexer.start;
    let labelEnd = start;
    let label = -1;
    if (lexer.is(Token.Label) && !startsSpecialOrderedSet(lexer)) {
      labelEnd = lexer.end;
      label = this.registerLabel();
      lexer.next();
    }
    if (startsSpecialOrderedSet(lexer))
      return parseSpecialOrderedSet(
        state,
        label < 0 ? undefined : state.text.slice(start, labelEnd),
      );
    if (!this.parseRelation(start)) return false;
    const span = { start, end: lexer.end };
    const condition = lexer.is(Token.Arrow) ? this.takeCondition(span) : undefined;
    if (condition === false || (condition && !this.parseRelation(start))) return false;
    if (!lexer.startsLine && !lexer.endsSection() && !lexer.is(Token.Label))
      return this.failAfterRow();

    if (label >= 0) state.labelledRows.items[label] = state.rowLower.length;
    if (condition)
      state.constructs.addIndicator({ ...condition, row: state.rowLower.length }, span);
    matrix.endLine();
    state.rowLower.push(this.lower);
    state.rowUpper.push(this.upper);
    state.rowStarts.push(start);
    state.labelEnds.push(labelEnd);
    state.rowEnds.push(lexer.previousEnd);
    return true;
  }

  private registerLabel(): number {
    const { lexer, rowLabels, diagnostics } = this.state;
    const known = rowLabels.size;
    const label = this.state.declareLabel();
    if (label < known) {
      const message = `An earlier row is also called ${quote(lexer.word)}. Both are kept here and in HiGHS, but GLPK refuses the file. Rename one.`;
      diagnostics.report('repeated-row-name', lexer.span, message, () =>
        relatedTo('The earlier row.', rowLabels.spanOf(label)),
      );
    }
    return label;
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
      state.diagnostics.reportOnce('unportable-syntax', span, message, undefined, 'range');
    }

    const { token: comparison, span: comparisonSpan } = lexer;
    this.hasPassedComparison = true;
    if (lexer.start === lexer.previousEnd && expressions.hasVariables)
      state.names.survey.isCramped = true;
    if (comparison !== Token.Equal && isRareComparison(state.text, lexer))
      this.reportRareComparison();
    lexer.next();
    const valueStart = lexer.start;
    if (
      comparison === Token.Equal &&
      (lexer.isWord('s1') || lexer.isWord('s2')) &&
      state.columns.names.find(lexer.start, lexer.end) < 0
    ) {
      // Xpress writes a set as a row, with its weights as the coefficients.
      const message =
        'A set that is written as a row is not read. Write it as "name: S1:: x:1 y:2".';
      state.diagnostics.reportOnce('unsupported-sos', lexer.span, message);
      lexer.next();
      return false;
    }
    if (lexer.is(Token.Name) && !lexer.startsLine && !expressions.isInfinity())
      return this.failAfterRow();
    if (!expressions.parseValue(comparisonSpan)) return false;

    const { constant, constantSpan } = expressions;
    if (constantSpan && constant !== 0 && expressions.hasVariables) {
      const message =
        'This constant is moved to the right-hand side here, but HiGHS drops it and other ' +
        'solvers refuse it. Move it to the right yourself.';
      const value = { start: valueStart, end: lexer.previousEnd };
      state.diagnostics.report('constant-on-left', constantSpan, message, () =>
        opening === undefined ? this.describeMove(constantSpan, value) : {},
      );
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

  private describeMove(constant: Span, value: Span): Details {
    const { expressions, state } = this;
    const moved = expressions.value - expressions.constant;
    if (expressions.constantCount > 1 || !Number.isFinite(moved)) return {};
    const start = constant.start - (state.text[constant.start - 1] === ' ' ? 1 : 0);
    const edits = [
      { start, end: constant.end, text: '' },
      { ...value, text: String(moved) },
    ];
    return { fixes: [{ title: 'Move the constant to the right', edits }] };
  }

  private reportRareComparison(): void {
    const { lexer, diagnostics } = this.state;
    const usual = lexer.is(Token.AtMost) ? '<=' : '>=';
    const message = `${quote(lexer.word)} means "${usual}", never a strict inequality. HiGHS and CBC read only "${usual}".`;
    diagnostics.reportOnce('unportable-comparison', lexer.span, message, () => ({
      fixes: [replacement(lexer.span, usual)],
    }));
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

  /** The relation that has just been parsed stands before an arrow. */
  private takeCondition(span: Span): Condition | false {
    const { state } = this;
    const { lexer, matrix } = state;
    const isOneVariable =
      matrix.indices.length === matrix.lineStart + 1 && matrix.values.items[matrix.lineStart] === 1;
    if (!isOneVariable || this.lower !== this.upper || (this.lower !== 0 && this.lower !== 1)) {
      return state.fail(
        'invalid-indicator',
        'Write the condition of an indicator as "b = 0" or "b = 1".',
        span,
      );
    }
    const binary = matrix.indices.items[matrix.lineStart];
    matrix.discardLine();
    lexer.next();
    return { binary, value: this.lower === 1 ? 1 : 0 };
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

/** `<`, `>`, `=<` or `=>`. A typeset sign has had its own error. */
function isRareComparison(text: string, { start, end }: Span): boolean {
  return end - start === 1 ? text[start] === '<' || text[start] === '>' : text[start] === '=';
}
