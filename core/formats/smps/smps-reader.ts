import { quote, START_OF_FILE } from '../diagnostics';
import { lastLine } from '../edits';
import { MentionList, Role } from '../mentions';
import { type ModelNames, SOME_ROW } from '../model-names';
import { FieldReader } from '../mps/field-reader';
import type { Reading } from '../reading';

const FIRST_HEADING = /(?:TIME|STOCH|NAME|PERIODS|INDEP|BLOCKS|SCENARIOS)\s/iy;
const LATER_HEADING =
  /(?:PERIODS|INDEP|BLOCKS|SCENARIOS)\s+(?:IMPLICIT|EXPLICIT|LP|DISCRETE|NORMAL|UNIFORM|LOGNORM|GAMMA|BETA)\s/iy;

/** The two files need not space a period's name alike. */
export function withSingleSpaces(name: string): string {
  return name.replace(/\s+/g, ' ');
}

/** What the time and stoch files share: sections up to ENDATA, and names that the core declares. */
export class SmpsReader extends FieldReader {
  readonly mentions = new MentionList(true);

  constructor(
    text: string,
    readonly core: Reading,
    readonly names: ModelNames,
  ) {
    super(text, core.needsFixedColumns ? 'fixed' : 'free');
  }

  /**
   * `openSection` is offered each line that may be a heading. For a heading it returns what parses
   * the lines below.
   */
  readSections(
    firstHeading: string,
    openSection: (word: string) => (() => void) | undefined,
  ): void {
    const { line, diagnostics, text } = this;
    let parseLine = (): void => {
      diagnostics.report(
        'missing-section',
        line.span,
        `This line is in no section. Put a heading such as ${firstHeading} above it, or "*" before it if it is a comment.`,
      );
      parseLine = () => {};
    };
    let last = START_OF_FILE;
    while (line.next()) {
      const isFirst = last === START_OF_FILE;
      last = line.span;
      line.dropComment(
        1,
        (field) =>
          (this.names.row(line.field(field)) ?? this.names.column(line.field(field))) !== undefined,
      );
      const isData = line.isIndented && line.count > 1 && !this.isIndentedHeading(isFirst);
      const word = isData ? '' : line.field(0).toUpperCase();
      if (word === 'ENDATA') return this.checkTextAfterEnd();
      const section = word === '' ? undefined : openSection(word);
      if (section !== undefined) parseLine = section;
      else if (line.count > 1 || line.isIndented) parseLine();
      else {
        this.report(
          'unknown-section',
          0,
          `${quote(line.field(0))} is not a section of this file. Indent a line of data, and put "*" before a comment.`,
        );
        parseLine = () => {};
      }
    }
    diagnostics.report(
      'missing-endata',
      last,
      'The file stops here, so it may have been cut short. If it is whole, add ENDATA.',
      () => ({ fixes: [lastLine(text, 'ENDATA')] }),
    );
  }

  /** The core's column or row that a field names, or nothing after reporting that there is none. */
  nameAt(kind: 'column' | 'row', field: number): number | undefined {
    const { line, names } = this;
    const name = line.field(field);
    const found = names[kind](name);
    if (found === undefined) {
      this.report('unknown-name', field, `The core file has no ${kind} ${quote(name)}.`, () =>
        names.guess(kind, name, line.fieldSpan(field)),
      );
    } else {
      this.mentions.add(
        line.starts[field],
        line.ends[field],
        kind === 'row' ? SOME_ROW : found,
        Role.Other,
      );
    }
    return found;
  }

  /** Makes one field of the words from `field` on that spell one of these names. The longest counts. */
  joinName(field: number, namesWithSpaces: readonly string[]): void {
    const { line } = this;
    for (let last = line.count - 1; last > field && namesWithSpaces.length > 0; last--)
      if (
        namesWithSpaces.includes(
          withSingleSpaces(this.text.slice(line.starts[field], line.ends[last])),
        )
      )
        return line.join(field, last);
  }

  private isIndentedHeading(isFirst: boolean): boolean {
    const { line, names } = this;
    const heading = isFirst ? FIRST_HEADING : LATER_HEADING;
    heading.lastIndex = line.starts[0];
    return (
      heading.test(this.text) &&
      (names.column(line.field(0)) ?? names.row(line.field(0))) === undefined
    );
  }

  /** A line of data has a column or a set, then one of the model's rows or columns. */
  private checkTextAfterEnd(): void {
    const { line, names, diagnostics } = this;
    if (!line.next()) return;
    const first = line.span;
    const message = 'Nothing after ENDATA is read. Move this above it, or remove it.';
    const isKnown = (field: number): boolean =>
      (names.row(line.field(field)) ?? names.column(line.field(field))) !== undefined;
    do {
      const isData = line.isIndented && line.count > 2 && (isKnown(1) || isKnown(2));
      if (isData) return diagnostics.report('model-after-end', line.span, message);
    } while (line.next());
    diagnostics.report('text-after-end', first, message);
  }
}
