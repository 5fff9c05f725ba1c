import type { Suggestion } from '../decomposition/find/suggest';
import { countOf, describeScenarios, formatCount } from '../formats/counts';
import type { PartitionSummary } from '../project/describe-partition';
import type { Sample } from '../stochastic/scenarios';
import type {
  Activity,
  ActivityEvent,
  Conflict,
  LpSteps,
  Prices,
  Proof,
  SolveResult,
  Status,
} from './events';
import { formatGap, formatNumber } from './format-values';

export const STATUS_LABELS: Readonly<Record<Status, string>> = {
  optimal: 'Optimal',
  infeasible: 'Infeasible',
  unbounded: 'Unbounded',
  'time-limit': 'Time limit reached',
  'iteration-limit': 'Iteration limit reached',
  cancelled: 'Stopped',
  failed: 'Failed',
};

type Labelled = Pick<SolveResult, 'status' | 'sample'> &
  Partial<Pick<SolveResult, 'unconfirmed' | 'method' | 'finishedBy'>>;

export function labelOfResult(result: Labelled): string {
  const { status, sample, unconfirmed } = result;
  return [
    STATUS_LABELS[status],
    sample ? ' for a sample' : '',
    isWonByDirect(result) ? ' by the direct solve' : '',
    unconfirmed ? ' (unconfirmed)' : '',
  ].join('');
}

/** The run began as Benders, and HiGHS on the whole model finished it. */
export function isWonByDirect({
  method,
  finishedBy,
}: Pick<Labelled, 'method' | 'finishedBy'>): boolean {
  return finishedBy === 'direct' && method !== 'direct';
}

/** "52,000 simplex steps, 14 interior point steps" */
export function describeSteps({ simplex, ipm }: LpSteps): string {
  return [
    ...(simplex === undefined ? [] : [countOf(simplex, 'simplex step')]),
    ...(ipm === undefined ? [] : [countOf(ipm, 'interior point step')]),
  ].join(', ');
}

const ACTIVITY_LABELS: Readonly<Record<Activity, string>> = {
  reading: 'reading the model',
  partitioning: 'splitting the model',
  preparing: 'preparing the model',
  master: 'solving the master',
  blocks: 'solving the blocks',
  'block-integers': "solving the blocks' integers",
  direct: 'HiGHS is working on the whole model',
  proving: 'checking the bound of the solution',
  explaining: 'looking for the cause',
};

/** "solving the blocks, 3 of 11 done" */
export function describeActivity({ activity, done = 0, total }: ActivityEvent): string {
  const count = total ? `, ${formatCount(done)} of ${formatCount(total)} done` : '';
  return ACTIVITY_LABELS[activity] + count;
}

/** Whose word a bound is, or the status of a model with no optimum. */
export const PROOF_SENTENCES: Readonly<Record<Proof, string>> = {
  checked: 'checked by our own arithmetic',
  highs: "HiGHS's word: its integer search gives no proof that we can check",
};

export const BOUND_LABELS: Readonly<Record<Proof, string>> = {
  checked: 'Proven bound',
  highs: "HiGHS's bound",
};

export const SUGGESTION_LABELS = {
  'solve-directly': 'Solve directly',
  'suggest-decomposition': 'Suggest a decomposition',
  sample: 'Solve a sample',
} as const;

/** Names of codicons. */
export const STATUS_ICONS: Readonly<Record<Status, string>> = {
  optimal: 'pass',
  infeasible: 'circle-slash',
  unbounded: 'warning',
  'time-limit': 'watch',
  'iteration-limit': 'debug-pause',
  cancelled: 'debug-stop',
  failed: 'error',
};

export function describeSample({ size, seed }: Sample): string {
  return `a sample of ${countOf(size, 'scenario')} with seed ${seed}`;
}

/** "25 master variables · 100 blocks", or the shape that was found. */
export function describeSplit({
  isSplit,
  masterColumns,
  blocks,
  scenarios,
  stages,
  shape,
}: PartitionSummary): string {
  if (!isSplit) return 'Nothing to split';
  if (shape) return shape.counts;
  return `${stages ? countOf(stages, 'stage') : countOf(masterColumns, 'master variable')} · ${scenarios === undefined ? countOf(blocks, 'block') : describeScenarios(scenarios)}`;
}

export function describeMaster({
  masterColumns,
  masterRows,
  budgets = 0,
}: {
  masterColumns: number;
  masterRows: number;
  budgets?: number;
}): string {
  return `${countOf(masterColumns, 'variable')}${budgets > 0 ? ` and ${countOf(budgets, 'budget')}` : ''}, ${countOf(masterRows, 'row')}`;
}

export function describeSuggestion({
  masterColumns,
  blocks,
  sharedRows,
  largestShare,
}: Suggestion): string {
  const percent = formatNumber(100 * largestShare, 2);
  return `${countOf(masterColumns, 'master variable')} · ${countOf(blocks, 'block')}, the largest with ${percent}% of the other variables${sharedRows > 0 ? ` · ${countOf(sharedRows, 'row')} shared out` : ''}`;
}

export const NO_SUGGESTION =
  'No small set of variables and rows breaks this model into blocks. Its parts are tied to each other in too many places.';

export function describeConflict({ rows, bounds, minimal }: Conflict): string {
  const members = [
    rows.length > 0 ? [countOf(rows.length, 'row')] : [],
    bounds.length > 0 ? [countOf(bounds.length, 'bound')] : [],
  ].flat();
  const verdict = minimal
    ? 'Without any one of them the others can.'
    : 'This set is not proven minimal: fewer may already conflict.';
  return rows.length + bounds.length === 1
    ? 'One row cannot hold.'
    : `${members.join(' and ')} cannot all hold. ${verdict}`;
}

export function describeBound({ column, side, value }: Conflict['bounds'][number]): string {
  return `${column} ${side === 'lower' ? '>=' : '<='} ${formatNumber(value)}`;
}

export const RUNAWAY =
  'No row or bound stops these variables, and the objective improves as they go.';

export function describeRunaway(rate: number): string {
  return rate > 0 ? 'grows without end' : 'falls without end';
}

/** "optimal, 8298.49", for where there is little room. */
export function describeResult(result: Labelled & Pick<SolveResult, 'objective' | 'gap'>): string {
  const { status, objective, gap } = result;
  return [
    labelOfResult(result).toLowerCase(),
    ...(objective === null ? [] : [formatNumber(objective)]),
    ...(status === 'optimal' || gap === null ? [] : [`gap ${formatGap(gap)}`]),
  ].join(', ');
}

/** For a result that is `approximate`. `wasGapGiven` is false if the run tried to finish it. */
export function describeApproximation(hasPrices: boolean, wasGapGiven: boolean): string {
  const what = `Single values${hasPrices ? ' and prices' : ''} are approximate: only the objective is known to be within the gap.`;
  if (wasGapGiven) return `${what} For exact ones, give no gap and ask for the prices.`;
  return hasPrices ? what : `${what} Ask for the prices to have them finished.`;
}

export function describePrices({
  dualObjective,
  areComplementary,
  areIntegersFixed,
  isFirstStageOnly,
}: Omit<Prices, 'duals' | 'slacks' | 'reducedCosts'>): string {
  return [
    areIntegersFixed ? `${FIXED_INTEGERS} ` : '',
    isFirstStageOnly ? 'Of the first stage only: the scenarios are not written out. ' : '',
    `Checked: dual feasible${areComplementary ? ' and complementary to the values' : ''}, with the objective ${formatNumber(dualObjective)}.`,
  ].join('');
}

const FIXED_INTEGERS = 'Those of the LP with the integers fixed.';
