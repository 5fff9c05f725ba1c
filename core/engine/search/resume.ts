import { countOf, formatCount } from '../../formats/counts';
import { pick } from '../../model/sparse-matrix';
import { tidyValues } from '../../model/tidy-values';
import { withBudgetValues } from '../../prepare/budgets';
import { scaledValues } from '../../prepare/scaling';
import { nearestPoint } from '../master/nearest-point';
import type { SharedCut } from '../master/cut-pool';
import type { BlockMemory, Memory, PlacedStart } from '../plan/start';
import { columnBehindBudget, pointOfRest } from './chained/rest';
import { SlackPrices } from './chained/slack-prices';
import type { Search } from './search';

/** Changed blocks are asked again at the earlier points, for as much work as this many rounds of all blocks. */
const ROUNDS_FOR_DERIVING = 3;
/** With more of them, the search itself chooses better points. */
const LARGEST_DERIVED_SHARE = 0.25;

/** Takes over what still holds of an earlier run. Gives the master's part of its plan, moved to where it keeps the master's rows. */
export async function resume(search: Search): Promise<Float64Array | undefined> {
  const { plan, master, progress, highs } = search;
  const { start } = plan;
  if (start === undefined || search.allBlocks.length === 0) return undefined;
  const { method } = progress.options;
  // The paper's methods make all their own cuts.
  if (start.memory && (method === 'auto' || method === 'tree'))
    await takeOver(search, start.memory);
  const latest = start.memory?.points.at(-1);
  const point = pointOf(search, start) ?? (latest?.length === master.size ? latest : undefined);
  return point && nearestPoint(master, tidyValues(point, master), highs);
}

/** For a search that does not start from the point itself: its cuts, and its solution. */
export async function evaluateStart(search: Search, point: Float64Array): Promise<void> {
  const { progress, master } = search;
  const whole = tidyValues(point, master);
  if (progress.isAtIterationLimit || master.findBrokenRow(whole) !== undefined) return;
  progress.throwIfInterrupted();
  await search.evaluateCandidate(whole, false, true);
  progress.endIteration('root');
}

function pointOf(search: Search, { values, isWhole }: PlacedStart): Float64Array | undefined {
  if (values === undefined) return undefined;
  const { model, scale, decomposition } = search.plan;
  const point = pick(
    scaledValues(withBudgetValues(model, values), scale),
    decomposition.master.columns,
  );
  if (isWhole) return point;
  const rest = pointOfRest(search);
  return point.map((value, at) =>
    columnBehindBudget(search, at) === undefined ? value : rest[at],
  );
}

async function takeOver(search: Search, memory: Memory): Promise<void> {
  const { progress, allBlocks, master } = search;
  const earlier = matchBlocks(search, memory);
  const total = memory.blocks.reduce((sum, { cuts }) => sum + cuts.length, 0);
  const isAligned = memory.blocks.length === allBlocks.length;
  search.startBlocksFrom(
    allBlocks.map(
      (block) => (earlier[block] ?? (isAligned ? memory.blocks[block] : undefined))?.basis,
    ),
  );
  if (total === 0) return;
  if (progress.wantsDuals)
    return progress.notice(
      'The earlier cuts are dropped, since prices need the duals behind each.',
    );

  const kept = earlier.flatMap((own, block) =>
    own ? movedCuts(own, block, search.blocks.links[block]) : [],
  );
  search.addKeptCuts(kept, memory.points.at(-1) as Float64Array);
  const changed = allBlocks.filter((block) => earlier[block] === undefined);
  const isWorthDeriving =
    changed.length > 0 && changed.length <= LARGEST_DERIVED_SHARE * allBlocks.length;
  const points = isWorthDeriving
    ? memory.points.slice(-Math.ceil((ROUNDS_FOR_DERIVING * allBlocks.length) / changed.length))
    : [];
  const prices = master.isElastic.includes(1) ? new SlackPrices(search).values : undefined;
  let derived = 0;
  for (const point of points.filter(({ length }) => length === master.size))
    derived += (await search.evaluateBlocks(point, changed, prices)).newCuts;
  progress.notice(describe(kept.length, total, changed.length, allBlocks.length, derived));
}

/** For each block, an earlier one with the same numbers. */
function matchBlocks({ blocks, allBlocks }: Search, memory: Memory): (BlockMemory | undefined)[] {
  const byFingerprint = new Map<string, BlockMemory[]>();
  for (const block of memory.blocks.toReversed()) {
    if (!byFingerprint.has(block.fingerprint)) byFingerprint.set(block.fingerprint, []);
    byFingerprint.get(block.fingerprint)?.push(block);
  }
  const fingerprints = blocks.fingerprints();
  return allBlocks.map((block) => byFingerprint.get(fingerprints[block])?.pop());
}

/** The master's variables may have other positions now. */
function movedCuts(earlier: BlockMemory, block: number, links: Int32Array): SharedCut[] {
  const positions = new Map(Array.from(earlier.links, (position, at) => [position, links[at]]));
  return earlier.cuts.map((cut) => ({
    ...cut,
    block,
    slope: {
      ...cut.slope,
      indices: cut.slope.indices.map((position) => positions.get(position) as number),
    },
  }));
}

function describe(
  kept: number,
  total: number,
  changed: number,
  blocks: number,
  derived: number,
): string {
  if (changed === 0) return `No block has changed, so ${countOf(kept, 'cut is', 'cuts are')} kept.`;
  if (kept === 0 && derived === 0)
    return `The blocks have changed, so their ${countOf(total, 'cut is', 'cuts are')} dropped.`;
  return (
    `${formatCount(changed)} of ${countOf(blocks, 'block')} ${changed === 1 ? 'has' : 'have'} changed. ` +
    `Cuts: ${formatCount(kept)} kept, ${formatCount(total - kept)} dropped, ${formatCount(derived)} derived again.`
  );
}
