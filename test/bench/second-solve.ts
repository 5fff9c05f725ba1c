import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { coordinatorsIn, startSolve } from '../../core/engine/hosts/start-solve';
import type { WaitingThreads } from '../../core/engine/hosts/waiting-threads';
import type { Start } from '../../core/engine/plan/start';
import type { FinishedEvent, RunEvent } from '../../core/run/events';
import { resolveOptions } from '../../core/run/options';
import { planOfRun } from '../../core/run/start';
import { formatRatio, printHeading, printRow, type Subject } from './report';

const REPEATS = 3;
const EDITED_DECISIONS = 2;

/** Edits to the largest decisions of LP files, each solved cold and warm in one process, as the editor does. */
export async function compareSecondSolves(subjects: Subject[]) {
  for (const { name, file } of subjects) {
    printHeading(name, ['Edit', 'Cold', 'Warm', 'Cold ÷ warm', 'From a file']);
    const text = readFileSync(file, 'utf8');
    for (const [title, edited] of editsOf(text, (await solve(text)).result)) {
      const runs: FinishedEvent[][] = [[], [], []];
      for (let repeat = 0; repeat < REPEATS; repeat++) {
        const threads = coordinatorsIn(resolve('dist'));
        const { start } = await solve(text, undefined, threads);
        runs[1].push((await solve(edited, start, threads)).result);
        await threads.dispose();
        runs[0].push((await solve(edited)).result);
        runs[2].push((await solve(edited, { ...start, memory: undefined })).result);
      }
      const objectives = runs.flat().map(({ objective }) => objective!);
      if (Math.max(...objectives) - Math.min(...objectives) > 1e-4 * Math.abs(objectives[0]))
        throw new Error(`After "${title}" the runs disagree: ${objectives.join(', ')}`);
      const [cold, warm, hinted] = runs.map(
        (own) =>
          own.map(({ seconds }) => seconds).sort((left, right) => left - right)[REPEATS >> 1],
      );
      printRow([
        title,
        `${cold.toFixed(1)} s`,
        `${warm.toFixed(1)} s`,
        formatRatio(cold / warm),
        `${hinted.toFixed(1)} s`,
      ]);
    }
  }
}

async function solve(content: string, start?: Start, coordinators?: WaitingThreads) {
  const events: RunEvent[] = [];
  const source = { entry: 'model.lp', files: { model: { name: 'model.lp', content } } };
  const request = {
    source,
    options: resolveOptions(),
    runtimeDirectory: resolve('dist'),
    start,
    keepsMemory: true,
    coordinators,
  };
  const running = startSolve(request, (event) => events.push(event));
  const result = await running.finished;
  if (result.type !== 'finished' || result.status !== 'optimal')
    throw new Error(JSON.stringify(result).slice(0, 500));
  return { result, start: { ...planOfRun('the last run', events), memory: running.memory } };
}

function editsOf(text: string, { decisions }: FinishedEvent) {
  const largest = decisions!.names
    .map((name, at) => ({ name, value: decisions!.values[at] }))
    .sort((left, right) => right.value - left.value)
    .slice(0, EDITED_DECISIONS);
  return largest.flatMap(({ name, value }) => {
    const term = new RegExp(`([\\d.]+) ${name.replace(/\W/g, '\\$&')}(?=\\s)`);
    return [
      [`\`${name}\` costs 10 % more`, text.replace(term, (_, cost) => `${1.1 * cost} ${name}`)],
      [
        `\`${name}\` is held 10 % lower`,
        text.replace(/^bounds$/im, `$&\n ${name} <= ${0.9 * value}`),
      ],
    ];
  });
}
