import { isSplit, withIntegersInMaster } from '../../decomposition/decompose';
import { countOf } from '../../formats/counts';
import { formatGap } from '../../run/format-values';
import type { PreparedPlan } from '../plan/prepare-plan';
import { Ending, type Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import { Stall } from '../progress/stall';
import { solveByBenders } from './benders';
import { solveDirectly } from './direct';
import type { Engine } from './engine';

const GAP_IS_LEFT =
  "The cuts of the scenarios' integers cannot close the gap that is left, and only scenarios that are written out can be branched on. " +
  'Any solution and bound stand. Allow that gap, or solve a smaller sample.';

/** Benders with integers in its blocks. Where their cuts leave a gap, it starts again with them in the master, to branch on. */
export async function solveWithIntegerBlocks(
  plan: PreparedPlan,
  { highs, openBlocks, remember }: Engine,
  progress: Progress,
): Promise<Verdict> {
  // A second tree could not tell whose word its cuts are, or follow the integers to the master.
  const engine = { highs, openBlocks };
  try {
    const verdict = await solveByBenders(plan, { ...engine, remember }, progress);
    if (verdict === 'infeasible' && progress.leansOnHighs) progress.hearFromHighs(Infinity);
    return verdict;
  } catch (error) {
    if (!(error instanceof Stall)) throw error;
    if (plan.groups) throw new Ending('failed', GAP_IS_LEFT);
  } finally {
    progress.leansOnHighs = false;
  }

  const decomposition = withIntegersInMaster(plan);
  progress.isDirect = !isSplit(decomposition);
  const left =
    progress.best < Infinity ? `a gap of ${formatGap(progress.relativeGap)}` : 'no solution';
  const next = progress.isDirect
    ? 'Nothing is left to split without them, so the model is solved directly'
    : 'They go to the master, to be branched on';
  progress.notice(
    `With ${countOf(plan.summary.blockIntegers ?? 0, 'integer')} in the blocks, the cuts leave ${left}. ${next}, which may take long.`,
  );
  const solve = progress.isDirect ? solveDirectly : solveByBenders;
  const summary = {
    ...plan.summary,
    blocks: decomposition.blocks.length,
    blockIntegers: undefined,
  };
  return solve({ ...plan, decomposition, summary, start: undefined }, engine, progress);
}
