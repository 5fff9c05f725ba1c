import type { Sense } from '../../model/model';
import { endOfLine } from '../characters';
import { ColumnFlag } from '../column-table';
import { DiagnosticList } from '../diagnostics';
import { namesAt } from '../name-table';
import type { Reading } from '../reading';
import { clipBinaries, parseBounds, parseVariableList } from './declarations';
import { intendedKeyword } from './keywords';
import { Token } from './lexer';
import { describeOtherLanguage } from './other-languages';
import { ParserState } from './parser-state';
import { RowParser } from './rows';
import { parseSosSection } from './special-ordered-sets';

const MULTIPLE_OBJECTIVES = /[ \t]+multi-objectives?\b/iy;

/** lp-file = ("Minimize" | "Maximize") objective {keyword section} "End" */
export function readLp(text: string): Reading {
  const state = new ParserState(text);
  const { lexer } = state;
  lexer.next();

  const otherLanguage = lexer.is(Token.Keyword) ? undefined : describeOtherLanguage(text);
  if (otherLanguage !== undefined) {
    const diagnostics = new DiagnosticList();
    diagnostics.report(
      'other-language',
      { start: lexer.start, end: endOfLine(text, lexer.start) },
      otherLanguage,
    );
    return { ...assemble(state, 'minimize'), diagnostics: diagnostics.toArray() };
  }

  const rows = new RowParser(state);
  const sense = parseObjectiveSection(state, rows);
  while (lexer.is(Token.Keyword) && lexer.section !== 'end') parseSection(state, rows);
  checkEnding(state);
  clipBinaries(state);
  return assemble(state, sense);
}

function parseObjectiveSection(state: ParserState, rows: RowParser): Sense {
  const { lexer } = state;
  const sense = findObjectiveKeyword(state);
  if (sense === undefined) return 'minimize';

  const keyword = lexer.span;
  const hasSeveral = lexer.isFollowedBy(MULTIPLE_OBJECTIVES);
  enterSection(state);
  if (hasSeveral) {
    state.diagnostics.reportUnsupported('multiple-objectives', keyword);
    while (!lexer.endsSection()) state.skipToken();
  } else {
    rows.parseObjective();
  }
  return sense;
}

/** Leaves the lexer on the objective's keyword, or else on the first keyword of any kind. */
function findObjectiveKeyword(state: ParserState): Sense | undefined {
  const { lexer, text } = state;
  const labelled = lexer.is(Token.Label) && /^(min|max)/i.exec(lexer.word)?.[1].toLowerCase();
  if (labelled && (lexer.word.length === 3 || intendedKeyword(lexer.word))) {
    const colon = text.indexOf(':', lexer.end);
    state.fail('unexpected-text', 'Remove this colon: the keyword stands alone.', {
      start: colon,
      end: colon + 1,
    });
    lexer.takeAsKeyword(labelled === 'min' ? 'minimize' : 'maximize', colon + 1);
  }
  state.acceptMisspeltKeyword();

  const isFound = (): boolean =>
    lexer.is(Token.Keyword) && (lexer.section === 'minimize' || lexer.section === 'maximize');
  if (!isFound()) {
    const message =
      'An LP file starts with "Minimize" or "Maximize". Add it, and put "\\" before any comment above it.';
    state.fail('missing-section', message);
    while (!lexer.endsSection()) state.skipToken();
  }
  return isFound() ? (lexer.section as Sense) : undefined;
}

function enterSection(state: ParserState): void {
  state.section = state.lexer.section;
  state.sectionIndent = state.entryIndent = state.lexer.indent;
  state.lexer.next();
}

function parseSection(state: ParserState, rows: RowParser): void {
  const { lexer } = state;
  const { section, span: keyword } = lexer;
  enterSection(state);
  switch (section) {
    case 'constraints':
      return rows.parseConstraints();
    case 'bounds':
      return parseBounds(state);
    case 'general':
      return parseVariableList(state, ColumnFlag.integer);
    case 'binary':
      return parseVariableList(state, ColumnFlag.integer | ColumnFlag.binary);
    case 'semi-continuous':
      return parseVariableList(state, ColumnFlag.semiContinuous);
    case 'sos':
      return parseSosSection(state);
    case 'extension':
      if (!lexer.endsSection()) state.diagnostics.reportUnsupported('extension', keyword);
      break;
    default:
      state.fail(
        'misplaced-section',
        'A model has one objective, at its top. Move or remove this one.',
        keyword,
      );
  }
  while (!lexer.endsSection()) state.skipToken();
}

function checkEnding({ lexer, diagnostics, text }: ParserState): void {
  if (lexer.is(Token.Keyword)) {
    lexer.next();
    if (lexer.is(Token.EndOfText)) return;
    const message = 'Nothing after "End" is part of the model. Move this above it, or remove it.';
    diagnostics.report(
      'text-after-end',
      { start: lexer.start, end: endOfLine(text, lexer.start) },
      message,
    );
  } else if (diagnostics.errorCount === 0) {
    const end = lexer.previousEnd;
    const message =
      'Add "End" as the last line. Without it the file may have been cut short, and HiGHS refuses it.';
    diagnostics.report('missing-end', { start: Math.max(0, end - 1), end }, message);
  }
}

function assemble(state: ParserState, sense: Sense): Reading {
  const rowPositions = { starts: state.rowStarts.toArray(), ends: state.rowEnds.toArray() };
  const model = {
    ...state.columns.finish(),
    sense,
    objectiveConstant: state.objectiveConstant,
    rowNames: nameUnlabelledRows(namesAt(state.text, rowPositions)),
    rowLower: state.rowLower.toArray(),
    rowUpper: state.rowUpper.toArray(),
    matrix: state.matrix.toMatrix(),
  };
  const columnPositions = state.columns.names.positions();
  return { model, diagnostics: state.diagnostics.toArray(), columnPositions, rowPositions };
}

/** Row number n becomes `cn`, as in CPLEX, with underscores added while that name is taken. */
function nameUnlabelledRows(names: string[]): string[] {
  if (!names.includes('')) return names;
  const taken = new Set(names);
  return names.map((name, row) => {
    if (name !== '') return name;
    let invented = `c${row + 1}`;
    while (taken.has(invented)) invented += '_';
    return invented;
  });
}
