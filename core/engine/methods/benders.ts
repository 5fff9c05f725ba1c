import type { Model } from '../../model/model';
import type { Verdict } from '../ending';
import { RelaxedMaster } from '../master/relaxed-master';
import type { Plan } from '../plan';
import type { Progress } from '../progress';
import type { Engine } from '../solve-model';
import { solveAuto } from './auto';
import { boundMaster } from './bound-master';
import { solveContinuousMaster } from './continuous-master';
import { CLASSIC, FIRST_FEASIBLE, resolveMaster, ROUGH } from './resolve-master';
import { runRootPhase } from './root-phase';
import { Search } from './search';
import { TreeSearch } from './tree-search';

/** Runs the chosen Benders method on a minimisation. */
export async function solveByBenders(
  problem: Model,
  plan: Plan,
  engine: Engine,
  progress: Progress,
): Promise<Verdict> {
  const search = new Search(problem, plan, engine.highs, engine.openBlocks, progress);
  try {
    if (!(await boundMaster(search))) return 'unbounded-if-feasible';
    switch (progress.options.method) {
      case 'classic':
        return await resolveMaster(search, CLASSIC);
      case 'first-feasible':
        return await resolveMaster(search, FIRST_FEASIBLE);
      default:
        return await solveFromRoot(search);
    }
  } finally {
    await search.dispose();
  }
}

async function solveFromRoot(search: Search): Promise<Verdict> {
  const relaxed = new RelaxedMaster(search.highs, search.master, search.pool);
  try {
    // The classic loop has strict tolerances to fall back on.
    if (!search.master.isInteger.includes(1))
      return (
        (await solveContinuousMaster(search, relaxed)) ?? (await resolveMaster(search, CLASSIC))
      );
    if (!(await runRootPhase(search, relaxed))) return 'infeasible';
    if (search.progress.isClosed) return 'optimal';
    const tree = new TreeSearch(search, relaxed);
    return await (search.progress.options.method === 'tree'
      ? solveByTree(search, tree)
      : solveAuto(search, tree));
  } finally {
    relaxed.dispose();
  }
}

async function solveByTree(search: Search, tree: TreeSearch): Promise<Verdict> {
  const verdict = await tree.run(() => false);
  if (verdict !== undefined) return verdict;
  search.progress.notice(
    'The tree may have no end, because some integers have no bounds. HiGHS takes over the master.',
  );
  return resolveMaster(search, ROUGH);
}
