import { existsSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { formatGap } from '../../core/run/format-values';
import { generate } from '../support/families';
import { GAP, type Measurement, SCRATCH } from './measure';

export interface Subject {
  readonly name: string;
  readonly file: string;
  readonly optimum?: number;
}

export function generated(description: string, optimum?: number): Subject {
  const file = join(SCRATCH, `${description.replaceAll(' ', '-')}.lp`);
  writeFileSync(file, generate(description).toLp());
  return { name: `\`${description}\``, file, optimum };
}

/** "FILE" or "FILE=OPTIMUM". In place of a file there may be the description of a generated model, in quotes. */
export function given(argument: string): Subject {
  const [, file, optimum] = /^(.*?)(?:=([-+\d.e]+))?$/.exec(argument)!;
  const known = optimum === undefined ? undefined : Number(optimum);
  return existsSync(file) ? { name: basename(file), file, optimum: known } : generated(file, known);
}

export function printHeading(title: string, columns: string[]) {
  console.log(`\n### ${title}\n`);
  printRow(columns);
  printRow(columns.map(() => '---'));
}

export function printRow(cells: (string | number)[]) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function describeRun({
  status,
  seconds,
  gap,
  objective,
  peakMegabytes,
  isWonByDirect,
}: Measurement) {
  const memory = peakMegabytes === undefined ? '' : `, ${Math.round(peakMegabytes)} MB`;
  if (status === 'optimal')
    return `${seconds.toFixed(1)} s${isWonByDirect ? ' (direct)' : ''}${memory}`;
  if (status !== 'time-limit') return `${status} after ${seconds.toFixed(1)} s`;
  const state =
    objective === null ? 'no solution' : gap === null ? 'open' : `gap ${formatGap(gap)}`;
  return `${state} at ${Math.round(seconds)} s${memory}`;
}

/** No solution may beat the optimum or any run's bound, and no bound may pass the optimum. */
export function checkObjectives({ name, optimum }: Subject, runs: Record<string, Measurement>) {
  const sign = Object.values(runs).some(({ isMaximizing }) => isMaximizing) ? -1 : 1;
  const solutions = Object.entries(runs).flatMap(([method, { objective }]) =>
    objective === null ? [] : [{ method, value: objective }],
  );
  const bounds = Object.entries(runs).flatMap(([method, { status, objective, bound }]) => {
    const value =
      bound ?? (status === 'optimal' ? objective! - sign * GAP * Math.abs(objective!) : null);
    return value === null ? [] : [{ method, value }];
  });
  if (optimum !== undefined)
    for (const list of [solutions, bounds])
      list.push({ method: 'the known optimum', value: optimum });

  // Published optima are rounded to about six digits.
  const faults = solutions.flatMap((solution) =>
    bounds
      .filter(
        (bound) =>
          sign * (bound.value - solution.value) > 2e-6 * Math.max(1, Math.abs(solution.value)),
      )
      .map(
        (bound) =>
          `${solution.method} has the solution ${solution.value}, but ${bound.method} the bound ${bound.value}`,
      ),
  );
  for (const [method, { status }] of Object.entries(runs)) {
    const isWrong = solutions.length > 0 && status === 'infeasible';
    if (isWrong || status === 'crashed' || status === 'failed')
      faults.push(`${method} ended as ${status}`);
  }
  for (const fault of faults) console.error(`FAULT in ${name}: ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}

export const mean = (values: number[]) =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
export const median = (values: number[]) =>
  values.toSorted((left, right) => left - right)[values.length >> 1];
export const middleOf = (runs: Measurement[]) =>
  runs.toSorted((left, right) => left.seconds - right.seconds)[runs.length >> 1];
export const formatRatio = (ratio: number) => ratio.toFixed(ratio < 10 ? 2 : 1);
