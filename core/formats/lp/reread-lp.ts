import { endOfLine } from '../characters';
import { startOfLine } from '../edits';
import type { NamePositions } from '../name-table';
import { endOfSection, type Reading } from '../reading';
import { isKeyword } from './keywords';
import { readLp } from './read-lp';

const CHUNK = 2 ** 14;
/** No context can make such a word mean anything else. */
const PLAIN_NAME = /^[a-z][\w()[\],.]*$/i;
const NUMBER = String.raw`\d{1,12}(?:\.\d{0,17})?(?:e-?0?\d)?`;
/** term = ("+" | "-" | label) number name, up to the end of a line or a blank */
const TERM = new RegExp(String.raw`(?<=^|[ \t])([+-]|\w+:)[ \t]*(${NUMBER})[ \t]+(\S+)`, 'gi');
const LARGEST_COST = 1e12;
const LONGEST_LINE = 10_000;

/**
 * What `readLp` would give with `isModelOnly`, without reading the rows again. It serves the two edits that follow a solve most
 * often: one number of the objective, and anything in the bounds and types. Gives nothing for any other, or in any doubt.
 */
export function rereadLp(earlier: Reading, text: string): Reading | undefined {
  const { format, diagnostics, model, rowEnds } = earlier;
  if (format !== 'lp' || diagnostics.length > 0 || model.constructs || rowEnds.length === 0)
    return undefined;
  const start = lengthOfCommonStart(earlier.text, text);
  if (start === text.length && start === earlier.text.length) return earlier;
  return start > rowEnds[rowEnds.length - 1]
    ? withNewEnding(earlier, text)
    : withNewCost(earlier, text, start);
}

function withNewCost(earlier: Reading, text: string, start: number): Reading | undefined {
  const { model, sections } = earlier;
  const [before, after] = [termAt(earlier.text, start), termAt(text, start)];
  const isInObjective = start > sections[0].end && start < endOfSection(earlier, 0);
  if (
    !before ||
    !after ||
    !isInObjective ||
    before.start !== after.start ||
    before.name !== after.name
  )
    return undefined;
  if (before.opening !== after.opening || earlier.text.slice(before.end) !== text.slice(after.end))
    return undefined;

  const column = model.columnNames.indexOf(before.name);
  const objective = earlier.text.slice(sections[0].end, endOfSection(earlier, 0));
  const mentions = new RegExp(`${before.name.replace(/\W/g, '\\$&')}(?![\\w()[\\],.])`, 'g');
  if (model.cost[column] !== before.cost || objective.match(mentions)?.length !== 1)
    return undefined;

  const shifted = (offset: number): number =>
    offset >= before.end ? offset + after.end - before.end : offset;
  const moved = ({ starts, ends }: NamePositions): NamePositions => ({
    starts: starts.map(shifted),
    ends: ends.map(shifted),
  });
  return {
    ...earlier,
    text,
    model: { ...model, cost: model.cost.with(column, after.cost) },
    sections: sections.map(({ kind, ...span }) => ({
      kind,
      start: shifted(span.start),
      end: shifted(span.end),
    })),
    columnPositions: moved(earlier.columnPositions),
    rowPositions: moved(earlier.rowPositions),
    rowEnds: earlier.rowEnds.map(shifted),
  };
}

/** The term whose number has `offset` in it or at its end. `start` and `end` are those of the number. */
function termAt(
  text: string,
  offset: number,
): { start: number; end: number; opening: string; name: string; cost: number } | undefined {
  const first = startOfLine(text, offset);
  const line = text.slice(first, endOfLine(text, offset));
  if (line.length > LONGEST_LINE || /\\|\/\//.test(line)) return undefined;
  for (const { index, 0: whole, 1: opening, 2: number, 3: name } of line.matchAll(TERM)) {
    const start = first + index + whole.indexOf(number, opening.length);
    const size = Number(number);
    if (offset < start || offset > start + number.length) continue;
    if (!PLAIN_NAME.test(name) || !(size > 1 / LARGEST_COST && size < LARGEST_COST))
      return undefined;
    return {
      start,
      end: start + number.length,
      opening,
      name,
      cost: opening === '-' ? -size : size,
    };
  }
  return undefined;
}

/** The ending is read below a stand-in for the rows: once for its names, and once with those in use, so that nothing is amiss. */
function withNewEnding(earlier: Reading, text: string): Reading | undefined {
  const { model, rowEnds, sections } = earlier;
  const rowsEnd = rowEnds[rowEnds.length - 1];
  const ending = text.slice(rowsEnd);
  const kept = sections.filter(({ start }) => start < rowsEnd);
  if (!/^[\r\n]/.test(ending) || kept.slice(1).some(({ kind }) => kind !== 'constraints'))
    return undefined;
  const readBelow = (names: readonly string[]): Reading =>
    readLp(
      `min\n${names.map((name) => ` + ${name}\n`).join('')}st\n r: ${model.columnNames[0]} >= 0${ending}`,
      { isModelOnly: true },
    );
  const names = readBelow([]).model.columnNames;
  if (!names.every((name) => PLAIN_NAME.test(name) && !isKeyword(name))) return undefined;
  const own = readBelow(names);
  const offset = text.length - own.text.length;
  const added = own.sections
    .slice(2)
    .map(({ kind, start, end }) => ({ kind, start: start + offset, end: end + offset }));
  const isPlain =
    own.diagnostics.length === 0 &&
    own.model.rowLower.join() === '0' &&
    own.model.matrix.values.join() === '1' &&
    added.every(({ kind }) => /^(?:bounds|general|binary|end)$/.test(kind)) &&
    [...kept, ...added].every(({ start }) => startOfLine(text, start) === start);
  if (!isPlain) return undefined;

  const positions = new Map(own.model.columnNames.map((name, at) => [name, at]));
  const sources = Int32Array.from(model.columnNames, (name) => positions.get(name) ?? -1);
  if (sources.filter((at) => at >= 0).length < positions.size) return undefined;
  const taken = (numbers: ArrayLike<number>, usual: number): Float64Array =>
    new Float64Array(sources).map((at) => (at < 0 ? usual : numbers[at]));
  return {
    ...earlier,
    text,
    sections: [...kept, ...added],
    model: {
      ...model,
      columnLower: taken(own.model.columnLower, 0),
      columnUpper: taken(own.model.columnUpper, Infinity),
      isInteger: new Uint8Array(taken(own.model.isInteger, 0)),
    },
  };
}

function lengthOfCommonStart(left: string, right: string): number {
  let length = 0;
  while (
    length + CHUNK <= left.length &&
    left.slice(length, length + CHUNK) === right.slice(length, length + CHUNK)
  )
    length += CHUNK;
  while (length < left.length && left[length] === right[length]) length++;
  return length;
}
