import { ColumnFlag } from '../column-table';
import { relatedTo, type Span } from '../diagnostics';
import { Role } from '../mentions';
import { ExpressionParser } from './expressions';
import { Token } from './lexer';
import type { ParserState } from './parser-state';

const BOUND_FORMS = 'Write a bound as "0 <= x <= 5", "x >= 1", "x = 2" or "x free".';

/** bounds = {bound} */
export function parseBounds(state: ParserState): void {
  const { lexer } = state;
  const values = new ExpressionParser(state);
  while (!lexer.endsSection() && !state.acceptMisspeltKeyword()) {
    const start = lexer.start;
    if (parseBound(state, values)) continue;
    if (lexer.start === start) lexer.next();
    state.skipRestOfLine();
  }
}

/** list = {name} */
export function parseVariableList(state: ParserState, flags: number): void {
  const { lexer, columns } = state;
  while (!lexer.endsSection() && !state.acceptMisspeltKeyword()) {
    if (!lexer.is(Token.Name)) {
      state.failUnexpected('This section lists only names of variables, separated by spaces.');
      lexer.next();
      state.skipRestOfLine();
      continue;
    }
    if (lexer.startsLine) state.entryIndent = lexer.indent;
    columns.mark(columns.mention(lexer.start, lexer.end, Role.Declaration), flags);
    lexer.next();
    if (!(flags & ColumnFlag.semiContinuous) || !lexer.isComparison()) continue;
    const message =
      'A threshold in this section, as Xpress writes it, is not read. Give it as the lower bound under "Bounds".';
    state.diagnostics.reportOnce('unsupported-semi-continuous', lexer.span, message);
    state.skipRestOfLine();
  }
}

/** Gives binaries their bounds. Run last, because the sections may come in any order. */
export function clipBinaries({ columns, diagnostics }: ParserState): void {
  for (let column = 0; column < columns.size; column++) {
    if (!columns.has(column, ColumnFlag.binary)) continue;
    const lower = columns.lower.items[column];
    const upper = columns.upper.items[column];
    if (lower < 0 || (upper > 1 && columns.has(column, ColumnFlag.upperGiven))) {
      const message =
        `${columns.quotedName(column)} is binary, so it is kept within 0 and 1 here, but HiGHS and ` +
        'GLPK use this wider bound. Remove the bound, or list the variable under "Generals".';
      diagnostics.report('binary-bounds', columns.boundSpan(column), message);
    }
    columns.lower.items[column] = Math.max(lower, 0);
    columns.upper.items[column] = Math.min(upper, 1);
  }
}

/** bound = value comparison name [comparison value] | name comparison value | name "free" */
function parseBound(state: ParserState, values: ExpressionParser): boolean {
  const { lexer, columns } = state;
  const start = lexer.start;
  let opening: Token | undefined;
  let before = lexer.span;
  if (lexer.isSign() || lexer.is(Token.Number) || values.isInfinity()) {
    if (!values.parseValue(before)) return false;
    if (!lexer.isComparison()) return failBound(state, start);
    opening = lexer.token;
    before = lexer.span;
    lexer.next();
    if (!lexer.is(Token.Name)) return state.failExpecting('invalid-bound', 'a variable', before);
  }
  if (!lexer.is(Token.Name)) return state.failUnexpected(BOUND_FORMS);

  const column = columns.mention(lexer.start, lexer.end, Role.Declaration);
  lexer.next();
  let replaces = false;
  const apply = (comparison: Token, isNameFirst: boolean): void => {
    const isUpper = (comparison === Token.AtMost) === isNameFirst;
    const upper = comparison === Token.Equal || isUpper ? values.value : undefined;
    const lower = comparison === Token.Equal || !isUpper ? values.value : undefined;
    // After "free", a bound only fills in a side.
    const isSet = Number.isFinite(
      upper === undefined ? columns.lower.items[column] : columns.upper.items[column],
    );
    replaces ||= isSet && columns.wouldReplace(column, lower, upper);
    if (upper !== undefined) columns.setUpper(column, upper);
    if (lower !== undefined) columns.setLower(column, lower);
  };
  if (opening !== undefined) apply(opening, false);

  if (lexer.isComparison()) {
    const { token: comparison, span } = lexer;
    if (opening !== undefined && opening !== comparison) return failBound(state, start);
    lexer.next();
    if (!values.parseValue(span)) return false;
    apply(comparison, true);
  } else if (opening === undefined) {
    if (!lexer.isWord('free')) return failBound(state, start);
    columns.setLower(column, -Infinity);
    columns.setUpper(column, Infinity);
    lexer.next();
  }

  const span: Span = { start, end: lexer.previousEnd };
  if (replaces) {
    const message = `This replaces an earlier bound of ${columns.quotedName(column)}, even if that one is tighter. Remove one.`;
    state.diagnostics.report('repeated-value', span, message, () =>
      relatedTo('The earlier bound.', columns.boundSpan(column)),
    );
  }
  columns.setBoundSpan(column, span.start, span.end);
  if (!lexer.startsLine && lexer.isSign() && opening !== undefined) return failBound(state, start);
  if (columns.lower.items[column] < Infinity && columns.upper.items[column] > -Infinity)
    return true;
  return state.fail('invalid-bound', 'No finite value satisfies this bound. Check its sign.', span);
}

function failBound(state: ParserState, start: number): false {
  const { lexer } = state;
  const hasStopped = lexer.startsLine || lexer.endsSection();
  const span = hasStopped ? { start, end: lexer.previousEnd } : lexer.span;
  const advice =
    lexer.isSign() && !hasStopped ? ' A limit on a sum belongs under "Subject To".' : '';
  return state.fail('invalid-bound', BOUND_FORMS + advice, span);
}
