import { formatCount } from '../../formats/counts';
import type { Model } from '../../model/model';
import { findImpossible } from '../../prepare/impossible';
import { withoutObjective } from '../../prepare/minimization';
import type { DecompositionEvent, Status } from '../../run/events';
import type { Method, SolveOptions } from '../../run/options';
import type { Outcome } from '../../run/summary';
import type { Plan } from '../plan/plan';
import { type PreparedPlan, preparePlan } from '../plan/prepare-plan';
import { describeCrash } from '../progress/crash';
import { CONTRADICTION, Ending } from '../progress/ending';
import { Progress } from '../progress/progress';
import { describeRisks, describeSwallowedGap } from '../progress/risk-notices';
import type { RunHost } from '../progress/run-host';
import { solveByBenders } from './benders';
import { solveDirectly } from './direct';
import type { Engine } from './engine';
import { solveWithIntegerBlocks } from './integer-blocks';

/** Solves on the calling thread. Bounds and solutions go to the host as they are found. */
export async function solveModel(
  planned: Plan,
  options: SolveOptions,
  engine: Engine,
  host: RunHost,
): Promise<Outcome> {
  host.announce?.('preparing');
  const plan = preparePlan(planned);
  const progress = new Progress(plan, options, host);
  const outcome = await findStatus(plan, engine, progress, host)
    .then(
      (status): Outcome => ({ status, reason: null }),
      (error: unknown) => outcomeOfError(error, progress),
    )
    .then((own) => unlessContradicted(own, progress))
    .catch((error: unknown) => outcomeOfError(error, progress));
  progress.reportBounds();
  const unconfirmed = progress.highsWord.isUnconfirmed;
  const finishedBy = progress.isDirect ? 'direct' : 'benders';
  if (outcome.status === 'optimal') {
    const caveats = [outcome.reason, caveatOnConstant(plan, progress)].filter(Boolean);
    const approximate = !areValuesExact(plan, progress);
    return { ...outcome, unconfirmed, approximate, finishedBy, reason: caveats.join(' ') || null };
  }
  if (outcome.status !== 'infeasible' && outcome.status !== 'unbounded') return outcome;
  return {
    ...outcome,
    unconfirmed,
    finishedBy,
    proof: progress.restsOnHighs ? 'highs' : 'checked',
  };
}

function outcomeOfError(error: unknown, progress: Progress): Outcome {
  const isInDoubt = error instanceof Ending && error.taintsRun;
  if (progress.isFinishing && !isInDoubt) return { status: 'optimal', reason: null };
  return error instanceof Ending
    ? { status: error.status, reason: error.reason, isRecoverable: !error.taintsRun }
    : { status: 'failed', reason: describeCrash(error) };
}

/** Whichever way a method has come to its verdict, the model as it is written has the last word. */
function unlessContradicted(outcome: Outcome, progress: Progress): Outcome {
  const { status } = outcome;
  if (status !== 'optimal' && status !== 'infeasible') return outcome;
  const hasSolution = status === 'infeasible' && progress.best < Infinity;
  return hasSolution || progress.refuteByWitness()
    ? { status: 'failed', reason: CONTRADICTION }
    : outcome;
}

async function findStatus(
  plan: PreparedPlan,
  engine: Engine,
  progress: Progress,
  host: RunHost,
): Promise<Status> {
  const { method } = progress.options;
  if (method !== 'direct' && plan.movedIntegers)
    progress.notice(
      `The method "${method}" takes no integers in blocks, so the master gets ${formatCount(plan.movedIntegers)} more. "auto" and "tree" leave them there.`,
    );
  if (method !== 'direct' && progress.isDirect && !plan.model.switches)
    explainNoSplit(plan, progress);
  host.emit(describe(plan, progress.isDirect ? 'direct' : method));
  for (const notice of describeRisks(plan)) progress.notice(notice);
  throwIfPlainlyInfeasible(plan.problem);

  const solveSplit = plan.summary.blockIntegers ? solveWithIntegerBlocks : solveByBenders;
  const solve = progress.isDirect ? solveDirectly : solveSplit;
  const verdict = await solve(plan, engine, progress);
  if (verdict !== 'unbounded-if-feasible') return verdict;

  progress.notice(
    'The objective has no limit unless the model is infeasible. Looking for any solution, to tell which.',
  );
  progress.seekFeasibilityOnly();
  if (progress.isClosed) return 'unbounded';
  const feasibility = await solve(
    { ...plan, problem: withoutObjective(plan.problem), start: undefined },
    { ...engine, openPartner: undefined, remember: undefined },
    progress,
  );
  return feasibility === 'optimal' ? 'unbounded' : 'infeasible';
}

/** Whether the continuous variables are optimal for the integers. Blocks are solved exactly, so they are if the master has none. */
function areValuesExact(
  { problem, decomposition, summary }: PreparedPlan,
  progress: Progress,
): boolean {
  if (progress.isExact || !problem.isInteger.includes(0)) return true;
  const isOfBlocks = !progress.isDirect && !progress.isBestShared && !summary.blockIntegers;
  return isOfBlocks && decomposition.master.columns.every((column) => problem.isInteger[column]);
}

function caveatOnConstant({ model }: Plan, progress: Progress): string | undefined {
  const objective = model.sense === 'maximize' ? -progress.best : progress.best;
  return describeSwallowedGap(objective, model.objectiveConstant, progress.tolerance, progress.gap);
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
    budgets: count(summary.budgets),
    ...(method !== 'direct' && summary.shape && { shape: summary.shape }),
    blocks: count(summary.blocks),
    ...(method !== 'direct' && summary.blockIntegers && { blockIntegers: summary.blockIntegers }),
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
