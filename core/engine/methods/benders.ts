import type { Decomposition } from '../../decomposition/decompose';
import type { Model } from '../../model/model';
import type { Verdict } from '../ending';
import type { Progress } from '../progress';
import type { Engine } from '../solve-model';
import { solveAuto } from './auto';
import { boundMaster } from './bound-master';
import { CLASSIC, FIRST_FEASIBLE, resolveMaster } from './resolve-master';
import { Search } from './search';

/** Runs the chosen Benders method on a minimisation. */
export async function solveByBenders(
  problem: Model,
  decomposition: Decomposition,
  engine: Engine,
  progress: Progress,
): Promise<Verdict> {
  const search = new Search(problem, decomposition, engine.highs, engine.openBlocks, progress);
  try {
    if (!(await boundMaster(search))) return 'unbounded-if-feasible';
    switch (progress.options.method) {
      case 'classic':
        return await resolveMaster(search, CLASSIC);
      case 'first-feasible':
        return await resolveMaster(search, FIRST_FEASIBLE);
      default:
        return await solveAuto(search);
    }
  } finally {
    await search.dispose();
  }
}
