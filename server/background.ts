import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Jobs } from './background-jobs';

/** Runs a job on a thread of its own. Gives nothing if `signal` ends the thread first. */
export function runInBackground<Name extends keyof Jobs>(
  name: Name,
  input: Parameters<Jobs[Name]>[0],
  signal?: AbortSignal,
): Promise<ReturnType<Jobs[Name]> | undefined> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return resolve(undefined);
    const worker = new Worker(join(__dirname, 'server-jobs.js'), { workerData: { name, input } });
    signal?.addEventListener('abort', () => void worker.terminate());
    worker
      .once('message', resolve)
      .once('error', reject)
      .once('exit', () => resolve(undefined));
  });
}
