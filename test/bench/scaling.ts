import { times } from '../support/random';
import { type Measurement, measure } from './measure';
import {
  checkObjectives,
  formatRatio,
  generated,
  mean,
  median,
  printHeading,
  printRow,
  type Subject,
} from './report';

const LIMIT = 600;
const REPEATS = 3;
/** By then V8 has optimised HiGHS, which takes the second core in the first iterations. */
const FIRST_STEADY_ITERATION = 6;

/** The runs take turns, so that a slow spell of the machine falls on all of them. */
async function alternate(variants: [Subject, string[]][]) {
  const runs = variants.map((): Measurement[] => []);
  for (const index of times(REPEATS, () => [...variants.keys()]).flat()) {
    const [subject, flags] = variants[index];
    runs[index].push(await measure(subject.file, 'auto', LIMIT, flags));
    checkObjectives(subject, { auto: runs[index].at(-1)! });
  }
  return runs;
}

/** Runs differ in their number of iterations, so the blocks' time is compared over those that all have. */
export async function compareThreads() {
  printHeading('Threads', [
    'Model',
    'Iterations',
    'Blocks, 1 thread',
    'Blocks, 2 threads',
    'Ratio',
    `Ratio from iteration ${FIRST_STEADY_ITERATION}`,
  ]);
  for (const description of ['facility 25 50 100 2', 'power 6 100 24 2', 'facility 25 50 1000 2']) {
    const subject = generated(description);
    const [one, two] = await alternate(
      ['1', '2'].map((threads) => [subject, ['--threads', threads]]),
    );
    const count = Math.min(...[...one, ...two].map(({ iterations }) => iterations)) - 1;
    const blockTime = (runs: Measurement[], first: number) =>
      median(
        runs.map(
          ({ blockSeconds }) => mean(blockSeconds.slice(first - 1, count)) * (count - first + 1),
        ),
      );
    const ratioFrom = (first: number) => formatRatio(blockTime(one, first) / blockTime(two, first));
    printRow([
      subject.name,
      count,
      ...[one, two].map((runs) => `${blockTime(runs, 1).toFixed(2)} s`),
      ratioFrom(1),
      ratioFrom(FIRST_STEADY_ITERATION),
    ]);
  }
}

export async function compareSizes() {
  printHeading('Ten times the scenarios', ['Model', 'Time', 'Peak memory', 'Ratio of times']);
  const subjects = ['facility 25 50 100 2', 'facility 25 50 1000 2'].map((description) =>
    generated(description),
  );
  const runs = await alternate(subjects.map((subject) => [subject, []]));
  const seconds = runs.map((repeats) => median(repeats.map((run) => run.seconds)));
  subjects.forEach(({ name }, index) => {
    const memory = Math.max(...runs[index].map(({ peakMegabytes = NaN }) => peakMegabytes));
    printRow([
      name,
      `${seconds[index].toFixed(1)} s`,
      `${Math.round(memory)} MB`,
      formatRatio(seconds[index] / seconds[0]),
    ]);
  });
}
