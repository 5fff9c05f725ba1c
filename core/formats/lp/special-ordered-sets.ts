import { Role } from '../mentions';
import { type Lexer, Token } from './lexer';
import type { ParserState } from './parser-state';

const SECOND_COLON = /[ \t]*:/y;
const WEIGHT = /[ \t]*[+-]?[\d.]/y;
const EXAMPLE = 'Write a set as "name: S1:: x:1 y:2", with S1 or S2.';

/** sos-section = {[label] special-ordered-set} */
export function parseSosSection(state: ParserState): void {
  const { lexer } = state;
  while (!lexer.endsSection()) {
    const start = lexer.start;
    const name = lexer.is(Token.Label) && !startsSpecialOrderedSet(lexer) ? lexer.word : undefined;
    if (name !== undefined) lexer.next();
    const isWellFormed = startsSpecialOrderedSet(lexer)
      ? parseSpecialOrderedSet(state, name)
      : state.fail('invalid-sos', EXAMPLE);
    if (isWellFormed) continue;
    if (lexer.start === start) lexer.next();
    state.skipRestOfLine();
  }
}

export function startsSpecialOrderedSet(lexer: Lexer): boolean {
  if (!lexer.is(Token.Label) || !lexer.isFollowedBy(SECOND_COLON)) return false;
  return /^s\d$/i.test(lexer.word);
}

/** special-ordered-set = ("S1" | "S2") "::" member {member};  member = name ":" number */
export function parseSpecialOrderedSet(state: ParserState, name: string | undefined): boolean {
  const { lexer } = state;
  const kind = lexer.span;
  let isWellFormed = /^s[12]$/i.test(lexer.word);
  const { members } = state.constructs.openSet(name, lexer.word.endsWith('2') ? 2 : 1);
  lexer.next();
  state.names.isInSet = true;
  lexer.next();
  while (lexer.is(Token.Label) && lexer.isFollowedBy(WEIGHT)) {
    const { span } = lexer;
    const column = state.columns.mention(lexer.start, lexer.end, Role.Other);
    lexer.next();
    const sign = lexer.isSign() && lexer.word === '-' ? -1 : 1;
    if (lexer.isSign()) lexer.next();
    isWellFormed &&= lexer.is(Token.Number) && Number.isFinite(lexer.value);
    members.push({ column, weight: sign * lexer.value + 0, span });
    lexer.next();
  }
  state.names.isInSet = false;
  return (isWellFormed && members.length > 0) || state.fail('invalid-sos', EXAMPLE, kind);
}
