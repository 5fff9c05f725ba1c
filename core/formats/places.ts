import type { Span } from './diagnostics';
import { firstMentionFrom, mentionsOf, Role, spanOfMention } from './mentions';
import type { Reading } from './reading';

/** A row's name, or the whole row if it has none. */
export function spanOfRow({ rowPositions, rowEnds }: Reading, row: number): Span {
  const start = rowPositions.starts[row];
  return { start, end: rowPositions.ends[row] > start ? rowPositions.ends[row] : rowEnds[row] };
}

/** Where a column is first named. */
export function spanOfColumn({ columnPositions }: Reading, column: number): Span {
  return { start: columnPositions.starts[column], end: columnPositions.ends[column] };
}

/** Where a column is first given a bound or a type, or else first named. */
export function homeOfColumn(reading: Reading, column: number): Span {
  return declarationsOf(reading, column).at(0) ?? spanOfColumn(reading, column);
}

/** Where a column is given its bounds or its type. */
export function declarationsOf({ mentions }: Reading, column: number): Span[] {
  return mentionsOf(mentions, column)
    .filter((index) => mentions.roles[index] === Number(Role.Declaration))
    .map((index) => spanOfMention(mentions, index));
}

/** The name that goes with an entry of the matrix: in LP the column's within the row, in MPS the row's under the column. */
export function spanOfEntry(reading: Reading, row: number, column: number): Span | undefined {
  const { mentions, rowPositions, rowEnds, columnPositions, declaredRows } = reading;
  const { symbols, starts } = mentions;
  if (reading.format === 'lp') {
    for (
      let index = firstMentionFrom(mentions, rowPositions.starts[row] + 1);
      starts[index] < rowEnds[row];
      index++
    )
      if (symbols[index] === column) return spanOfMention(mentions, index);
    return undefined;
  }
  for (
    let index = firstMentionFrom(mentions, columnPositions.ends[column]);
    index < symbols.length;
    index++
  ) {
    if (symbols[index] >= 0 && symbols[index] !== column) break;
    if (symbols[index] < 0 && declaredRows[~symbols[index]] === row)
      return spanOfMention(mentions, index);
  }
  return undefined;
}
