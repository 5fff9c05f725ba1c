import { quote, type Span } from '../diagnostics';
import { namesAt } from '../name-table';
import type { Reading } from '../reading';
import { closestSpelling } from '../spelling';
import { applyDefaultBounds, parseBoundsLine } from './bounds-section';
import { ColumnsSection } from './columns-section';
import { checkExtensionLine, EXTENSION_SECTIONS } from './extension-sections';
import type { Layout } from './line-scanner';
import { ParserState } from './parser-state';
import { chooseObjective, parseRowsLine, parseRowValuesLine } from './row-sections';

/** Lazy and delayed rows must hold, and cuts are meant to hold anyway, so all are rows. */
const ROW_SECTIONS = ['ROWS', 'LAZYCONS', 'USERCUTS', 'DELAYEDROWS', 'MODELCUTS'];
const HEADINGS = new Set([
  ...['NAME', 'OBJSENSE', 'OBJSENS', 'OBJNAME', 'COLUMNS', 'RHS', 'RANGES', 'BOUNDS', 'ENDATA'],
  ...ROW_SECTIONS,
  ...EXTENSION_SECTIONS.keys(),
]);
const SENSE_COMMENT = /^\*[ \t]*SENSE:[ \t]*Max\w*/im;
const SENSE_COMMENT_REACH = 2000;

/**
 * Reads free MPS, which most fixed files also are. Fixed columns matter only for names with spaces
 * and for names left blank, and both make errors in the free layout.
 */
export function readMps(text: string): Reading {
  const free = new MpsParser(text, 'free');
  const reading = free.parse();
  if (free.errorCount === 0) return reading;
  const fixed = new MpsParser(text, 'fixed');
  const fixedReading = fixed.parse();
  return fixed.errorCount < free.errorCount ? fixedReading : reading;
}

/** mps-file = [NAME] [OBJSENSE] [OBJNAME] ROWS COLUMNS [RHS] [RANGES] [BOUNDS] {extension} ENDATA */
class MpsParser {
  private readonly state: ParserState;
  private readonly columnsSection: ColumnsSection;
  private section: string | undefined;
  private parseDataLine: () => void = () => this.reportStrayData();
  private objectiveName: Span | undefined;
  private rowsHeading: Span | undefined;
  private hasColumns = false;

  constructor(text: string, layout: Layout) {
    this.state = new ParserState(text, layout);
    this.columnsSection = new ColumnsSection(this.state);
  }

  get errorCount(): number {
    return this.state.diagnostics.errorCount;
  }

  parse(): Reading {
    const { line } = this.state;
    while (this.section !== 'ENDATA' && line.next()) {
      if ((line.isIndented && line.count > 1) || !this.parseHeading()) this.parseDataLine();
    }
    this.checkCompleteness(line.fieldSpan(0));
    if (this.section === 'ENDATA') this.checkAfterEnd();
    applyDefaultBounds(this.state);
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
    );
    if (intended) this.enterSection(intended);
    else this.parseDataLine = () => {};
    return true;
  }

  private enterSection(section: string): void {
    this.section = section;
    this.parseDataLine = this.openSection(section);
  }

  /** Handles a heading, and returns what parses the lines under it. */
  private openSection(section: string): () => void {
    const { state } = this;
    const { line } = state;
    const heading = line.fieldSpan(0);
    const part = EXTENSION_SECTIONS.get(section);
    if (part !== undefined) {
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
        if (line.count > 1) this.objectiveName = line.fieldSpan(1);
        return () => (this.objectiveName = line.fieldSpan(0));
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

  /** sense = "MIN" | "MINIMIZE" | "MAX" | "MAXIMIZE" */
  private parseSense(field: number): void {
    const { state } = this;
    const word = state.line.field(field);
    if (/^min(?:imi[sz]e)?$/i.test(word)) state.sense = 'minimize';
    else if (/^max(?:imi[sz]e)?$/i.test(word)) state.sense = 'maximize';
    else
      state.report(
        'invalid-sense',
        field,
        `${quote(word)} is not an objective sense. Write MIN or MAX.`,
      );
  }

  private reportStrayData(): void {
    const { line, diagnostics } = this.state;
    if (this.section === undefined && line.field(0).toUpperCase() === 'NAME') return;
    const message =
      'This line is in no section. Put a heading such as ROWS above it, or "*" before it if it is a comment.';
    diagnostics.report('missing-section', line.span, message);
    this.parseDataLine = () => {};
  }

  /** Some files append their quadratic part as a second model, after the first ENDATA. */
  private checkAfterEnd(): void {
    const { line, diagnostics } = this.state;
    if (!line.next()) return;
    diagnostics.report(
      'text-after-end',
      line.span,
      'Nothing after ENDATA is part of the model. Move this above it, or remove it.',
    );
    do {
      const part = line.isIndented
        ? undefined
        : EXTENSION_SECTIONS.get(line.field(0).toUpperCase());
      if (part !== undefined) diagnostics.reportUnsupported(part, line.fieldSpan(0));
    } while (line.next());
  }

  private checkCompleteness(lastLine: Span): void {
    const { diagnostics, text, sense } = this.state;
    if (!this.hasColumns) {
      if (this.errorCount > 0) return;
      diagnostics.report(
        'missing-section',
        lastLine,
        'An MPS file needs a ROWS section, a COLUMNS section and ENDATA. Add what is missing.',
      );
    } else if (this.section !== 'ENDATA') {
      diagnostics.report(
        'missing-endata',
        lastLine,
        'The file stops after this line, so it may have been cut short. If it is whole, add ENDATA.',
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
      );
    }
  }

  private assemble(): Reading {
    const { columns, rows, text, diagnostics, sense } = this.state;
    const { rowLower, rowUpper, positions: rowPositions } = rows.finish();
    const model = {
      ...columns.finish(),
      sense: sense ?? 'minimize',
      objectiveConstant: rows.objectiveConstant,
      rowNames: namesAt(text, rowPositions),
      rowLower,
      rowUpper,
      matrix: this.columnsSection.finish(),
    };
    return {
      model,
      diagnostics: diagnostics.toArray(),
      columnPositions: columns.names.positions(),
      rowPositions,
    };
  }
}
