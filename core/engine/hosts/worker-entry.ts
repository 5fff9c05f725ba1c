import { once } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { runCoordinator } from './coordinator';
import { runHelper } from './helper';
import type { Task } from './messages';
import { runPartner } from './partner-thread';
import { runStudy } from './study-thread';

async function run(): Promise<void> {
  if (parentPort === null) throw new Error('This script runs only as a worker thread.');
  const [task] = (await once(parentPort, 'message')) as [Task];
  if (task.role === 'partner') return runPartner(task);
  if (task.role === 'study') return runStudy(task, parentPort);
  return task.role === 'helper' ? runHelper(task, parentPort) : runCoordinator(task, parentPort);
}

// A rejection must reach the parent as an error, whatever the host does about unhandled ones.
run().catch((error: unknown) =>
  setImmediate(() => {
    throw error;
  }),
);
