import { quote, type Span } from '../diagnostics';
import { lastLine, linesAbove, replacement } from '../edits';
import { Role } from '../mentions';
import { namesAt } from '../name-table';
import type { Reading, ReadOptions, SectionHeading } from '../reading';
import { closestSpelling } from '../spelling';
import { checkTextAfterEnd } from './after-end';
import { applyDefaultBounds, parseBoundsLine } from './bounds-section';
import { ColumnsSection } from './columns-section';
import { CONSTRUCT_SECTIONS } from './construct-sections';
import { checkExtensionLine, EXTENSION_SECTIONS } from './extension-sections';
import type { Layout } from './line-scanner';
import { ParserState } from './parser-state';
import { chooseObjective, parseRowsLine, parseRowValuesLine } from './row-sections';

/** Lazy and delayed rows must hold, and cuts are meant to hold anyway, so all are rows. */
export const ROW_SECTIONS = ['ROWS', 'LAZYCONS', 'USERCUTS', 'DELAYEDROWS', 'MODELCUTS'];
export const HEADINGS = new Set([
  ...['NAME', 'OBJSENSE', 'OBJSENS', 'OBJNAME', 'COLUMNS', 'RHS', 'RANGES', 'BOUNDS', 'ENDATA'],
  ...ROW_SECTIONS,
  ...CONSTRUCT_SECTIONS.keys(),
  ...EXTENSION_SECTIONS.keys(),
]);
const SENSE_COMMENT = /^\*[ \t]*SENSE:[ \t]*Max\w*/im;
const SENSE_COMMENT_REACH = 2000;

/**
 * Reads free MPS, which most fixed files also are. Fixed columns matter only for names with spaces
 * and for names left blank, and both make errors in the free layout.
 */
export function readMps(text: string, options: ReadOptions = {}): Reading {
  const free = new MpsParser(text, 'free', options);
  const reading = free.parse();
  if (!free.mayBeFixed) return reading;
  const fixed = new MpsParser(text, 'fixed', options);
  const fixedReading = fixed.parse();
  return fixed.errorCount < free.errorCount ? fixedReading : reading;
}

/** mps-file = [NAME] [OBJSENSE] [OBJNAME] ROWS COLUMNS [RHS] [RANGES] [BOUNDS] {extension} ENDATA */
class MpsParser {
  /** A line with an error would be split otherwise in fixed columns. */
  mayBeFixed = false;
  private readonly state: ParserState;
  private readonly sections: SectionHeading[] = [];
  private readonly columnsSection: ColumnsSection;
  private section: string | undefined;
  private parseDataLine: () => void = () => this.reportStrayData();
  private objectiveName: (Span & { readonly mention: number }) | undefined;
  private rowsHeading: Span | undefined;
  private hasColumns = false;

  constructor(
    text: string,
    private readonly layout: Layout,
    options: ReadOptions,
  ) {
    this.state = new ParserState(text, layout, options);
    this.columnsSection = new ColumnsSection(this.state);
  }

  get errorCount(): number {
    return this.state.diagnostics.errorCount;
  }

  parse(): Reading {
    const { line } = this.state;
    while (this.section !== 'ENDATA' && line.next()) {
      const errors = this.errorCount;
      if ((line.isIndented && line.count > 1) || !this.parseHeading()) this.parseDataLine();
      if (this.errorCount > errors) this.mayBeFixed ||= line.differsInFixedColumns();
    }
    this.checkCompleteness(line.fieldSpan(0));
    if (this.section === 'ENDATA') checkTextAfterEnd(this.state, HEADINGS);
    applyDefaultBounds(this.state, this.sections);
    return this.assemble();
  }

  /** Returns false if the line is data, which some writers do not indent. */
  private parseHeading(): boolean {
    const { state } = this;
    const { line } = state;
    const word = line.field(0).toUpperCase();
    const isFreeText = word === 'NAME' && this.section === undefined;
    if (!isFreeText) line.dropComment(1);
    if (line.isIndented && (this.section === 'CSECTION' || !HEADINGS.has(word))) return false;
    const takesArguments = isFreeText || word.startsWith('OBJ') || EXTENSION_SECTIONS.has(word);
    if (HEADINGS.has(word) && (takesArguments || line.count <= 2)) {
      this.enterSection(word);
      return true;
    }
    if (line.count > 1 || this.section?.startsWith('OBJ')) return false;

    const intended = closestSpelling(word, HEADINGS);
    const advice = intended
      ? `Write "${intended}".`
      : 'Indent a line of data, and put "*" before a comment.';
    state.report(
      'unknown-section',
      0,
      `${quote(line.field(0))} is not a section of an MPS file. ${advice}`,
      () => ({ fixes: intended ? [replacement(line.fieldSpan(0), intended)] : [] }),
    );
    if (intended) this.enterSection(intended);
    else this.parseDataLine = () => {};
    return true;
  }

  private enterSection(section: string): void {
    this.section = section;
    this.sections.push({ kind: section, ...this.state.line.fieldSpan(0) });
    this.parseDataLine = this.openSection(section);
  }

  /** Handles a heading, and returns what parses the lines under it. */
  private openSection(section: string): () => void {
    const { state } = this;
    const { line } = state;
    const heading = line.fieldSpan(0);
    const openConstructs = CONSTRUCT_SECTIONS.get(section);
    if (openConstructs) return this.afterColumns(openConstructs(state));
    const part = EXTENSION_SECTIONS.get(section);
    if (part !== undefined) {
      if (part === 'quadratic' && line.count > 1 && state.isRowName(1)) state.rowAt(1, Role.Other);
      let isEmpty = true;
      return () => {
        if (isEmpty) state.diagnostics.reportUnsupported(part, heading);
        isEmpty = false;
        checkExtensionLine(state, part);
      };
    }
    if (
      (ROW_SECTIONS.includes(section) || section === 'COLUMNS' || section === 'OBJNAME') &&
      this.hasColumns
    ) {
      state.report(
        'misplaced-section',
        0,
        `Move these lines up: ${section} cannot come after the COLUMNS section.`,
      );
      return () => {};
    }
    if (ROW_SECTIONS.includes(section)) {
      this.rowsHeading ??= heading;
      return () => parseRowsLine(state);
    }

    switch (section) {
      case 'OBJSENSE':
      case 'OBJSENS':
        if (line.count > 1) this.parseSense(1);
        return () => this.parseSense(0);
      case 'OBJNAME':
        if (line.count > 1) this.parseObjectiveName(1);
        return () => this.parseObjectiveName(0);
      case 'COLUMNS':
        return this.openColumns();
      case 'RHS':
      case 'RANGES':
        return this.afterColumns(() => parseRowValuesLine(state, section));
      case 'BOUNDS':
        return this.afterColumns(() => parseBoundsLine(state));
      default:
        return () => this.reportStrayData();
    }
  }

  private openColumns(): () => void {
    this.hasColumns = true;
    if (this.rowsHeading === undefined) {
      if (this.errorCount === 0)
        this.state.report(
          'missing-section',
          0,
          'Declare the rows in a ROWS section above COLUMNS.',
        );
      return () => {};
    }
    chooseObjective(this.state, this.objectiveName, this.rowsHeading);
    const { mentions, rows } = this.state;
    if (this.objectiveName && rows.objective >= 0)
      mentions.symbols.items[this.objectiveName.mention] = ~rows.objective;
    this.columnsSection.begin();
    return () => this.columnsSection.parseLine();
  }

  private afterColumns(parseLine: () => void): () => void {
    if (this.hasColumns && this.rowsHeading) return parseLine;
    if (this.errorCount === 0) {
      this.state.report(
        'misplaced-section',
        0,
        'Put the ROWS and COLUMNS sections above this one.',
      );
    }
    return () => {};
  }

  /** The row may not be declared yet, so the mention is given its symbol later. */
  private parseObjectiveName(field: number): void {
    const { line, mentions } = this.state;
    this.objectiveName = { ...line.fieldSpan(field), mention: mentions.symbols.length };
    mentions.add(line.starts[field], line.ends[field], ~0, Role.Other);
  }

  /** sense = "MIN" | "MINIMIZE" | "MAX" | "MAXIMIZE" */
  private parseSense(field: number): void {
    const { state } = this;
    const word = state.line.field(field);
    if (/^min(?:imi[sz]e)?$/i.test(word)) {
      state.sense = 'minimize';
    } else if (/^max(?:imi[sz]e)?$/i.test(word)) {
      state.sense = 'maximize';
      const isMisread = field === 1 && word.length > 3;
      const message = isMisread
        ? 'The model is maximised here, but HiGHS would minimise it: on this line it understands only "MAX".'
        : `The model is maximised here and in HiGHS, but ${field === 0 ? 'CBC 2.10 would minimise it, and GLPK refuses' : 'CBC and GLPK refuse'} the file.`;
      state.report('objective-sense', field, message, () => ({
        fixes: isMisread ? [replacement(state.line.fieldSpan(field), 'MAX')] : [],
      }));
    } else {
      state.report(
        'invalid-sense',
        field,
        `${quote(word)} is not an objective sense. Write MIN or MAX.`,
      );
    }
  }

  private reportStrayData(): void {
    const { line, diagnostics } = this.state;
    if (this.section === undefined && line.field(0).toUpperCase() === 'NAME') return;
    const message =
      'This line is in no section. Put a heading such as ROWS above it, or "*" before it if it is a comment.';
    diagnostics.report('missing-section', line.span, message);
    this.parseDataLine = () => {};
  }

  private checkCompleteness(end: Span): void {
    const { diagnostics, text, sense } = this.state;
    if (!this.hasColumns) {
      if (this.errorCount > 0) return;
      diagnostics.report(
        'missing-section',
        end,
        'An MPS file needs a ROWS section, a COLUMNS section and ENDATA. Add what is missing.',
      );
    } else if (this.section !== 'ENDATA') {
      diagnostics.report(
        'missing-endata',
        end,
        'The file stops after this line, so it may have been cut short. If it is whole, add ENDATA.',
        () => ({ fixes: [lastLine(text, 'ENDATA')] }),
      );
    }

    const comment =
      sense === undefined ? SENSE_COMMENT.exec(text.slice(0, SENSE_COMMENT_REACH)) : null;
    if (comment !== null) {
      const message =
        'This comment says to maximise, but solvers ignore it, so the model is minimised. Add ' +
        '"OBJSENSE" with "MAX" above ROWS if that was meant.';
      diagnostics.report(
        'sense-in-comment',
        { start: comment.index, end: comment.index + comment[0].length },
        message,
        () => ({
          fixes: this.rowsHeading
            ? [
                linesAbove(
                  text,
                  this.rowsHeading.start,
                  ['OBJSENSE', '    MAX'],
                  'Maximise the model',
                ),
              ]
            : [],
        }),
      );
    }
  }

  private assemble(): Reading {
    const { columns, rows, text, diagnostics, sense } = this.state;
    const { rowLower, rowUpper, opensDownwards, positions: rowPositions } = rows.finish();
    const model = {
      ...columns.finish(),
      ...this.state.constructs.finish(),
      sense: sense ?? 'minimize',
      objectiveConstant: rows.objectiveConstant,
      rowNames: namesAt(text, rowPositions),
      rowLower,
      rowUpper,
      matrix: this.columnsSection.finish(),
    };
    return {
      format: 'mps',
      text,
      model,
      diagnostics: diagnostics.toArray(),
      sections: this.sections,
      mentions: this.state.mentions.finish(),
      columnPositions: columns.names.positions(),
      rowPositions,
      rowEnds: rowPositions.ends,
      declaredRows: rows.declaredRows(),
      needsFixedColumns: this.layout === 'fixed',
      mps: { declaredNames: rows.names.positions(), opensDownwards, sets: this.state.chosenSets },
    };
  }
}
