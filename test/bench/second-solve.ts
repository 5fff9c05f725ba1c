import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { startSolve } from '../../core/engine/hosts/start-solve';
import type { Start } from '../../core/engine/plan/start';
import type { FinishedEvent, RunEvent } from '../../core/run/events';
import { resolveOptions } from '../../core/run/options';
import { planOfRun } from '../../core/run/start';
import { formatRatio, printHeading, printRow, type Subject } from './report';

const REPEATS = 3;
const EDITED_DECISIONS = 3;

/** Edits to the largest decisions of LP files, each solved cold and warm in one process, as the editor does. */
export async function compareSecondSolves(subjects: Subject[]) {
  for (const { name, file } of subjects) {
    printHeading(name, ['Edit', 'Cold', 'Warm', 'Cold ÷ warm', 'From a file']);
    const text = readFileSync(file, 'utf8');
    const first = await solve(text);
    for (const [title, edited] of editsOf(text, first.result)) {
      const starts = [undefined, first.start, { ...first.start, memory: undefined }];
      const runs: FinishedEvent[][] = starts.map(() => []);
      for (let repeat = 0; repeat < REPEATS; repeat++)
        for (const [at, start] of starts.entries())
          runs[at].push((await solve(edited, start)).result);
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

async function solve(content: string, start?: Start) {
  const events: RunEvent[] = [];
  const source = { entry: 'model.lp', files: { model: { name: 'model.lp', content } } };
  const request = {
    source,
    options: resolveOptions(),
    runtimeDirectory: resolve('dist'),
    start,
    keepsMemory: true,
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
