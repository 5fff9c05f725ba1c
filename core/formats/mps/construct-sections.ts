import type { OpenSet } from '../construct-list';
import { quote, type Span } from '../diagnostics';
import { Role } from '../mentions';
import type { ParserState } from './parser-state';

const SET_FORM =
  'Start a set with a line "S1 name" or "S2 name", and give each member a line with its column and weight.';

/** Each opens its section, and returns what parses the lines of that. */
export const CONSTRUCT_SECTIONS = new Map<string, (state: ParserState) => () => void>([
  ['SOS', openSets],
  ['SETS', openSets],
  ['INDICATORS', (state) => () => parseIndicator(state)],
]);

/** indicator-line = "IF" row column ("0" | "1") */
function parseIndicator(state: ParserState): void {
  const { line, diagnostics } = state;
  line.dropComment(4);
  const form = 'Write an indicator as "IF", a constraint, a binary column, and 0 or 1.';
  if (
    line.count !== 4 ||
    line.field(0).toUpperCase() !== 'IF' ||
    !/^[01](?:\.0*)?$/.test(line.field(3))
  )
    return diagnostics.report('invalid-indicator', line.span, form);
  const declared = state.rowAt(1, Role.Other);
  const binary = columnAt(state, line.fieldSpan(2), 'invalid-indicator');
  if (declared < 0 || binary < 0) return;
  const row = state.rows.modelRows.items[declared];
  if (row < 0) return state.report('invalid-indicator', 1, form);
  state.constructs.addIndicator(
    { row, binary, value: line.field(3).startsWith('1') ? 1 : 0 },
    line.span,
  );
}

/**
 * set-heading = ("S1" | "S2") ["SOS"] [name] [priority]
 * member      = [name] column [[":"] weight]
 */
function openSets(state: ParserState): () => void {
  const { line, columns } = state;
  const named = new Map<string, OpenSet>();
  let latest: OpenSet | undefined;
  const isColumn = (field: number): boolean =>
    field < line.count && columns.names.find(line.starts[field], line.ends[field]) >= 0;
  const isNumber = (field: number): boolean => /^[-+.\d]/.test(line.field(field));

  const parseHeading = (): void => {
    const order = Number(line.field(0).slice(1));
    if (order !== 1 && order !== 2)
      state.report('unsupported-sos', 0, 'Only sets of the types S1 and S2 are supported.');
    const nameField = line.count > 2 && line.field(1).toUpperCase() === 'SOS' ? 2 : 1;
    const name = nameField < line.count ? line.field(nameField) : undefined;
    if (nameField + 1 < line.count) state.numberAt(nameField + 1);
    latest = state.constructs.openSet(name, order === 2 ? 2 : 1);
    if (name !== undefined) named.set(name, latest);
  };

  const parseMember = (): void => {
    const last = line.count - 1;
    const colon = isColumn(last) ? -1 : line.field(last).lastIndexOf(':');
    const hasWeightField =
      colon < 0 &&
      (line.count === 3 ||
        (line.count === 2 && isColumn(0) && isNumber(1)) ||
        (line.count === 2 && !isColumn(1)));
    const field = hasWeightField ? last - 1 : last;
    const set = (field > 0 ? named.get(line.field(0)) : undefined) ?? latest;
    if (set === undefined || field > 1)
      return state.diagnostics.report('invalid-sos', line.span, SET_FORM);
    const span = {
      start: line.starts[field],
      end: colon < 0 ? line.ends[field] : line.starts[field] + colon,
    };
    const column = columnAt(state, span, 'invalid-sos');
    let weight = hasWeightField ? state.numberAt(last) : set.members.length + 1;
    if (colon >= 0) weight = Number(line.field(last).slice(colon + 1) || NaN);
    if (Number.isFinite(weight) && column >= 0) set.members.push({ column, weight, span });
    else if (column >= 0 && !(hasWeightField && Number.isNaN(weight)))
      state.report('invalid-sos', last, 'A weight is a finite number.');
  };

  return () => {
    line.dropComment(2);
    // A column or a set may itself be called S1.
    const isMember =
      (line.count === 2 && isColumn(0) && isNumber(1)) || (named.has(line.field(0)) && isColumn(1));
    if (/^S\d$/i.test(line.field(0)) && !isMember) parseHeading();
    else parseMember();
  };
}

/** Gives -1 after reporting that there is no such column. */
function columnAt(
  state: ParserState,
  span: Span,
  code: 'invalid-sos' | 'invalid-indicator',
): number {
  const { columns, diagnostics, text } = state;
  if (columns.names.find(span.start, span.end) >= 0)
    return columns.mention(span.start, span.end, Role.Other);
  const message = `There is no column ${quote(text.slice(span.start, span.end))}. Check its spelling.`;
  diagnostics.report(code, span, message, () => columns.names.guess(span));
  return -1;
}
