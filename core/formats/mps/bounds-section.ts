import { ColumnFlag } from '../column-table';
import { type Details, quote, relatedTo } from '../diagnostics';
import { linesAbove } from '../edits';
import { Role } from '../mentions';
import type { SectionHeading } from '../reading';
import type { ParserState } from './parser-state';

/** What a bound type sets each side to: the line's value, or a constant. */
interface BoundType {
  readonly lower?: number | 'value';
  readonly upper?: number | 'value';
  readonly flags?: number;
}

export const BOUND_TYPES = new Map<string, BoundType>([
  ['LO', { lower: 'value' }],
  ['UP', { upper: 'value' }],
  ['FX', { lower: 'value', upper: 'value' }],
  ['FR', { lower: -Infinity, upper: Infinity }],
  ['MI', { lower: -Infinity }],
  ['PL', { upper: Infinity }],
  ['BV', { lower: 0, upper: 1, flags: ColumnFlag.integer }],
  ['LI', { lower: 'value', flags: ColumnFlag.integer | ColumnFlag.openInteger }],
  ['UI', { upper: 'value', flags: ColumnFlag.integer }],
  ['SC', { upper: 'value', flags: ColumnFlag.semiContinuous }],
  ['SI', { upper: 'value', flags: ColumnFlag.semiContinuous | ColumnFlag.integer }],
]);

/** bounds-line = type [set] column [number] */
export function parseBoundsLine(state: ParserState): void {
  const { line, columns } = state;
  const isColumn = (field: number): boolean =>
    columns.names.find(line.starts[field], line.ends[field]) >= 0;
  line.dropComment(3);
  const type = BOUND_TYPES.get(line.field(0).toUpperCase());
  if (type === undefined) {
    const message = `${quote(line.field(0))} is not a bound type. Use one of ${[...BOUND_TYPES.keys()].join(', ')}.`;
    return state.report('invalid-bound', 0, message);
  }

  // Some writers add a value to types that take none, so three fields can mean two things.
  const takesValue = type.lower === 'value' || type.upper === 'value';
  const hasSet =
    line.count === 4 ||
    (line.count === 3 && (isColumn(2) ? !takesValue || !isColumn(1) : !takesValue && !isColumn(1)));
  const name = hasSet ? 2 : 1;
  if (line.count > 4 || line.count <= name + Number(takesValue)) {
    return state.reportFieldCount(
      `the bound type, the name of a set and a column${takesValue ? ', then a number' : ''}`,
    );
  }
  if (hasSet && !state.isInFirstSet('BOUNDS', 1)) {
    columns.mentionIfKnown(line.starts[name], line.ends[name]);
    return;
  }
  const column = columns.mention(line.starts[name], line.ends[name], Role.Declaration);
  const value = takesValue ? state.boundAt(name + 1) : 0;
  if (Number.isNaN(value)) return;

  const lower = type.lower === 'value' ? value : type.lower;
  const upper = type.upper === 'value' ? value : type.upper;
  if (lower === Infinity || upper === -Infinity) {
    return state.report(
      'invalid-bound',
      name + 1,
      'No finite value satisfies this bound. Check its sign.',
    );
  }
  if (columns.wouldReplace(column, lower, upper)) {
    const message = `This replaces an earlier bound of ${columns.quotedName(column)}. The last one counts here, but HiGHS keeps the first: remove one.`;
    state.diagnostics.report('repeated-value', line.span, message, () =>
      relatedTo('The earlier bound.', columns.boundSpan(column)),
    );
  }
  if (lower !== undefined) columns.setLower(column, lower);
  if (upper !== undefined) columns.setUpper(column, upper);
  columns.mark(column, type.flags ?? 0);
  columns.setBoundSpan(column, line.starts[0], line.ends[line.count - 1]);
  if ((type.flags ?? 0) & ColumnFlag.semiContinuous && value === 0) {
    const message =
      'To some solvers this 0 is a bound, and to others it means none. Write 1e30 for none, or an FX bound.';
    state.report('unsupported-semi-continuous', name + 1, message);
  }
}

/** Applies the conventions for sides that BOUNDS leaves open, on which solvers disagree. */
export function applyDefaultBounds(state: ParserState, sections: readonly SectionHeading[]): void {
  const { columns, diagnostics } = state;
  for (let column = 0; column < columns.size; column++) {
    if (columns.has(column, ColumnFlag.lowerGiven)) {
      if (
        !columns.has(column, ColumnFlag.integer) ||
        columns.has(column, ColumnFlag.upperGiven | ColumnFlag.openInteger)
      )
        continue;
      const message = `The integer ${columns.quotedName(column)} has no upper bound here, but GLPK would give it 1. Add a PL bound.`;
      diagnostics.reportOnce('integer-upper-bound', columns.boundSpan(column), message, () =>
        offerBounds(state, sections, column, ['PL']),
      );
      continue;
    }
    if (columns.has(column, ColumnFlag.semiContinuous)) {
      const message = `Add an LO bound for ${columns.quotedName(column)}: without one, some solvers start its range at 0 and others at 1.`;
      diagnostics.reportOnce('implicit-lower-bound', columns.boundSpan(column), message);
    } else if (columns.upper.items[column] < 0) {
      columns.lower.items[column] = -Infinity;
      const message =
        `With a negative upper bound and no lower one, ${columns.quotedName(column)} has no lower ` +
        'bound here and in CBC, but keeps 0 in HiGHS and GLPK. Add an MI or LO line above.';
      diagnostics.report('negative-upper-bound', columns.boundSpan(column), message, () =>
        offerBounds(state, sections, column, ['MI']),
      );
    } else if (
      columns.has(column, ColumnFlag.integer) &&
      !columns.has(column, ColumnFlag.upperGiven)
    ) {
      columns.upper.items[column] = 1;
      const message =
        `The integer ${columns.quotedName(column)} has no bounds, so it is read as binary. Add a ` +
        'BV bound to confirm that, or a PL or UP bound to allow more than 1.';
      diagnostics.reportOnce('implicit-binary', columns.boundSpan(column), message, () =>
        offerBounds(state, sections, column, ['BV', 'PL']),
      );
    }
  }
}

/** Fixes that add a bound with no value: above the column's other bound, or else at the end of BOUNDS. */
function offerBounds(
  state: ParserState,
  sections: readonly SectionHeading[],
  column: number,
  types: readonly string[],
): Details {
  const { columns, text } = state;
  const bounds = sections.findIndex(({ kind }) => kind === 'BOUNDS');
  const following =
    bounds < 0 ? sections.find(({ kind }) => kind === 'ENDATA') : sections.at(bounds + 1);
  const hasBound = columns.has(column, ColumnFlag.lowerGiven | ColumnFlag.upperGiven);
  const offset = hasBound ? columns.boundSpan(column).start : following?.start;
  if (offset === undefined) return {};
  const set = (state.chosenSets.get('BOUNDS') ?? (bounds < 0 ? 'BND' : '')).padEnd(8);
  const fixes = types.map((type) => {
    const lines = [
      ...(bounds < 0 ? ['BOUNDS'] : []),
      ` ${type} ${set}  ${columns.names.nameOf(column)}`,
    ];
    return linesAbove(text, offset, lines, `Add the bound ${type}`);
  });
  return { fixes };
}
