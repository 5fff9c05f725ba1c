import { decompose } from '../../decomposition/decompose';
import type { Switch } from '../../model/constructs';
import { MASTER } from '../../model/parts';
import { ENDLESS_SEARCH } from '../lp/integer-search';
import { RelaxedMaster } from '../master/relaxed-master';
import type { PreparedPlan } from '../plan/prepare-plan';
import { Ending, type Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import { Search } from '../search/search';
import { TreeSearch } from '../search/tree-search';
import { confirmVerdict } from './confirm';
import { findDescent, solveWholeLp } from './direct-lp';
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
  progress.announce('direct');
  if (problem.cost.length === 0) {
    progress.offerSolution(problem.cost);
    progress.raiseBound(progress.best);
    return 'optimal';
  }
  if (!problem.isInteger.includes(1)) return solveWholeLp(problem, highs, progress);

  if (problem.switches) return branchOnSwitches(plan, engine, progress);

  // With integers, HiGHS can call an unbounded model optimal.
  if (findDescent(problem, highs)) return 'unbounded-if-feasible';
  const verdict = new HighsSearch(problem, highs, progress).run();
  return confirmVerdict(verdict, progress, (shouldPause) =>
    searchWholeModel(plan, engine, progress, shouldPause),
  );
}

/** HiGHS knows no switches, so our own tree does all the work. It needs a bound on the model without them. */
async function branchOnSwitches(
  plan: PreparedPlan,
  engine: Engine,
  progress: Progress,
): Promise<Verdict> {
  const { problem } = plan;
  const switches = problem.switches as readonly Switch[];
  const direction = findDescent(problem, engine.highs);
  if (direction) {
    // A direction that every switch allows is one of the model itself.
    const [columnLower, columnUpper] = [problem.columnLower.slice(), problem.columnUpper.slice()];
    for (const { column, way } of switches) (way > 0 ? columnUpper : columnLower)[column] = 0;
    if (findDescent({ ...problem, columnLower, columnUpper }, engine.highs))
      return 'unbounded-if-feasible';
    const { lack } = switches.find(({ column, way }) => way * direction[column] > 0) ?? switches[0];
    throw new Ending(
      'failed',
      `Without its sets, indicators and semi-continuous variables the objective has no limit, so branching on them cannot start. ${lack}`,
    );
  }
  progress.notice(
    `Some constructs lack a bound, and no big-M is guessed. So the whole model is searched by branching on them, which may take long. ${switches[0].lack}`,
  );
  const verdict = await searchWholeModel(plan, engine, progress, () => false);
  if (verdict === undefined) throw new Ending('failed', ENDLESS_SEARCH);
  return verdict;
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
