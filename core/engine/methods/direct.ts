import { decompose } from '../../decomposition/decompose';
import { MASTER } from '../../model/parts';
import { RelaxedMaster } from '../master/relaxed-master';
import type { PreparedPlan } from '../plan/prepare-plan';
import type { Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import { Search } from '../search/search';
import { TreeSearch } from '../search/tree-search';
import { confirmVerdict } from './confirm';
import { hasDescent, solveWholeLp } from './direct-lp';
import { HighsSearch } from './direct-search';
import type { Engine } from './engine';

/** The whole model at once: an LP with its bound checked, or else HiGHS's integer search. */
export async function solveDirectly(
  plan: PreparedPlan,
  engine: Engine,
  progress: Progress,
): Promise<Verdict> {
  const { problem } = plan;
  const { highs } = engine;
  progress.throwIfInterrupted();
  if (problem.cost.length === 0) {
    progress.offerSolution(problem.cost);
    progress.raiseBound(progress.best);
    return 'optimal';
  }
  if (!problem.isInteger.includes(1)) return solveWholeLp(problem, highs, progress);

  // With integers, HiGHS can call an unbounded model optimal.
  if (hasDescent(problem, highs)) return 'unbounded-if-feasible';
  const verdict = new HighsSearch(problem, highs, progress).run();
  return confirmVerdict(verdict, progress, (shouldPause) =>
    searchWholeModel(plan, engine, progress, shouldPause),
  );
}

/** Our own tree, on a master that holds the whole model. */
async function searchWholeModel(
  plan: PreparedPlan,
  { highs, openBlocks }: Engine,
  progress: Progress,
  shouldPause: () => boolean,
): Promise<Verdict | undefined> {
  const decomposition = decompose(plan.model, new Int32Array(plan.model.cost.length).fill(MASTER));
  const search = new Search({ ...plan, decomposition }, highs, openBlocks, progress);
  if (progress.best < Infinity)
    search.master.fitObjectiveScaleTo(Math.abs(progress.best - plan.problem.objectiveConstant));
  const relaxed = new RelaxedMaster(highs, search.master, search.pool);
  try {
    return await new TreeSearch(search, relaxed).run(shouldPause);
  } finally {
    relaxed.dispose();
    await search.dispose();
  }
}
