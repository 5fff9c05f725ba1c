import type { Model } from '../../model/model';
import { rangeOfSizes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';
import { withImpliedIntegerBounds } from '../../prepare/implied-bounds';
import { findImpossible } from '../../prepare/impossible';
import { asMinimization, withoutObjective } from '../../prepare/minimization';
import { withTightenedRows } from '../../prepare/tightening';
import type { DecompositionEvent, Status } from '../../run/events';
import type { Method, SolveOptions } from '../../run/options';
import type { Plan } from '../plan/plan';
import { describeCrash } from '../progress/crash';
import { Ending, type Verdict } from '../progress/ending';
import { Progress, type RunHost } from '../progress/progress';
import { solveByBenders } from './benders';
import { solveDirectly } from './direct';
import type { Engine } from './engine';

export interface Outcome {
  readonly status: Status;
  readonly reason: string | null;
}

/** Solves on the calling thread. Bounds and solutions go to the host as they are found. */
export async function solveModel(
  plan: Plan,
  options: SolveOptions,
  engine: Engine,
  host: RunHost,
): Promise<Outcome> {
  const progress = new Progress(plan, options, host);
  try {
    return {
      status: await findStatus(plan, engine, progress, host),
      reason: null,
    };
  } catch (error) {
    if (error instanceof Ending) return { status: error.status, reason: error.reason };
    return { status: 'failed', reason: describeCrash(error) };
  } finally {
    progress.reportBounds();
  }
}

async function findStatus(
  plan: Plan,
  engine: Engine,
  progress: Progress,
  host: RunHost,
): Promise<Status> {
  const { method } = progress.options;
  const isDecomposed = method !== 'direct' && plan.summary.isSplit;
  let problem = asMinimization(plan.model);
  if (method !== 'direct' && !isDecomposed) explainNoSplit(plan, progress);
  host.emit(describe(plan, isDecomposed ? method : 'direct'));
  if (rangeOfSizes(problem.matrix.values).smallest <= TOLERANCES.smallestCoefficientAtBest) {
    progress.notice(
      `HiGHS takes coefficients of ${TOLERANCES.smallestCoefficientAtBest} or less for zero, and this ` +
        'model has some. Solutions are checked with them, but rescale the model if they matter.',
    );
  }
  throwIfPlainlyInfeasible(problem);

  const solve = async (target: Model): Promise<Verdict> =>
    isDecomposed
      ? solveByBenders(target, plan, engine, progress)
      : solveDirectly(target, engine.highs, progress);
  // `direct` is the baseline, so it gets the model as it is.
  if (isDecomposed) {
    problem = withTightenedRows(withImpliedIntegerBounds(problem));
    throwIfPlainlyInfeasible(problem);
  }
  const verdict = await solve(problem);
  if (verdict !== 'unbounded-if-feasible') return verdict;

  progress.notice(
    'The objective has no limit unless the model is infeasible. Looking for any solution, to tell which.',
  );
  progress.seekFeasibilityOnly();
  if (progress.isClosed) return 'unbounded';
  return (await solve(withoutObjective(problem))) === 'optimal' ? 'unbounded' : 'infeasible';
}

function explainNoSplit({ summary, model }: Plan, progress: Progress): void {
  const canSplit = model.isInteger.includes(0);
  let cause = 'the model has no continuous variable to make a subproblem of';
  if (canSplit && summary.source === 'integers')
    cause = 'the model has no integer variable to put in the master';
  else if (canSplit)
    cause = `${summary.sourceTitle} leaves no ${summary.blocks === 0 ? 'subproblem' : 'master'}`;
  progress.notice(
    `There is nothing to split: ${cause}. It is solved directly.`,
    canSplit ? 'suggest-decomposition' : undefined,
  );
}

function describe({ summary }: Plan, method: Method): DecompositionEvent {
  const count = (value: number): number => (method === 'direct' ? 0 : value);
  return {
    type: 'decomposition',
    method,
    source: summary.source,
    sourceTitle: summary.sourceTitle,
    masterColumns: count(summary.masterColumns),
    masterRows: count(summary.masterRows),
    blocks: count(summary.blocks),
    largestBlockColumns: count(summary.largestBlockColumns),
    largestBlockRows: count(summary.largestBlockRows),
  };
}

function throwIfPlainlyInfeasible(problem: Model): void {
  const found = findImpossible(problem);
  if (found === undefined) return;
  if ('row' in found)
    throw new Ending(
      'infeasible',
      `Row "${problem.rowNames[found.row]}" cannot hold, whatever the variables are.`,
    );
  const value = problem.isInteger[found.column] ? 'whole value' : 'value';
  throw new Ending(
    'infeasible',
    `No ${value} is possible for "${problem.columnNames[found.column]}".`,
  );
}
