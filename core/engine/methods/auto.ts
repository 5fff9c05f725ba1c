import type { Verdict } from '../ending';
import { RelaxedMaster } from '../master/relaxed-master';
import { CLASSIC, resolveMaster } from './resolve-master';
import { runRootPhase } from './root-phase';
import type { Search } from './search';

/** The root phase, and then the integer master with cuts at several of its solutions. */
export async function solveAuto(search: Search): Promise<Verdict> {
  const relaxed = new RelaxedMaster(search.highs, search.master, search.pool);
  try {
    if (!(await runRootPhase(search, relaxed))) return 'infeasible';
  } finally {
    relaxed.dispose();
  }
  return resolveMaster(search, { ...CLASSIC, candidates: 3 });
}
