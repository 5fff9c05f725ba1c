import type { Model } from '../../model/model';
import { RelaxedMaster } from '../master/relaxed-master';
import type { Plan } from '../plan/plan';
import type { Verdict } from '../progress/ending';
import type { Progress } from '../progress/progress';
import { boundMaster } from '../search/bound-master';
import { solveContinuousMaster } from '../search/continuous-master';
import { CLASSIC, FIRST_FEASIBLE, resolveMaster } from '../search/master-loop';
import { runRootPhase } from '../search/root-phase';
import { Search } from '../search/search';
import { TreeSearch } from '../search/tree-search';
import { solveAuto } from './auto';
import type { Engine } from './engine';
import { solveByTree } from './tree';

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
