import { formatGap, formatNumber } from '../../core/run/format-values';
import { type Measurement, measure } from './measure';
import { checkObjectives, formatRatio, generated, mean, printHeading, printRow } from './report';

/** Rows, continuous variables, integers and nonzeros of Di Novella's problems, and the paper's ratio on each. */
const SHAPES: [string, number][] = [
  ['16 649 144 12343', 3.23],
  ['64 649 462 64453', 22.39],
  ['22 649 194 17791', 1.86],
  ['88 649 628 97008', 24.1],
  ['109 2491 836 285697', 0.67],
  ['436 3141 2360 1159052', 17.04],
  ['109 2210 1117 285697', 49.33],
  ['436 2347 3154 1159052', 7.83],
];
const METHODS = ['classic', 'first-feasible', 'auto'];

/** The paper's experiment, on generated models of the same shapes: its own are not published. */
export async function reproducePaper(limit: number) {
  printHeading(`The paper's shapes, ${limit} s each`, [
    'Problem',
    'Method',
    'Iterations',
    'Bound',
    'Best solution',
    'Gap',
    'Seconds an iteration',
  ]);
  const results: Record<string, Measurement>[] = [];
  const each = ({ seconds, iterations }: Measurement) => seconds / Math.max(iterations, 1);
  for (const [index, [shape]] of SHAPES.entries()) {
    const subject = generated(`dense ${shape} 1`);
    const runs: Record<string, Measurement> = {};
    for (const method of METHODS) {
      const run = (runs[method] = await measure(subject.file, method, limit));
      printRow([
        index + 1,
        method,
        run.iterations,
        formatNumber(run.bound, 7),
        formatNumber(run.objective, 7),
        formatGap(run.gap),
        formatNumber(each(run), 3),
      ]);
    }
    checkObjectives(subject, runs);
    results.push(runs);
  }

  const problems = SHAPES.map((_, index) => String(index + 1));
  const ratios = results.map((runs) => each(runs.classic) / each(runs['first-feasible']));
  const published = SHAPES.map(([, ratio]) => ratio);
  printHeading('Time for an iteration, classic ÷ first-feasible', ['Problem', ...problems, 'Mean']);
  printRow(['Here', ...[...ratios, mean(ratios)].map(formatRatio)]);
  printRow(['The paper', ...[...published, mean(published)].map(formatRatio)]);
  const gapOf = ({ gap }: Measurement) => gap ?? Infinity;
  const wins = results.filter(
    (runs) => gapOf(runs.auto) <= Math.min(...Object.values(runs).map(gapOf)),
  );
  console.log(`\nauto has the smallest gap on ${wins.length} of ${results.length}.`);
}
