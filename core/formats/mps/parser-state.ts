import type { Sense } from '../../model/model';
import { ColumnTable } from '../column-table';
import { ConstructList } from '../construct-list';
import { quote } from '../diagnostics';
import { MentionList, type Role } from '../mentions';
import type { ReadOptions } from '../reading';
import { FieldReader } from './field-reader';
import type { Layout } from './line-scanner';
import { RowTable } from './row-table';

/** What the sections of an MPS file share: the current line, the model so far and the findings. */
export class ParserState extends FieldReader {
  readonly mentions: MentionList;
  readonly columns: ColumnTable;
  readonly constructs: ConstructList;
  readonly rows: RowTable;
  sense: Sense | undefined;
  readonly chosenSets = new Map<string, string>();

  constructor(text: string, layout: Layout, options: ReadOptions) {
    super(text, layout);
    this.mentions = new MentionList(!options.isModelOnly);
    this.columns = new ColumnTable(text, this.diagnostics, this.mentions);
    this.constructs = new ConstructList(this.columns, this.diagnostics);
    this.rows = new RowTable(text);
  }

  /** The row named in a field, or -1 after reporting that there is none. */
  rowAt(field: number, role: Role): number {
    const { line } = this;
    const row = this.rows.names.find(line.starts[field], line.ends[field]);
    if (row < 0) {
      const message = `There is no row ${quote(line.field(field))}. Check its spelling, or declare it under ROWS.`;
      this.report('unknown-row', field, message, () =>
        this.rows.names.guess(line.fieldSpan(field)),
      );
    } else {
      this.mentions.add(line.starts[field], line.ends[field], ~row, role);
    }
    return row;
  }

  readonly isRowName = (field: number): boolean =>
    this.rows.names.find(this.line.starts[field], this.line.ends[field]) >= 0;

  /** A file may hold several sets of right-hand sides, ranges or bounds. Only the first counts. */
  isInFirstSet(section: string, field: number): boolean {
    const { line } = this;
    const chosen = this.chosenSets.get(section);
    if (chosen === undefined) {
      this.chosenSets.set(section, line.field(field));
      return true;
    }
    const length = line.ends[field] - line.starts[field];
    if (length === chosen.length && this.text.startsWith(chosen, line.starts[field])) return true;
    const message =
      `This line is left out: only the first ${section} set, ${quote(chosen)}, is part of the ` +
      'model here, but HiGHS would merge the sets. Use that name if the line should count.';
    this.report('ignored-set', field, message);
    return false;
  }
}
