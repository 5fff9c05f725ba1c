import { MASTER } from '../model/parts';
import { countBlockIntegers, type SplitModel } from './decompose';

/** A variable in more of a block's rows than this, and than this share of them, runs through it as a capacity does. */
const FEW_ROWS = 4;
const SMALL_SHARE_OF_ROWS = 0.05;
/** A stray variable with a row or none is a block too. With less than this share of the largest block's rows, it is no link of a chain. */
const LEAST_SHARE_OF_LARGEST = 0.01;

/**
 * The master's variables that only touch the edge of one block or two, such as the level
 * of a store between two periods, or a budget. Integers count only if the blocks have some too.
 * Gives none unless there are enough to chain the blocks.
 */
export function findBoundaries({ model, decomposition }: SplitModel): Int32Array {
  const { starts, indices } = model.matrix;
  const { master, blocks, partOfColumn } = decomposition;
  const lastBlock = new Int32Array(model.cost.length).fill(-1);
  const blockCounts = new Int32Array(model.cost.length);
  const rowsInBlock = new Int32Array(model.cost.length);
  const runsThrough =
    countBlockIntegers({ model, decomposition }) > 0
      ? new Uint8Array(model.cost.length)
      : model.isInteger.slice();
  blocks.forEach(({ rows }, block) => {
    const mostRows = Math.max(FEW_ROWS, SMALL_SHARE_OF_ROWS * rows.length);
    for (const row of rows) {
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const column = indices[entry];
        if (partOfColumn[column] !== MASTER) continue;
        if (lastBlock[column] !== block) {
          lastBlock[column] = block;
          blockCounts[column]++;
          rowsInBlock[column] = 0;
        }
        if (++rowsInBlock[column] > mostRows) runsThrough[column] = 1;
      }
    }
  });
  const largest = blocks.reduce((most, { rows }) => Math.max(most, rows.length), 0);
  const joints =
    blocks.filter(({ rows }) => rows.length > LEAST_SHARE_OF_LARGEST * largest).length - 1;
  const mostBlocks = Math.min(2, joints);
  const boundaries = master.columns.filter(
    (column) =>
      !runsThrough[column] && blockCounts[column] > 0 && blockCounts[column] <= mostBlocks,
  );
  return boundaries.length >= joints ? boundaries : new Int32Array(0);
}
