import type { Method } from '../../run/options';
import { RelaxedMaster } from '../master/relaxed-master';
import type { PreparedPlan } from '../plan/prepare-plan';
import { Ending, type Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import { boundMaster } from '../search/bound-master';
import { searchChainedMaster } from '../search/chained/chained-master';
import { solveContinuousMaster } from '../search/continuous-master';
import { solveByCuttingPlanes } from '../search/cutting-planes';
import { descendOverScenarios, startFromSamples } from '../search/descent/scenario-descent';
import { finishLp } from '../search/finish-lp';
import { Keeper } from '../search/keeper';
import { CLASSIC, FIRST_FEASIBLE, type MasterPolicy, resolveMaster } from '../search/master-loop';
import { evaluateStart, resume } from '../search/resume';
import { Search } from '../search/search';
import { solveAuto } from './auto';
import { confirmVerdict } from './confirm';
import type { Engine } from './engine';
import { branchWhileItPays, OwnTree, solveByTree } from './tree';

const POLICIES: Partial<Record<Method, MasterPolicy>> = {
  classic: CLASSIC,
  'first-feasible': FIRST_FEASIBLE,
};

/** Runs the chosen Benders method on a prepared model. */
export async function solveByBenders(
  plan: PreparedPlan,
  engine: Engine,
  progress: Progress,
): Promise<Verdict> {
  const search = new Search(plan, engine.highs, engine.openBlocks, progress);
  progress.announce('master');
  if (engine.remember) search.keeper = new Keeper();
  let relaxed: RelaxedMaster | undefined;
  try {
    const resumed = await resume(search);
    const mayDescend = !POLICIES[progress.options.method] && !hasIntegers(search);
    const start = mayDescend ? await startFromSamples(search, resumed) : undefined;
    if (!(await boundMaster(search))) return 'unbounded-if-feasible';
    relaxed = new RelaxedMaster(engine.highs, search.master, search.pool);
    if (start) await descendOverScenarios(search, relaxed, start);
    const isChained = search.master.isElastic.includes(1);
    if (isChained) await searchChainedMaster(search, resumed);
    else if (resumed && !start) await evaluateStart(search, resumed);
    const verdict = await runMethod(search, relaxed, engine);
    if (verdict === 'optimal' && !hasIntegers(search))
      await finishLp(search, relaxed, !POLICIES[progress.options.method]);
    return verdict;
  } catch (error) {
    // Cuts that are in doubt must not reach a later run.
    if (!(error instanceof Ending) || error.taintsRun) search.keeper = undefined;
    throw error;
  } finally {
    if (search.keeper) engine.remember?.(search.keeper.memoryOf(search.blocks));
    relaxed?.dispose();
    await search.dispose();
  }
}

function hasIntegers({ master, integerBlocks }: Search): boolean {
  return master.isInteger.includes(1) || integerBlocks !== undefined;
}

async function runMethod(
  search: Search,
  relaxed: RelaxedMaster,
  { openPartner }: Engine,
): Promise<Verdict> {
  const { progress } = search;
  const { method } = progress.options;
  const policy = POLICIES[method];
  const isChained = search.master.isElastic.includes(1);
  if (progress.isClosed) return 'optimal';
  if (!hasIntegers(search)) {
    const stabilised = policy ? undefined : await solveContinuousMaster(search, relaxed);
    return stabilised ?? solveByCuttingPlanes(search, relaxed);
  }
  const own = new OwnTree(search, relaxed, !isChained, isChained ? undefined : openPartner);
  if (policy)
    return confirmVerdict(await resolveMaster(search, policy, relaxed), progress, own.run);
  const tree = await own.start();
  if (typeof tree === 'string') return tree;
  if (search.integerBlocks && search.integerBlocks.linking !== 'binary')
    return branchWhileItPays(search, tree);
  const verdict = await (method === 'tree' ? solveByTree(search, tree) : solveAuto(search, tree));
  return confirmVerdict(verdict, progress, own.run);
}
