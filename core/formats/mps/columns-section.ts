import { MatrixBuilder } from '../../model/growing-arrays';
import { type SparseMatrix, transpose } from '../../model/sparse-matrix';
import { ColumnFlag } from '../column-table';
import { quote, relatedTo } from '../diagnostics';
import { Role } from '../mentions';
import { coefficientFault } from '../numbers';
import type { ParserState } from './parser-state';

/** Reads COLUMNS, where each variable's entries stand together, into a matrix. */
export class ColumnsSection {
  private readonly byColumn = new MatrixBuilder();
  /** For each declared row, the last column that had an entry in it. It finds repeats. */
  private lastColumnOfRow = new Int32Array(0);
  private column = -1;
  private writtenColumns = 0;
  private reportedColumn = -1;
  private isInteger = false;

  constructor(private readonly state: ParserState) {}

  /** Call when all rows are declared. */
  begin(): void {
    this.lastColumnOfRow = new Int32Array(this.state.rows.names.size).fill(-1);
  }

  /** columns-line = column row number [row number] | marker-line */
  parseLine(): void {
    const { state } = this;
    const { line } = state;
    const first = line.hasBlankName ? 0 : 1;
    if (line.count > first && this.isMarker(first)) return this.parseMarker(first + 1);

    line.dropComment(first, state.isRowName);
    // In fixed columns, a comment may stand where the row would.
    if (line.count === 0) return;
    if (first === 1) this.enterColumn();
    const pairs = (line.count - first) / 2;
    if ((pairs !== 1 && pairs !== 2) || this.column < 0) {
      return state.reportFieldCount(
        'the name of a column, then one or two pairs of a row and a number',
      );
    }
    for (let field = first; field < line.count; field += 2) this.parseEntry(field);
  }

  /** The matrix by rows. */
  finish(): SparseMatrix {
    this.closeColumnsBefore(this.state.columns.size);
    return transpose(this.byColumn.toMatrix(), this.state.rows.constraintCount);
  }

  private isMarker(field: number): boolean {
    const { line } = this.state;
    return line.startsWith(field, "'") && line.field(field).toUpperCase() === "'MARKER'";
  }

  /** marker-line = name "'MARKER'" ("'INTORG'" | "'INTEND'") */
  private parseMarker(field: number): void {
    const { state } = this;
    const { line } = state;
    const kind = field < line.count ? line.field(line.count - 1).toUpperCase() : '';
    if (kind === "'INTORG'" || kind === "'INTEND'") {
      this.isInteger = kind === "'INTORG'";
    } else if (kind === "'SOSORG'" || kind === "'SOSEND'") {
      const message = 'A set between markers is not read. List it in an SOS section, after BOUNDS.';
      state.diagnostics.reportOnce('unsupported-sos', line.span, message);
    } else {
      const message =
        "End a marker with 'INTORG' to start integer columns, or 'INTEND' to stop them.";
      state.report('invalid-marker', line.count - 1, message);
    }
  }

  private enterColumn(): void {
    const { state } = this;
    const { line, columns } = state;
    const start = line.starts[0];
    const end = line.ends[0];
    if (this.column >= 0 && columns.names.matches(this.column, start, end)) {
      state.mentions.add(start, end, this.column, Role.Definition);
      if (columns.has(this.column, ColumnFlag.integer) === this.isInteger) return;
      const message = `${quote(line.field(0))} has entries on both sides of a marker. Move them all to one side.`;
      return state.report('split-column', 0, message);
    }

    const known = columns.size;
    this.column = columns.mention(start, end, Role.Definition);
    if (this.column < known) return;
    this.closeColumnsBefore(known);
    if (this.isInteger) columns.mark(this.column, ColumnFlag.integer);
  }

  private closeColumnsBefore(column: number): void {
    for (; this.writtenColumns < column; this.writtenColumns++) this.byColumn.endLine();
  }

  private parseEntry(field: number): void {
    const { state, column } = this;
    const { rows, columns } = state;
    const row = state.rowAt(field, Role.Entry);
    const value = row < 0 ? NaN : state.numberAt(field + 1);
    if (Number.isNaN(value) || (row !== rows.objective && rows.modelRows.items[row] < 0)) return;
    if (column !== this.writtenColumns) return this.reportResumedColumn();

    const fault = coefficientFault(value, row === rows.objective);
    if (fault !== undefined) return state.report('number-too-large', field + 1, fault);
    if (this.lastColumnOfRow[row] === column) {
      const message = `${columns.quotedName(column)} already has an entry in this row. Merge the two: HiGHS would keep only the first.`;
      return state.report('duplicate-entry', field, message, () =>
        relatedTo(
          'The earlier entry.',
          ...state.mentions.between(~row, 0, state.line.starts[field], 1),
        ),
      );
    }
    this.lastColumnOfRow[row] = column;
    if (row === rows.objective) columns.cost.items[column] = value;
    else this.byColumn.add(rows.modelRows.items[row], value);
  }

  private reportResumedColumn(): void {
    if (this.column === this.reportedColumn) return;
    this.reportedColumn = this.column;
    const message = `${this.state.columns.quotedName(this.column)} already has entries further up. Move this line to them: a column's lines must stand together.`;
    this.state.report('split-column', 0, message, () =>
      relatedTo('Its first line.', this.state.columns.names.spanOf(this.column)),
    );
  }
}
