import { quote, type Span } from '../diagnostics';
import { asBound } from '../numbers';
import type { ParserState } from './parser-state';
import { RowType } from './row-table';

const ROW_TYPES = new Map([
  ['N', RowType.Free],
  ['L', RowType.AtMost],
  ['G', RowType.AtLeast],
  ['E', RowType.Equal],
]);

/** rows-line = ("N" | "L" | "G" | "E") row */
export function parseRowsLine(state: ParserState): void {
  const { line, rows } = state;
  line.dropComment(2);
  const type = ROW_TYPES.get(line.field(0).toUpperCase());
  // Gurobi gives each of several objectives a priority, a weight and two tolerances.
  if (type === RowType.Free && line.count === 6) {
    state.diagnostics.reportUnsupported('multiple-objectives', line.span);
  } else if (line.count !== 2) {
    state.reportFieldCount('a type (N, L, G or E) and the name of the row');
  } else if (type === undefined) {
    const message = `${quote(line.field(0))} is not a row type. Use N (objective), L (<=), G (>=) or E (=).`;
    state.report('invalid-row-type', 0, message);
  }

  // A faulty line still declares its row, or each use of the row would be another error.
  const name = Math.min(1, line.count - 1);
  if (
    !rows.declare(line.starts[name], line.ends[name], type ?? RowType.Equal) &&
    line.count === 2
  ) {
    state.report(
      'duplicate-row',
      name,
      `An earlier row is also called ${quote(line.field(name))}. Rename one.`,
    );
  }
}

/** The objective is the row that OBJNAME gives, or else the first of type N. */
export function chooseObjective(state: ParserState, named: Span | undefined, heading: Span): void {
  const { rows, diagnostics } = state;
  const types = rows.types.toArray();
  rows.objective = named ? rows.names.find(named.start, named.end) : types.indexOf(RowType.Free);
  if (named && (rows.objective < 0 || rows.modelRows.items[rows.objective] >= 0)) {
    diagnostics.report('unknown-row', named, 'OBJNAME must name a row that has type N under ROWS.');
    rows.objective = types.indexOf(RowType.Free);
  } else if (rows.objective < 0 && diagnostics.errorCount === 0) {
    const message =
      'No row has type N, so any feasible point is optimal. Add an objective row if you meant one.';
    diagnostics.report('no-objective', heading, message);
  }
  for (let row = 0; row < types.length; row++) {
    if (rows.modelRows.items[row] >= 0 || row === rows.objective) continue;
    const message =
      'This N row is not the objective and limits nothing, so it is left out. Name it under OBJNAME to optimise it.';
    diagnostics.report('free-row', rows.names.spanOf(row), message);
  }
}

/** rhs-line = ranges-line = [set] row number [row number] */
export function parseRowValuesLine(state: ParserState, section: 'RHS' | 'RANGES'): void {
  const { line, rows } = state;
  line.dropComment(2, state.isRowName);
  const first = line.count % 2;
  const isValueMissing = line.count === 2 && !state.isRowName(0) && state.isRowName(1);
  if (line.count < 2 || line.count > 5 || isValueMissing) {
    return state.reportFieldCount('the name of a set, then one or two pairs of a row and a number');
  }
  if (first === 1 && !state.isInFirstSet(section, 0)) return;

  const values = section === 'RHS' ? rows.rightHandSides : rows.ranges;
  for (let field = first; field < line.count; field += 2) {
    const row = state.rowAt(field);
    const value = row < 0 ? NaN : asBound(state.numberAt(field + 1));
    if (Number.isNaN(value)) return;
    if (section === 'RHS' && !allowsRightHandSide(state, row, value)) {
      return state.report(
        'invalid-bound',
        field + 1,
        'This row cannot have this infinite right-hand side. Write a finite number.',
      );
    }
    if (!Number.isNaN(values.items[row])) {
      const message = `${quote(line.field(field))} already has a value under ${section}. The last one counts here, but solvers differ: remove one.`;
      state.report('repeated-value', field, message);
    }
    values.items[row] = value;
  }
}

function allowsRightHandSide({ rows }: ParserState, row: number, value: number): boolean {
  const type: RowType = rows.types.items[row];
  if (Number.isFinite(value) || (type === RowType.Free && row !== rows.objective)) return true;
  return type === (value > 0 ? RowType.AtMost : RowType.AtLeast);
}
