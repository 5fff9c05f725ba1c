import { countOf } from '../formats/counts';
import { quote } from '../formats/diagnostics';
import type { Reading } from '../formats/reading';
import { MASTER } from '../model/parts';
import { lineOf } from '../model/sparse-matrix';
import { indicesWhere } from '../model/submodel';
import type { Assignment, Decomposition } from './decompose';

/** SCIP takes a line that starts so for a heading, and a name only up to its first space. */
const UNLISTABLE = /^(?:N?BLOCK|MASTERCONSS)|\s/;

/**
 * Why SCIP would not get this partition from its `.dec` file, one sentence a cause. SCIP reads only the rows of
 * each block, and puts in the master every variable that is not in the rows of one block alone, as `byRows` has it.
 */
export function findScipDifferences(
  reading: Reading,
  decomposition: Decomposition,
  byRows: Assignment,
): string[] {
  const { model, rowPositions, format } = reading;
  const { columnNames, rowNames, constructs } = model;
  const { partOfColumn, partOfRow, sharedRows } = decomposition;
  const differences: string[] = [];
  const note = (members: ArrayLike<number>, noun: 'row' | 'variable', rest: string): void => {
    if (members.length === 0) return;
    const first = quote((noun === 'row' ? rowNames : columnNames)[members[0]]);
    const more = members.length > 1 ? ` and ${countOf(members.length - 1, `more ${noun}`)}` : '';
    differences.push(`SCIP ${rest.replace('%', () => `the ${noun} ${first}${more}`)}`);
  };

  const isInvented = (row: number): boolean =>
    format === 'nl'
      ? rowNames[row].startsWith('_scon[')
      : !(rowPositions.ends[row] > rowPositions.starts[row]);
  note(
    indicesWhere(rowNames.length, (row) => partOfRow[row] !== MASTER && isInvented(row)),
    'row',
    'cannot find %, since the model gives no such name. Convert the model, and export the partition of that file.',
  );
  note(
    indicesWhere(rowNames.length, (row) => UNLISTABLE.test(rowNames[row])),
    'row',
    'misreads %: in a .dec file, a name cannot hold a space, or start with BLOCK, NBLOCKS or MASTERCONSS.',
  );
  note(
    sharedRows,
    'row',
    'cannot share out % among the blocks, and moves all variables there to the master.',
  );

  const isShared = new Set(
    Array.from(sharedRows, (row) => [...lineOf(model.matrix, row).indices]).flat(),
  );
  const misplaced = (holds: (column: number) => boolean): Int32Array =>
    indicesWhere(columnNames.length, (column) => !isShared.has(column) && holds(column));
  note(
    misplaced((column) => partOfColumn[column] === MASTER && byRows[column] > MASTER),
    'variable',
    'takes % from the master to a block, since it goes by the rows alone. A row with only master variables would keep a variable there.',
  );
  note(
    misplaced((column) => partOfColumn[column] !== MASTER && byRows[column] <= MASTER),
    'variable',
    "puts % in the master, as it does with all that is in no block's row.",
  );
  const inConstructs = [
    ...(constructs?.sets.flatMap(({ columns }) => columns) ?? []),
    ...(constructs?.indicators.flatMap(({ binary, row }) => [
      binary,
      ...lineOf(model.matrix, row).indices,
    ]) ?? []),
    ...(constructs?.semiContinuous ?? []),
  ];
  note(
    [...new Set(inConstructs)].filter((column) => partOfColumn[column] !== MASTER),
    'variable',
    'may move % to the master: it makes rows of its own for sets, indicators and semi-continuous variables, which this file does not list.',
  );
  return differences;
}
