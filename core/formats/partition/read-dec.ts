import { MASTER } from '../../model/parts';
import { DiagnosticList, quote, type Span, START_OF_FILE } from '../diagnostics';
import { replacement } from '../edits';
import { LineScanner } from '../mps/line-scanner';
import { BlockLabels, Listing, type PartitionFile } from './listing';

export interface DecFile extends PartitionFile {
  readonly rows: Listing;
  /** Rows that it does not list follow their variables, instead of going to the master. */
  readonly isIncomplete: boolean;
}

const SETTING = /^(?:PRESOLVED|NBLOCKS|INCOMPLETE|CONSDEFAULTMASTER)$/;
const BLOCK_HEADING = /^BLOCK(?:CONSS?|(VARS?))?$/;
const MASTER_HEADING = /^(?:MASTERCONSS?|(?:MASTER|STATIC|LINKING)(VARS?))$/;
const WHOLE_NUMBER = /^\d{1,15}$/;

/**
 * dec-file = {setting number | heading {name}}
 * heading  = "BLOCK" number | "BLOCKVARS" number | "MASTERCONSS" | "MASTERVARS" | "LINKINGVARS"
 */
export function readDec(text: string): DecFile {
  return new DecParser(text).parse();
}

class DecParser {
  private readonly diagnostics = new DiagnosticList();
  private readonly rows = new Listing();
  private readonly columns = new Listing();
  private readonly labels = new BlockLabels();
  private readonly settings = new Map<string, Span & { readonly value: number }>();
  private readonly line: LineScanner;
  private openSetting: (Span & { readonly word: string }) | undefined;
  private section: { readonly listing: Listing; readonly part: number } | undefined;

  constructor(private readonly text: string) {
    this.line = new LineScanner(text, 'free', false);
  }

  parse(): DecFile {
    const { line, diagnostics, rows, columns, settings } = this;
    while (line.next()) {
      for (let field = line.count - 1; field >= 0; field--)
        if (line.startsWith(field, '\\')) line.count = field;
      if (line.count > 0 && !this.parseSettingValue(0) && !this.parseHeading()) this.parseName();
    }
    this.closeSetting();
    this.checkSettings();
    const isIncomplete =
      settings.get('INCOMPLETE')?.value === 1 || settings.get('CONSDEFAULTMASTER')?.value === 0;
    return { diagnostics, rows, columns, labels: this.labels.all, isIncomplete };
  }

  private parseSettingValue(field: number): boolean {
    const { line, openSetting } = this;
    if (openSetting === undefined || line.count <= field) return false;
    if (!WHOLE_NUMBER.test(line.field(field))) return this.closeSetting();
    this.settings.set(openSetting.word, {
      ...line.fieldSpan(field),
      value: Number(line.field(field)),
    });
    this.openSetting = undefined;
    return true;
  }

  private closeSetting(): false {
    const { openSetting, diagnostics } = this;
    if (openSetting)
      diagnostics.report(
        'invalid-partition',
        openSetting,
        `Write a whole number after ${openSetting.word}.`,
      );
    this.openSetting = undefined;
    return false;
  }

  private parseHeading(): boolean {
    const { line } = this;
    const written = line.field(0);
    const word = written.toUpperCase();
    if (SETTING.test(word)) {
      this.openSetting = { ...line.fieldSpan(0), word };
      this.section = undefined;
      this.parseSettingValue(1);
      return true;
    }
    const block = BLOCK_HEADING.exec(word);
    const heading = block ?? MASTER_HEADING.exec(word);
    // A row may well be called "block".
    if (heading === null || (block && line.count === 1 && written !== word)) return false;
    const isNumbered = line.count === 2 && WHOLE_NUMBER.test(line.field(1));
    if (block ? !isNumbered : line.count > 1) {
      const form = block ? `"${word}" and the number of the block` : `"${word}" alone`;
      this.diagnostics.report('invalid-partition', line.span, `Write this line as ${form}.`);
    }
    const part = block && isNumbered ? this.labels.partOf(line.field(1)) : MASTER;
    this.section = { listing: heading[1] ? this.columns : this.rows, part };
    return true;
  }

  /** A whole line is one name, because a name in fixed MPS may hold spaces. */
  private parseName(): void {
    const { span } = this.line;
    const name = this.text.slice(span.start, span.end);
    if (this.section === undefined) {
      const message = `${quote(name)} is in no section. Put a heading such as "BLOCK 1" above it, or "\\" before a comment.`;
      this.diagnostics.report('invalid-partition', span, message);
      this.section = { listing: new Listing(), part: MASTER };
    }
    this.section.listing.add(name, span, this.section.part);
  }

  private checkSettings(): void {
    const { diagnostics, settings } = this;
    const presolved = settings.get('PRESOLVED');
    if (presolved && presolved.value !== 0) {
      const message =
        "This partition is of a solver's presolved model, whose rows differ from those that are written. Export one of the original model.";
      diagnostics.report('presolved-partition', presolved, message);
    }
    const declared = settings.get('NBLOCKS');
    const { count } = this.labels;
    if (declared && declared.value !== count) {
      const message = `NBLOCKS is ${declared.value}, but the file has ${count}. The blocks that are written count here; SCIP would refuse the file.`;
      diagnostics.report('block-count', declared, message, () => ({
        fixes: [replacement(declared, String(count))],
      }));
    } else if (!declared && count === 0 && diagnostics.errorCount === 0) {
      diagnostics.report(
        'empty-partition',
        START_OF_FILE,
        'This file declares no block. List the rows of each under "BLOCK 1", "BLOCK 2" and so on.',
      );
    }
  }
}
