import { formatCount } from '../../../formats/counts';
import type { Search } from '../search';
import { Descent, type Scope } from '../descent/descent';
import { columnBehindBudget, pointOfRest } from './rest';
import type { SlackPrices } from './slack-prices';

const MOST_SAMPLED_BLOCKS = 6;
const LEAST_SAMPLED_BLOCKS = 2;
/** A larger share of the blocks saves too little. */
const LARGEST_SAMPLED_SHARE = 0.25;
/** A block with less than this share of the largest one's columns is no typical one. */
const LEAST_SHARE_OF_LARGEST = 0.01;
/** The sample is solved to this gap, or for this many steps for each variable that it decides. */
const SAMPLE_GAP = 0.02;
const MOST_STEPS_A_VARIABLE = 4;
/** The boundaries at rest force some slack. More than this share of the cost means that slack is too cheap. */
const MOST_PENALTY_SHARE = 0.1;
/** Slack is there to stay once less than this share of its price can be gained. */
const LASTING_SHARE = 0.3;

/**
 * A start for the capacities, from a few blocks that stand for all, as planners take typical weeks.
 * The boundaries are held at rest, and the other blocks' budgets at an even share. The sample's cuts
 * hold for the whole model, and its bounds do not. Gives nothing if there are too few blocks to sample.
 */
export async function startFromSample(
  search: Search,
  prices: SlackPrices,
): Promise<Float64Array | undefined> {
  const { master, progress } = search;
  const typical = findTypicalBlocks(search);
  const size = Math.min(MOST_SAMPLED_BLOCKS, Math.floor(LARGEST_SAMPLED_SHARE * typical.length));
  if (size < LEAST_SAMPLED_BLOCKS) return undefined;
  progress.notice(
    `Starting from a sample of ${size} of the ${formatCount(typical.length)} blocks. The bounds come when all are asked.`,
  );
  const rest = pointOfRest(search);
  const descent = new Descent(search, scopeOfSample(search, typical, size, rest));
  descent.slackPrices = prices.values;
  const { lower, upper } = descent.scope.limits;
  const mostSteps =
    MOST_STEPS_A_VARIABLE * lower.filter((bound, column) => bound < upper[column]).length;
  try {
    for (let steps = 0, canGoOn = true; canGoOn && steps < mostSteps; steps++) {
      progress.beginIteration();
      canGoOn = await descent.step();
      const { centre, gain } = descent;
      const isNear = centre !== undefined && gain <= SAMPLE_GAP * Math.abs(centre.value);
      const penalty = prices.penaltyOf(centre?.answers ?? []);
      if (
        centre &&
        gain < LASTING_SHARE * penalty &&
        penalty > MOST_PENALTY_SHARE * Math.abs(centre.value) &&
        prices.raise()
      )
        await descent.startAt(centre.point);
      else if (isNear) canGoOn = false;
      progress.endIteration('sample');
    }
  } finally {
    descent.dispose();
  }
  const found = descent.centre?.point;
  const even = found?.map((value, column) =>
    columnBehindBudget(search, column) === undefined ? value : rest[column],
  );
  return even && master.findBrokenRow(even) === undefined ? even : found;
}

function findTypicalBlocks(search: Search): number[] {
  const linked = search.allBlocks.filter((block) => search.master.linkCounts[block] > 0);
  const largest = linked.reduce((most, block) => Math.max(most, search.columnsOf(block).length), 0);
  return linked.filter(
    (block) => search.columnsOf(block).length >= LEAST_SHARE_OF_LARGEST * largest,
  );
}

function scopeOfSample(
  search: Search,
  typical: readonly number[],
  size: number,
  rest: Float64Array,
): Scope {
  const { master } = search;
  const blocks = Array.from(
    { length: size },
    (_, index) => typical[Math.floor(((index + 0.5) * typical.length) / size)],
  );
  const sizeOf = (some: readonly number[]): number =>
    some.reduce((sum, block) => sum + search.columnsOf(block).length, 0);
  const sampled = new Set(blocks.flatMap((block) => [...search.columnsOf(block)]));
  const isPushed = findPushed(search);
  const isHeld = (column: number): boolean => {
    const ofBlock = columnBehindBudget(search, column);
    return ofBlock === undefined
      ? master.isElastic[column] === 1 && !isPushed[column]
      : !sampled.has(ofBlock);
  };
  const held = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, column) => (isHeld(column) ? rest[column] : bound));
  return {
    blocks,
    costShare: sizeOf(blocks) / sizeOf(typical),
    limits: { lower: held(master.columnLower), upper: held(master.columnUpper) },
  };
}

/** Flags the boundaries that a row of the master holds above something else, as a store's least level is. At rest they would hold that down. */
function findPushed({ master }: Search): Uint8Array {
  const { matrix, rowLower, rowUpper } = master.rows;
  const isPushed = new Uint8Array(master.size);
  for (let row = 0; row < rowLower.length; row++) {
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++)
      if (Number.isFinite((matrix.values[entry] > 0 ? rowLower : rowUpper)[row]))
        isPushed[matrix.indices[entry]] = 1;
  }
  return isPushed;
}
