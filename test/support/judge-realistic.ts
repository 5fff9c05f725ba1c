import { UNDECLARED } from '../../core/decomposition/decompose';
import { MASTER } from '../../core/model/parts';
import type { Method } from '../../core/run/options';
import { solveExactly } from './exact-solver';
import { faultsOfRun, faultsOfUnfinishedRun } from './judge-run';
import { planModel, solveHere } from './solve-here';
import { realisticModel } from './realistic-models';

/** Solves a drawn model with each method, and judges the runs by its exact optimum. */
export async function judgeRealisticModel(seed: number, methods: readonly Method[]) {
  const { family, draft, master } = realisticModel(seed);
  const reference = solveExactly(draft);
  const model = draft.toModel();
  const assignment = Int32Array.from(model.cost.keys(), (column) =>
    master.includes(column) ? MASTER : UNDECLARED,
  );
  const gap = seed % 7 === 0 ? 0 : 1e-4;
  const cuts = seed % 11 === 0 ? 'aggregated' : 'per-block';
  const runs = [];
  for (const method of methods) {
    const run = await solveHere(planModel(model, assignment), { method, gap, cuts, timeLimit: 60 });
    const hasFailed = run.status === 'failed' || run.status === 'time-limit';
    // With a unit of 0, only the optimum's own size and the absolute gap give any slack.
    const faults = hasFailed
      ? faultsOfUnfinishedRun(model, run, reference, 0)
      : faultsOfRun(model, run, reference, gap, 0);
    runs.push({ method, run, hasFailed, faults });
  }
  return { family, reference, runs };
}
