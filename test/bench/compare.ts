import { type Measurement, measure } from './measure';
import {
  checkObjectives,
  describeRun,
  formatRatio,
  generated,
  mean,
  printHeading,
  printRow,
  type Subject,
} from './report';

export interface Settings {
  readonly methods: string[];
  readonly limit: number;
  readonly directLimit: number;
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

export function compareOnBaselines(settings: Settings) {
  return compare(
    'The baseline models',
    Object.entries(BASELINES).map(([description, optimum]) => generated(description, optimum)),
    settings,
  );
}

/** Runs each method on each model. A run that reaches its limit counts as that long. */
export async function compare(
  title: string,
  subjects: Subject[],
  { methods, limit, directLimit, jobs }: Settings,
) {
  printHeading(title, ['Model', ...methods, 'direct ÷ auto', 'auto ÷ best other']);
  const limitOf = (method: string) => (method === 'direct' ? directLimit : limit);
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
    const hasSpeedUp = 'auto' in runs && 'direct' in runs && (isDone('auto') || isDone('direct'));
    if (hasSpeedUp) speedUps.push(time('direct') / time('auto'));
    printRow([
      subject.name,
      ...methods.map((method) => describeRun(runs[method])),
      hasSpeedUp
        ? `${isDone('direct') ? (isDone('auto') ? '' : '< ') : '> '}${formatRatio(time('direct') / time('auto'))}`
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
      `Geometric mean of direct ÷ auto: ${formatRatio(Math.exp(mean(speedUps.map(Math.log))))}.`,
    );
}
