import { countOf } from '../formats/counts';
import { FamilyFinder } from '../model/families';
import type { CostShare, RunEvent, Solution, SolveResult } from './events';
import { formatNumber, nearlyZeroAmong, standingOutOf } from './format-values';

/** What turns a solution's values into an answer. It is of the columns that a solution names. */
export interface Outline {
  /** One a line: a single string crosses threads far faster than a million of them. */
  readonly names: string;
  readonly cost: Float64Array;
  readonly objectiveConstant: number;
  readonly master: Int32Array;
  /** The master's columns, but for those that only pass between two blocks. */
  readonly decisions: Int32Array;
  /** As in `Solution`. */
  readonly parts: readonly number[] | undefined;
  /** The objective has terms of columns that are not named. */
  readonly hasLaterStages: boolean;
}

export type Answer = Pick<SolveResult, 'solution' | 'decisions' | 'costs' | 'prices'>;

export const NO_ANSWER: Answer = { solution: null, decisions: null, costs: null, prices: null };

const MOST_FAMILIES = 100;
const MOST_NEARLY_ZERO = 5;

export function answerOf(
  outline: Omit<Outline, 'master'>,
  values: Float64Array,
  objective: number,
): Omit<Answer, 'prices'> {
  const { cost, decisions, parts, objectiveConstant, hasLaterStages } = outline;
  const names = outline.names !== '' ? outline.names.split('\n') : [];
  const costs = costsByFamily(names, cost, values, objectiveConstant);
  if (hasLaterStages)
    costs.push({ family: '(later stages, expected)', value: objective - sumOf(costs) });
  return {
    solution: {
      names,
      values: Array.from(values.subarray(0, names.length)),
      ...(parts && { parts }),
    },
    decisions: picked(names, values, decisions),
    costs,
  };
}

function picked(
  names: readonly string[],
  values: ArrayLike<number>,
  columns: ArrayLike<number>,
): Solution {
  return {
    names: Array.from(columns, (column) => names[column]),
    values: Array.from(columns, (column) => values[column]),
  };
}

/** The objective's terms that are not 0, summed by family. The largest come first. */
export function costsByFamily(
  names: readonly string[],
  cost: Float64Array,
  values: Float64Array,
  constant: number,
): CostShare[] {
  const finder = new FamilyFinder();
  names.forEach((name, column) => cost[column] * values[column] !== 0 && finder.add(column, name));
  const shares = finder
    .finish()
    .map(({ label, members }) => ({
      family: label,
      value: members.reduce((sum, column) => sum + cost[column] * values[column], 0),
    }))
    .sort((left, right) => Math.abs(right.value) - Math.abs(left.value));
  if (constant !== 0) shares.push({ family: '(constant)', value: constant });
  return withRestSummed(shares, MOST_FAMILIES);
}

/** At most `most` of them, with the same sum. Names in brackets are no families, and stay. */
export function withRestSummed(shares: readonly CostShare[], most: number): CostShare[] {
  if (shares.length <= most) return [...shares];
  const isFamily = ({ family }: CostShare): boolean => !/^\((?:constant|later stages)/.test(family);
  const special = shares.filter((share) => !isFamily(share));
  const families = shares.filter(isFamily);
  const kept = most - 1 - special.length;
  return [
    ...families.slice(0, kept),
    { family: '(others)', value: sumOf(families.slice(kept)) },
    ...special,
  ];
}

/** As a percentage of the objective. Gives nothing where the terms have both signs, and shares would mislead. */
export function describeShare(value: number, shares: readonly CostShare[]): string {
  const isMixed = shares.some((share) => share.value * shares[0].value < 0);
  const total = sumOf(shares);
  return isMixed || total === 0 ? '' : `${((100 * value) / total).toFixed(1)}%`;
}

/** A run that did not record its decisions has them in its master and its solution. */
export function withDecisions<Result extends Answer>(
  result: Result,
  events: readonly RunEvent[],
): Result {
  const { solution, decisions } = result;
  const inMaster = new Set(events.find((event) => event.type === 'master')?.columnNames);
  if (decisions !== null || solution === null) return result;
  const columns = [...solution.names.keys()].filter((column) =>
    inMaster.has(solution.names[column]),
  );
  return { ...result, decisions: picked(solution.names, solution.values, columns) };
}

export type NamedValue = readonly [name: string, value: number];

/** The values that are not 0, with those that are next to nothing apart. */
export function nonzerosOf({
  names,
  values,
}: Solution): Record<'clear' | 'nearlyZero', NamedValue[]> {
  const [standsOut, isNearlyZero] = [standingOutOf(values), nearlyZeroAmong(values)];
  const [clear, nearlyZero]: NamedValue[][] = [[], []];
  values.forEach((value, at) => {
    if (standsOut(value)) (isNearlyZero(value) ? nearlyZero : clear).push([names[at], value]);
  });
  return { clear, nearlyZero };
}

/** "2 more are nearly 0: wind 1.55e-5, sun 3e-6" */
export function describeNearlyZero(all: readonly NamedValue[]): string {
  const named = all
    .slice(0, MOST_NEARLY_ZERO)
    .map(([name, value]) => `${name} ${formatNumber(value, 3)}`);
  return `${countOf(all.length, 'more is', 'more are')} nearly 0: ${named.join(', ')}${all.length > named.length ? ', …' : ''}`;
}

/** A decision with its value in each of several runs; null in one that lacks it. */
export interface Move {
  readonly name: string;
  readonly values: readonly (number | null)[];
}

/** A change below this share of the value is rounding. */
const LEAST_MOVE = 1e-6;

/** The decisions that are not the same in all runs, with the largest relative change first. */
export function findMoves(runs: readonly Solution[]): Move[] {
  const byName = new Map<string, (number | null)[]>();
  runs.forEach(({ names, values }, run) =>
    names.forEach((name, at) => {
      if (!byName.has(name))
        byName.set(
          name,
          runs.map(() => null),
        );
      (byName.get(name) as (number | null)[])[run] = values[at];
    }),
  );
  const tests = runs.map(({ values }) => nearlyZeroAmong(values));
  return Array.from(byName, ([name, values]) => {
    const known = values.filter((value) => value !== null);
    const size = Math.max(1, ...known.map(Math.abs));
    const change =
      known.length < runs.length ? 0 : (Math.max(...known) - Math.min(...known)) / size;
    const isNothing = known.every((value, run) => value === 0 || tests[run](value));
    const isMoved = known.length < runs.length || (change > LEAST_MOVE && !isNothing);
    return { name, values, change, isMoved };
  })
    .filter(({ isMoved }) => isMoved)
    .sort((left, right) => right.change - left.change)
    .map(({ name, values }) => ({ name, values }));
}

function sumOf(shares: readonly CostShare[]): number {
  return shares.reduce((sum, { value }) => sum + value, 0);
}
