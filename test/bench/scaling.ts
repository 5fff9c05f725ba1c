import { alternate } from './alternate';
import type { Settings } from './compare';
import { readList } from './list';
import { describeRun, formatRatio, generated, middleOf, printHeading, printRow } from './report';

const LIMIT = 600;
const REPEATS = 3;

/** On the models of a list, or else on a generated one. */
export async function compareThreads({ list, only }: Settings) {
  printHeading('Threads', ['Model', '1 thread', '2 threads', 'Ratio']);
  const subjects = list
    ? readList(list, only)
    : [{ ...generated('facility 25 50 1000 2'), flags: [] }];
  for (const subject of subjects) {
    const runs = await alternate(
      ['1', '2'].map((threads) => ({ subject, flags: [...subject.flags, '--threads', threads] })),
      REPEATS,
      LIMIT,
    );
    const [one, two] = runs.map(middleOf);
    printRow([
      subject.name,
      describeRun(one),
      describeRun(two),
      formatRatio(one.seconds / two.seconds),
    ]);
  }
}

export async function compareSizes() {
  printHeading('Ten times the scenarios', ['Model', 'Time', 'Peak memory', 'Ratio of times']);
  const subjects = ['facility 25 50 100 2', 'facility 25 50 1000 2'].map((description) =>
    generated(description),
  );
  const runs = await alternate(
    subjects.map((subject) => ({ subject })),
    REPEATS,
    LIMIT,
  );
  const seconds = runs.map((repeats) => middleOf(repeats).seconds);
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
