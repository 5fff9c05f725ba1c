import { alternate } from './alternate';
import { isPlainHighs, type Measurement, measure } from './measure';
import {
  checkObjectives,
  describeRun,
  formatRatio,
  generated,
  mean,
  middleOf,
  printHeading,
  printRow,
  type Subject,
} from './report';

export interface Settings {
  readonly methods: string[];
  readonly limit: number;
  readonly highsLimit: number;
  readonly against?: string;
  readonly list?: string;
  readonly only?: string;
  readonly jobs: number;
}

/** With their known optima. */
const BASELINES = {
  'facility 20 40 20 1': 6946.4346,
  'facility 25 50 100 2': 8298.4853,
  'facility 100 200 1 3': 22687.5825,
  'power 8 20 12 1': 994256.689,
  'power 6 100 24 2': 1633539.5,
};

const baselines = () =>
  Object.entries(BASELINES).map(([description, optimum]) => generated(description, optimum));
/** Runs follow measured times, so the same build takes a quarter more iterations in one run than in the next. */
const REPEATS = 11;

export function compareOnBaselines(settings: Settings) {
  return compare('The baseline models', baselines(), settings);
}

/** `auto` of this build and of another, in turns. */
export async function compareBuilds({ against, limit }: Settings, files: Subject[]) {
  if (against === undefined) throw new Error('Name the other build with --against FOLDER.');
  printHeading('Two builds', ['Model', 'This build', 'The other', 'This ÷ other']);
  const ratios: number[] = [];
  for (const subject of files.length > 0 ? files : baselines()) {
    const runs = await alternate([{ subject }, { subject, build: against }], REPEATS, limit);
    const middles = runs.map(middleOf);
    ratios.push(middles[0].seconds / middles[1].seconds);
    printRow([subject.name, ...middles.map(describeRun), formatRatio(ratios.at(-1)!)]);
  }
  console.log(`\nGeometric mean: ${formatRatio(Math.exp(mean(ratios.map(Math.log))))}.`);
}

/** What the race costs where Benders wins: `auto` with and without it, in turns. */
export async function compareRace({ limit }: Settings) {
  printHeading('The race', ['Model', 'With', 'Races started', 'Without', 'With ÷ without']);
  for (const subject of baselines()) {
    const variants = [{ subject }, { subject, flags: ['--race', 'off'] }];
    const [on, off] = await alternate(variants, REPEATS, limit);
    printRow([
      subject.name,
      describeRun(middleOf(on)),
      `${on.filter(({ hasRaced }) => hasRaced).length} of ${REPEATS}`,
      describeRun(middleOf(off)),
      formatRatio(middleOf(on).seconds / middleOf(off).seconds),
    ]);
  }
}

/** Runs each method on each model. A run that reaches its limit counts as that long. */
export async function compare(
  title: string,
  subjects: Subject[],
  { methods, limit, highsLimit, jobs }: Settings,
) {
  printHeading(title, ['Model', ...methods, 'highs ÷ auto', 'auto ÷ best other']);
  const limitOf = (method: string) => (isPlainHighs(method) ? highsLimit : limit);
  const speedUps: number[] = [];
  const finished = new Map(methods.map((method) => [method, 0]));

  async function runSubject(subject: Subject) {
    const runs: Record<string, Measurement> = {};
    for (const method of methods) {
      runs[method] = await measure(
        subject.file,
        method,
        limitOf(method),
        jobs > 1 ? ['--threads', '1'] : [],
      );
      if (runs[method].status === 'optimal') finished.set(method, finished.get(method)! + 1);
    }
    checkObjectives(subject, runs);

    const isDone = (method: string) => runs[method]?.status === 'optimal';
    const time = (method: string) => (isDone(method) ? runs[method].seconds : limitOf(method));
    const others = ['tree', 'classic', 'first-feasible'].filter(isDone);
    const [plain] = methods.filter(isPlainHighs).sort((left, right) => time(left) - time(right));
    const hasSpeedUp = 'auto' in runs && plain !== undefined && (isDone('auto') || isDone(plain));
    if (hasSpeedUp) speedUps.push(time(plain) / time('auto'));
    printRow([
      subject.name,
      ...methods.map((method) => describeRun(runs[method])),
      hasSpeedUp
        ? `${isDone(plain) ? (isDone('auto') ? '' : '< ') : '> '}${formatRatio(time(plain) / time('auto'))}`
        : '-',
      'auto' in runs && others.length > 0
        ? formatRatio(time('auto') / Math.min(...others.map(time)))
        : '-',
    ]);
  }

  const waiting = [...subjects];
  const work = async () => {
    for (let subject = waiting.shift(); subject !== undefined; subject = waiting.shift())
      await runSubject(subject);
  };
  await Promise.all(Array.from({ length: jobs }, work));
  console.log(
    `\nFinished, of ${subjects.length}: ${[...finished].map(([method, count]) => `${method} ${count}`).join(', ')}.`,
  );
  if (speedUps.length > 0)
    console.log(
      `Geometric mean of highs ÷ auto: ${formatRatio(Math.exp(mean(speedUps.map(Math.log))))}.`,
    );
}
