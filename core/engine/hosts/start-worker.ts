import { hostname } from 'node:os';
import { ClusterWorker, type WorkerSettings } from '../cluster/cluster-worker';
import { JobThread } from './job-thread';
import type { Runtime } from './messages';

/** Gives what stops it. */
export function startWorker(
  settings: Omit<WorkerSettings, 'name' | 'solvers'>,
  runtime: Runtime,
  threads: number,
): () => Promise<void> {
  const solvers = Array.from({ length: threads }, () => new JobThread(runtime));
  const name = `${hostname()
    .replace(/[^\w.-]/g, '_')
    .slice(0, 64)}:${process.pid}`;
  const worker = new ClusterWorker({ ...settings, name, solvers });
  return async () => {
    await Promise.all([worker.close(), ...solvers.map((solver) => solver.dispose())]);
  };
}
