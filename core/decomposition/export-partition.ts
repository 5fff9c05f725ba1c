import { endingOf } from '../formats/packed-names';
import { writeAnn, writeDec } from '../formats/partition/write-partition';
import type { Reading } from '../formats/reading';
import { MASTER } from '../model/parts';
import { assignByRows } from './assign';
import { type Decomposition, type Part, UNDECLARED } from './decompose';
import { decomposeByRule, ruleOfDec } from './partition-rule';
import { findScipDifferences } from './scip-differences';

export type PartitionFormat = 'dec' | 'ann';

/** `notes` say why SCIP would not get the same partition from a `.dec` file. They are its first comments too. */
export type Exported =
  { readonly text: string; readonly notes: readonly string[] } | { readonly error: string };

/** A file that gives this very decomposition when it is read; or why there can be none. */
export function exportPartition(
  reading: Reading,
  decomposition: Decomposition,
  format: PartitionFormat,
): Exported {
  const { model } = reading;
  const { master, blocks, partOfColumn, partOfRow } = decomposition;
  if (format === 'ann') return { text: writeAnn(model.columnNames, partOfColumn), notes: [] };

  const byRows = assignByRows(model, partOfRow);
  const isPlacedByRows = (column: number): boolean =>
    byRows[column] === partOfColumn[column] ||
    (byRows[column] === UNDECLARED &&
      partOfColumn[column] === MASTER &&
      model.isInteger[column] === 1);
  const listed = ({ rows, columns }: Part): { rows: string[]; columns: string[] } => ({
    rows: Array.from(rows, (row) => model.rowNames[row]),
    columns: Array.from(
      columns.filter((column) => !isPlacedByRows(column)),
      (column) => model.columnNames[column],
    ),
  });
  // A continuous variable that is in no row and is not listed is a block of its own anyway.
  const notes = findScipDifferences(reading, decomposition, byRows);
  const text = writeDec(
    notes,
    listed(master),
    blocks
      .filter(
        ({ rows, columns }) => rows.length > 0 || columns.length > 1 || model.isInteger[columns[0]],
      )
      .map(listed),
  );
  const reread = decomposeByRule(model, ruleOfDec(reading, text)).partOfColumn;
  if (reread.every((part, column) => part === partOfColumn[column])) return { text, notes };
  return {
    error:
      'A .dec file cannot hold this partition, because some rows share a name or are called like its keywords. Export it as .ann.',
  };
}

export function partitionFormatOf(name: string): PartitionFormat | undefined {
  const ending = endingOf(name);
  return ending === 'dec' || ending === 'ann' ? ending : undefined;
}
