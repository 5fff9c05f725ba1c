import { formatCount } from '../../../formats/counts';
import type { BlockAnswer } from '../../blocks/block-evaluator';
import type { RelaxedMaster, Sample } from '../../master/relaxed-master';
import { boundMaster } from '../bound-master';
import { precisionAt } from '../continuous-master';
import type { Search } from '../search';
import { Descent } from './descent';
import { findDrawnStart } from './drawn-start';
import { MoveLimits } from './move-limits';

/** Each sample has this many times the blocks of the one before, and the first has at least this many. */
const SAMPLE_GROWTH = 6;
const SMALLEST_SAMPLE = 2;
/** A sample is solved until less than this share of its cost is left to gain, or for this many steps. */
const SAMPLE_GAP = 3e-4;
const MOST_STEPS_OF_A_SAMPLE = 300;
/** If the first sample needs more, an LP gives it a better start. */
const MOST_STEPS_FROM_NOWHERE = 20;
/** In the first box, a variable may move by this share of itself and of the average one. A drawn start is nearer its goal. */
const BOX_SHARE = 0.15;
const BOX_SHARE_WHEN_DRAWN = 0.06;
/** The box widens when it holds less than this share of the run's tolerance, since the bound needs cuts from further out. */
const FLAT_SHARE_OF_TOLERANCE = 0.7;
const WIDENING = 2;

interface Start {
  readonly point: Float64Array;
  readonly boxShare: number;
}

/** With the answers of all blocks there. */
export interface SampledStart extends Start {
  readonly answers: readonly BlockAnswer[];
}

/**
 * For a continuous master over many scenarios. Early points are far off and cost the most pivots, so they are
 * spent on a few scenarios, and then on more. Each sample's optimum is the centre of the next one's trust region. This comes
 * before the whole master is bounded, which the first cuts of all blocks then do with no round of their own. The plan of an
 * earlier run takes the place of the samples.
 */
export async function startFromSamples(
  search: Search,
  resumed?: Float64Array,
): Promise<SampledStart | undefined> {
  const { progress, allBlocks, master } = search;
  const samples = samplesOf(search);
  if (samples.length === 0) return undefined;
  const start = resumed
    ? { point: resumed, boxShare: BOX_SHARE_WHEN_DRAWN }
    : await solveSamples(search, samples);
  if (start === undefined || master.findBrokenRow(start.point) !== undefined) return undefined;
  progress.beginIteration();
  const { answers } = await search.evaluateBlocks(start.point, allBlocks);
  // At once, since a limit may come before the next step.
  if (answers.every(({ status }) => status === 'optimal'))
    await search.offerOrMend(start.point, answers);
  return { ...start, answers };
}

/** The last descent is over all scenarios. It leaves its cuts, bound and best solution to the run. */
export async function descendOverScenarios(
  search: Search,
  relaxed: RelaxedMaster,
  start: SampledStart,
): Promise<void> {
  const { progress, allBlocks } = search;
  const descent = newDescent(search, { blocks: allBlocks, costShare: 1 });
  try {
    for (let isFirst = true, canGoOn = true; canGoOn && !progress.isClosed; isFirst = false) {
      progress.beginIteration();
      const { centre } = descent;
      if (isFirst) await descent.startAt(start.point, start.answers);
      else canGoOn = await descent.step(descent.wasAsPredicted);
      descent.box ??= boxAround(start);
      if (!isFirst && descent.centre && descent.centre !== centre)
        await search.offerOrMend(descent.centre.point, descent.centre.answers);
      raiseBound(search, relaxed);
      const isFlat = descent.gain <= FLAT_SHARE_OF_TOLERANCE * progress.tolerance;
      if (isFlat || descent.wasAsPredicted) descent.box.widen(WIDENING);
      progress.endIteration('root');
      canGoOn &&= !descent.hasBlockFailed;
    }
  } finally {
    descent.dispose();
  }
}

async function solveSamples(
  search: Search,
  samples: readonly Sample[],
): Promise<Start | undefined> {
  for (const sample of samples) if (!(await boundMaster(search, sample))) return undefined;
  search.progress.notice(
    `Starting from a few of the ${formatCount(search.plan.summary.blocks)} scenarios. The bounds come when all are asked.`,
  );
  const first = await solveSample(search, samples[0], undefined, MOST_STEPS_FROM_NOWHERE);
  const drawn = first.hasEnded ? undefined : findDrawnStart(search);
  const boxShare = drawn ? BOX_SHARE_WHEN_DRAWN : BOX_SHARE;
  let point = drawn ?? first.point;
  for (const sample of samples.slice(first.hasEnded ? 1 : 0)) {
    const start = point && { point, boxShare };
    point = (await solveSample(search, sample, start, MOST_STEPS_OF_A_SAMPLE)).point ?? point;
  }
  return point && { point, boxShare };
}

async function solveSample(
  search: Search,
  sample: Sample,
  start: Start | undefined,
  mostSteps: number,
): Promise<{ point: Float64Array | undefined; hasEnded: boolean }> {
  const { progress } = search;
  const descent = newDescent(search, sample);
  try {
    let canGoOn = true;
    for (let steps = 0; canGoOn && steps < mostSteps; steps++) {
      progress.beginIteration();
      if (start && steps === 0) {
        await descent.startAt(start.point);
        descent.box = boxAround(start);
      } else canGoOn = await descent.step(descent.wasAsPredicted);
      progress.endIteration('sample');
      const { centre, gain } = descent;
      canGoOn &&= !descent.hasBlockFailed;
      if (centre === undefined) continue;
      descent.box ??= boxAround({ point: centre.point, boxShare: BOX_SHARE });
      if (descent.wasAsPredicted) descent.box.widen(WIDENING);
      else if (gain <= SAMPLE_GAP * Math.abs(centre.value)) canGoOn = false;
    }
    return { point: descent.centre?.point, hasEnded: !canGoOn };
  } finally {
    descent.dispose();
  }
}

function newDescent(search: Search, sample: Sample): Descent {
  const { columnLower: lower, columnUpper: upper } = search.master;
  return new Descent(search, { ...sample, limits: { lower, upper } });
}

/** Evenly spread blocks, the fewest first. */
function samplesOf({ allBlocks, probabilities }: Search): Sample[] {
  const samples: Sample[] = [];
  if (probabilities === undefined) return samples;
  const sumOver = (blocks: readonly number[]): number =>
    blocks.reduce((sum, block) => sum + probabilities[block], 0);
  for (
    let size = allBlocks.length / SAMPLE_GROWTH;
    size >= SMALLEST_SAMPLE;
    size /= SAMPLE_GROWTH
  ) {
    const count = Math.round(size);
    const blocks = Array.from({ length: count }, (_, index) =>
      Math.floor(((index + 0.5) * allBlocks.length) / count),
    );
    const costShare = sumOver(blocks) / sumOver(allBlocks);
    if (costShare > 0) samples.unshift({ blocks, costShare });
  }
  return samples;
}

function boxAround({ point, boxShare }: Start): MoveLimits {
  const average = point.reduce((sum, value) => sum + Math.abs(value), 0) / point.length;
  return new MoveLimits(point.map((value) => boxShare * (Math.abs(value) + average) || Infinity));
}

function raiseBound({ progress }: Search, relaxed: RelaxedMaster): void {
  const precision = (objective: number): number => precisionAt(objective, progress);
  progress.raiseBound(relaxed.solve({ cutoff: Infinity, precision })?.bound ?? -Infinity);
}
