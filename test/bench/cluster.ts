import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { TestCluster } from '../support/cluster';
import { type Measurement, measure } from './measure';
import {
  checkObjectives,
  formatRatio,
  middleOf,
  printHeading,
  printRow,
  type Subject,
} from './report';

const REPEATS = 5;
const LIMIT = 600;
const DELAY_MILLISECONDS = 5;

/** Two local threads against two workers of one thread, which are new for each run, so that neither side has its code compiled. */
export async function compareCluster(subjects: Subject[]) {
  printHeading('Two workers', ['Model', '2 threads', '2 workers', 'Ratio', 'With delay', 'Ratio']);
  for (const subject of subjects) {
    const runs: Measurement[][] = [[], [], []];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const own = {
        threads: await measure(subject.file, 'auto', LIMIT, ['--threads', '2']),
        workers: await measureOnWorkers(subject, 0),
        delayed: await measureOnWorkers(subject, DELAY_MILLISECONDS),
      };
      checkObjectives(subject, own);
      Object.values(own).forEach((run, at) => runs[at].push(run));
    }
    const [local, ...others] = runs.map((own) => middleOf(own).seconds);
    printRow([
      subject.name,
      `${local.toFixed(1)} s`,
      ...others.flatMap((seconds) => [`${seconds.toFixed(1)} s`, formatRatio(seconds / local)]),
    ]);
  }
}

async function measureOnWorkers({ file }: Subject, delay: number) {
  const cluster = await new TestCluster().startRedis();
  const proxy = delay > 0 ? await startDelaying(cluster.port, delay) : undefined;
  try {
    const port = (proxy?.address() as AddressInfo | undefined)?.port ?? cluster.port;
    const flags = ['--cluster', `redis://127.0.0.1:${port}`];
    const workers = await cluster.startWorkers(2, [...flags, '--threads', '1']);
    const run = await measure(file, 'auto', LIMIT, flags);
    if (!workers.every(({ output }) => output.includes('Working for')))
      throw new Error('A worker took no part.');
    return run;
  } finally {
    await cluster.stop();
    proxy?.close();
  }
}

/** Holds back all that goes to Redis or comes from it, for the run and for the workers alike. */
async function startDelaying(port: number, milliseconds: number) {
  const pass = (from: Socket, to: Socket) =>
    from
      .setNoDelay()
      .on('data', (chunk) => setTimeout(() => to.write(chunk), milliseconds))
      .on('close', () => setTimeout(() => to.end(), milliseconds))
      .on('error', () => to.destroy());
  const proxy = createServer((client) => {
    const redis = connect(port, '127.0.0.1');
    pass(client, redis);
    pass(redis, client);
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  return proxy;
}
