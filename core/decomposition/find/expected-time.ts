import type { Model } from '../../model/model';
import type { PartSize } from '../part-sizes';

// These are fitted to planning models on two cores. Only their ratios matter, and only roughly.

/** A warm solve of a block with n variables takes  CALL + A_COLUMN n + A_SQUARED_COLUMN n²:  more steps, and dearer ones. */
const CALL = 1e-4;
const A_COLUMN = 4e-7;
const A_SQUARED_COLUMN = 3e-10;
/** Beyond this many, small blocks are solved in groups. */
const MOST_CALLS = 1000;
const THREADS = 2;
/** A step of the master's LP, for each nonzero of its cuts. */
const A_NONZERO_OF_CUTS = 1e-8;
const MASTER_STEPS_A_CUT = 3;
/** The iterations grow with the root of the variables that a block's cuts must describe, */
const ITERATIONS_A_ROOT_OF_LINKS = 8;
/** and are more where blocks hand amounts to each other. */
const CHAINED_FACTOR = 2;
/** The whole model, from a cold start. */
const A_SQUARED_COLUMN_OF_THE_WHOLE = 1e-8;

/** A block's `linked` counts its budgets too, as does `masterColumns`. */
export function expectedSecondsOfBenders(
  masterColumns: number,
  blocks: readonly Pick<PartSize, 'columns' | 'linked'>[],
  isChained: boolean,
): number {
  let [columns, links, allBlocks, slowestBlock] = [0, 0, 0, 0];
  for (const block of blocks) {
    const seconds = A_COLUMN * block.columns + A_SQUARED_COLUMN * block.columns ** 2;
    columns += block.columns;
    links += block.columns * block.linked;
    allBlocks += seconds;
    slowestBlock = Math.max(slowestBlock, seconds);
  }
  const meanLinks = 1 + links / Math.max(1, columns);
  const iterations =
    ITERATIONS_A_ROOT_OF_LINKS * Math.sqrt(meanLinks) * (isChained ? CHAINED_FACTOR : 1);
  const cutsARound = isChained ? blocks.length : Math.min(blocks.length, MOST_CALLS);
  const activeCuts = Math.min(masterColumns + cutsARound, iterations * cutsARound);
  const masterSteps = Math.min(masterColumns, MASTER_STEPS_A_CUT * cutsARound);
  const masterSeconds = A_NONZERO_OF_CUTS * masterSteps * activeCuts * meanLinks;
  const blockSeconds = Math.max(slowestBlock, (allBlocks + CALL * cutsARound) / THREADS);
  return iterations * (masterSeconds + blockSeconds);
}

export function expectedSecondsOfDirect({ cost }: Model): number {
  return A_SQUARED_COLUMN_OF_THE_WHOLE * cost.length ** 2;
}
