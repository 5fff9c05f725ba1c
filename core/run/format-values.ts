import type { Suggestion } from '../decomposition/suggest/suggest';
import { TOLERANCES } from '../model/tolerances';
import type { PartitionSummary } from '../project/describe-partition';
import type { Sample } from '../stochastic/scenarios';
import type { Conflict, SolveResult, Status } from './events';

export const UNKNOWN = '-';

export const STATUS_LABELS: Readonly<Record<Status, string>> = {
  optimal: 'Optimal',
  infeasible: 'Infeasible',
  unbounded: 'Unbounded',
  'time-limit': 'Time limit reached',
  'iteration-limit': 'Iteration limit reached',
  cancelled: 'Stopped',
  failed: 'Failed',
};

export function labelOfResult({ status, sample }: Pick<SolveResult, 'status' | 'sample'>): string {
  return STATUS_LABELS[status] + (sample ? ' for a sample' : '');
}

export const SUGGESTION_LABELS = {
  'solve-directly': 'Solve directly',
  'suggest-decomposition': 'Suggest a decomposition',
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

/** At most `digits` significant digits, with no trailing zeros. */
export function formatNumber(value: number | null, digits = 10): string {
  if (value === null) return UNKNOWN;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size >= 1e12 || size < 1e-4) ? rounded.toExponential() : String(rounded);
}

/** A variable's value or a row's slack, without the solver's rounding noise around 0. */
export function denoised(value: number): number {
  return Math.abs(value) < TOLERANCES.shownAsZero ? 0 : value;
}

/** For a column of a table: the same number of decimals while the size stays the same. */
export function formatAligned(value: number | null): string {
  if (value === null) return UNKNOWN;
  const size = Math.abs(value);
  if (size !== 0 && (size >= 1e11 || size < 1e-2)) return value.toExponential(6);
  return value.toFixed(size >= 1e8 ? 0 : size >= 1e6 ? 2 : size >= 100 ? 4 : 6);
}

/** As a percentage. A gap that is not zero never shows as zero. */
export function formatGap(gap: number | null): string {
  if (gap === null) return UNKNOWN;
  const percent = 100 * gap;
  if (percent === 0) return '0%';
  if (percent < 1e-4) return '<0.0001%';
  if (percent >= 1e4) return '>9999%';
  return `${percent.toFixed(percent < 0.1 ? 4 : percent < 100 ? 2 : 0)}%`;
}

export function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(seconds < 100 ? 2 : 0)}s`;
}

export function formatCount(count: number): string {
  // `toLocaleString` would do, but its first call takes longer than solving a small model.
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

/** "1 block", "2,000 blocks". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

export function describeSample({ size, seed }: Sample): string {
  return `a sample of ${countOf(size, 'scenario')} with seed ${seed}`;
}

/** Null stands for more than a double holds. */
export function describeScenarios(count: number | null): string {
  if (count === null) return 'more than 1e308 scenarios';
  return count < 1e15
    ? countOf(count, 'scenario')
    : `about ${count.toExponential(1).replace('+', '')} scenarios`;
}

/** "25 master variables · 100 blocks". */
export function describeSplit({
  isSplit,
  masterColumns,
  blocks,
  scenarios,
}: PartitionSummary): string {
  if (!isSplit) return 'Nothing to split';
  return `${countOf(masterColumns, 'master variable')} · ${scenarios === undefined ? countOf(blocks, 'block') : describeScenarios(scenarios)}`;
}

export function describeSuggestion({ masterColumns, blocks, largestShare }: Suggestion): string {
  const percent = formatNumber(100 * largestShare, 2);
  return `${countOf(masterColumns, 'master variable')} · ${countOf(blocks, 'block')}, the largest with ${percent}% of the other variables`;
}

export const NO_SUGGESTION =
  'No small set of variables breaks this model into blocks. Rows that span all of it, such as a budget or an emission cap, are the usual cause: give each period its own share of such a row, as a variable.';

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
export function describeResult(
  result: Pick<SolveResult, 'status' | 'sample' | 'objective' | 'gap'>,
): string {
  const { status, objective, gap } = result;
  return [
    labelOfResult(result).toLowerCase(),
    ...(objective === null ? [] : [formatNumber(objective)]),
    ...(status === 'optimal' || gap === null ? [] : [`gap ${formatGap(gap)}`]),
  ].join(', ');
}
