import { quote, relatedTo, type Span } from '../diagnostics';
import { Role } from '../mentions';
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
  const known = rows.names.size;
  const row = rows.declare(line.starts[name], line.ends[name], type ?? RowType.Equal);
  state.mentions.add(line.starts[name], line.ends[name], ~row, Role.Definition);
  if (row < known && line.count === 2) {
    const message = `An earlier row is also called ${quote(line.field(name))}. Rename one.`;
    state.report('duplicate-row', name, message, () =>
      relatedTo('The earlier row.', rows.names.spanOf(row)),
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
  } else if (named && rows.objective !== types.indexOf(RowType.Free)) {
    const message =
      'This row is the objective here, but HiGHS would ignore OBJNAME and optimise the first N row. Move this row up to be the first.';
    diagnostics.report('objective-name', named, message);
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
  const counts = first === 0 || state.isInFirstSet(section, 0);

  const values = section === 'RHS' ? rows.rightHandSides : rows.ranges;
  for (let field = first; field < line.count; field += 2) {
    const row = state.rowAt(field, Role.Declaration);
    const value = row < 0 ? NaN : state.boundAt(field + 1);
    if (Number.isNaN(value)) return;
    if (!counts) continue;
    if (section === 'RHS' && !allowsRightHandSide(state, row, value)) {
      return state.report(
        'invalid-bound',
        field + 1,
        'This row cannot have this infinite right-hand side. Write a finite number.',
      );
    }
    if (!Number.isNaN(values.items[row])) {
      const message = `${quote(line.field(field))} already has a value under ${section}. The last one counts here, but solvers differ: remove one.`;
      const earlier = (): Span[] => state.mentions.between(~row, 0, line.starts[field], 1);
      state.report('repeated-value', field, message, () =>
        relatedTo('The earlier value.', ...earlier()),
      );
    }
    if (section === 'RHS' && value !== 0 && rows.modelRows.items[row] < 0)
      reportValueOnFreeRow(state, row, field + 1);
    values.items[row] = value;
  }
}

function reportValueOnFreeRow(state: ParserState, row: number, field: number): void {
  if (row === state.rows.objective) {
    const message =
      'This gives the objective a constant of the opposite sign, here and in HiGHS and CBC. GLPK would keep the sign.';
    state.report('objective-constant', field, message);
  } else {
    const message =
      "This row is not the objective, so this value has no effect here. HiGHS would take it for the objective's constant: remove it.";
    state.report('free-row-value', field, message);
  }
}

function allowsRightHandSide({ rows }: ParserState, row: number, value: number): boolean {
  const type: RowType = rows.types.items[row];
  if (Number.isFinite(value) || (type === RowType.Free && row !== rows.objective)) return true;
  return type === (value > 0 ? RowType.AtMost : RowType.AtLeast);
}
