import { countOf } from '../formats/counts';
import { percent } from './diagnosis';
import type { ClusterState, ClusterWork, WorkerState } from './events';

export function describeCluster({ present }: ClusterState): string {
  if (present.length === 0) return 'no workers';
  const threads = present.reduce((sum, worker) => sum + worker.threads, 0);
  const busy = present.reduce((sum, worker) => sum + worker.load * worker.threads, 0);
  return `${countOf(present.length, 'worker')} with ${countOf(threads, 'thread')}, ${percent(busy / threads)} busy`;
}

export function describeWorker({ name, threads, blocks, load }: WorkerState): string {
  return `${name}: ${countOf(threads, 'thread')}, ${countOf(blocks, 'block')}, ${percent(load)} busy`;
}

export function describeClusterWork({ workers, blockSolves }: ClusterWork): string {
  return workers === 0
    ? 'no worker took part'
    : `${countOf(workers, 'worker')} did ${countOf(blockSolves, 'block solve')}`;
}
