import type { Sense } from '../../model/model';
import { endOfLine } from '../characters';
import { ColumnFlag } from '../column-table';
import { DiagnosticList } from '../diagnostics';
import { lastLine, linesAbove, removal } from '../edits';
import { namesAt } from '../name-table';
import type { Reading, ReadOptions } from '../reading';
import { checkTextAfterEnd } from './after-end';
import { reportAmbiguousNames } from './ambiguous-names';
import { clipBinaries, parseBounds, parseVariableList } from './declarations';
import { announcesSeveralObjectives, intendedKeyword } from './keywords';
import { Token } from './lexer';
import { describeOtherLanguage } from './other-languages';
import { ParserState } from './parser-state';
import { RowParser } from './rows';
import { parseSosSection } from './special-ordered-sets';
import { WordSurvey } from './word-survey';
import { ChosenNames } from './word-verdicts';

/**
 * Whether `t-shirt` is a name or a difference depends on the rest of the file. So the text is first
 * read with each such word as a name, and once more only if the evidence is against one of them.
 */
export function readLp(text: string, options: ReadOptions = {}): Reading {
  const survey = new WordSurvey(text);
  let state = new ParserState(text, options, survey);
  state.lexer.next();
  const otherLanguage = state.lexer.is(Token.Keyword) ? undefined : describeOtherLanguage(text);
  if (otherLanguage !== undefined) return refuse(state, otherLanguage);

  let sense = parseFile(state);
  const chosen = new ChosenNames(survey, state.columns.names);
  if (chosen.differsFromSurvey) {
    state = new ParserState(text, options, survey, chosen);
    state.lexer.next();
    sense = parseFile(state);
  }
  reportAmbiguousNames(state, chosen);
  return assemble(state, sense);
}

function refuse(state: ParserState, otherLanguage: string): Reading {
  const { start } = state.lexer;
  const diagnostics = new DiagnosticList();
  diagnostics.report('other-language', { start, end: endOfLine(state.text, start) }, otherLanguage);
  return { ...assemble(state, 'minimize'), diagnostics: diagnostics.toArray() };
}

/** lp-file = [("Minimize" | "Maximize") objective] {keyword section} "End" */
function parseFile(state: ParserState): Sense {
  const { lexer } = state;
  const rows = new RowParser(state);
  const startsWithRows = lexer.is(Token.Keyword) && lexer.section === 'constraints';
  const sense = startsWithRows ? 'minimize' : parseObjectiveSection(state, rows);
  while (lexer.is(Token.Keyword) && lexer.section !== 'end') parseSection(state, rows);
  if (startsWithRows) noteMissingObjective(state);
  checkEnding(state);
  clipBinaries(state);
  return sense;
}

function parseObjectiveSection(state: ParserState, rows: RowParser): Sense {
  const { lexer } = state;
  const sense = findObjectiveKeyword(state);
  if (sense === undefined) return 'minimize';

  const keyword = lexer.span;
  const hasSeveral = announcesSeveralObjectives(state.text, keyword.end);
  enterSection(state);
  if (hasSeveral) {
    state.diagnostics.reportUnsupported('multiple-objectives', keyword);
    skipObjectives(state);
  } else {
    rows.parseObjective();
  }
  return sense;
}

/** An objective further down has had its own error. */
function noteMissingObjective({ sections, diagnostics, columns, text }: ParserState): void {
  if (sections.some(({ kind }) => kind === 'minimize' || kind === 'maximize')) return;
  const message =
    'There is no objective, so any feasible point is optimal, at 0. GLPK and CBC refuse such a file: give them an objective of 0.';
  diagnostics.report('no-objective', sections[0], message, () => ({
    fixes: [
      linesAbove(
        text,
        sections[0].start,
        ['Minimize', ` 0 ${columns.size > 0 ? columns.names.nameOf(0) : ''}`.trimEnd()],
        'Add an objective of 0',
      ),
    ],
  }));
}

/** Gurobi's form: each objective has a line "name: Priority=2 Weight=1 ...", and then its sum. */
function skipObjectives(state: ParserState): void {
  const { lexer } = state;
  let isInHeading = true;
  while (!lexer.endsSection()) {
    if (lexer.startsLine) isInHeading = lexer.is(Token.Label);
    if (isInHeading) lexer.next();
    else state.skipToken();
  }
}

/** Leaves the lexer on the objective's keyword, or else on the first keyword of any kind. */
function findObjectiveKeyword(state: ParserState): Sense | undefined {
  const { lexer, text } = state;
  const labelled = lexer.is(Token.Label) && /^(min|max)/i.exec(lexer.word)?.[1].toLowerCase();
  if (labelled && (lexer.word.length === 3 || intendedKeyword(lexer.word))) {
    const colon = text.indexOf(':', lexer.end);
    const span = { start: colon, end: colon + 1 };
    state.fail('unexpected-text', 'Remove this colon: the keyword stands alone.', span, () => ({
      fixes: [removal(span, 'Remove ":"')],
    }));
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
  state.sections.push({ kind: state.section, ...state.lexer.span });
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
      return state.skipSection();
    default:
      state.fail(
        'misplaced-section',
        'A model has one objective, at its top. Move or remove this one.',
        keyword,
      );
  }
  while (!lexer.endsSection()) state.skipToken();
}

function checkEnding(state: ParserState): void {
  const { lexer, diagnostics, text } = state;
  if (lexer.is(Token.Keyword)) {
    enterSection(state);
    if (!lexer.is(Token.EndOfText)) checkTextAfterEnd(state);
  } else if (diagnostics.errorCount === 0) {
    const end = lexer.previousEnd;
    const message =
      'Add "End" as the last line. Without it the file may have been cut short, and HiGHS refuses it.';
    diagnostics.report('missing-end', { start: Math.max(0, end - 1), end }, message, () => ({
      fixes: [lastLine(text, 'End')],
    }));
  }
}

function assemble(state: ParserState, sense: Sense): Reading {
  const rowPositions = { starts: state.rowStarts.toArray(), ends: state.labelEnds.toArray() };
  const model = {
    ...state.columns.finish(),
    ...state.constructs.finish(),
    sense,
    objectiveConstant: state.objectiveConstant,
    rowNames: nameUnlabelledRows(namesAt(state.text, rowPositions)),
    rowLower: state.rowLower.toArray(),
    rowUpper: state.rowUpper.toArray(),
    matrix: state.matrix.toMatrix(),
  };
  return {
    format: 'lp',
    text: state.text,
    model,
    diagnostics: state.diagnostics.toArray(),
    sections: state.sections,
    mentions: state.mentions.finish(),
    columnPositions: state.columns.names.positions(),
    rowPositions,
    rowEnds: state.rowEnds.toArray(),
    declaredRows: state.labelledRows.toArray(),
    objectiveLabel: state.objectiveLabel,
    needsFixedColumns: false,
  };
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
