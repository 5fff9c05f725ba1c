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
    if (lexer.is(Token.Label) && !startsSpecialOrderedSet(lexer)) lexer.next();
    const isWellFormed = startsSpecialOrderedSet(lexer)
      ? parseSpecialOrderedSet(state)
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
export function parseSpecialOrderedSet(state: ParserState): boolean {
  const { lexer } = state;
  const kind = lexer.span;
  const isKnownKind = /^s[12]$/i.test(lexer.word);
  lexer.next();
  state.names.isInSet = true;
  lexer.next();
  let members = 0;
  for (; lexer.is(Token.Label) && lexer.isFollowedBy(WEIGHT); members++) {
    state.columns.mention(lexer.start, lexer.end, Role.Other);
    lexer.next();
    if (lexer.isSign()) lexer.next();
    lexer.next();
  }
  state.names.isInSet = false;
  if (!isKnownKind || members === 0) return state.fail('invalid-sos', EXAMPLE, kind);
  state.diagnostics.reportUnsupported('sos', kind);
  return true;
}
