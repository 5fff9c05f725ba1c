import { parentPort, workerData } from 'node:worker_threads';
import { runCoordinator } from './coordinator';
import { runHelper } from './helper';
import type { CoordinatorTask, HelperTask, PartnerTask } from './messages';
import { runPartner } from './partner-thread';

function run(task: CoordinatorTask | HelperTask | PartnerTask): Promise<void> {
  if (parentPort === null) throw new Error('This script runs only as a worker thread.');
  if (task.role === 'partner') return runPartner(task);
  return task.role === 'helper' ? runHelper(task, parentPort) : runCoordinator(task, parentPort);
}

// A rejection must reach the parent as an error, whatever the host does about unhandled ones.
run(workerData as CoordinatorTask | HelperTask | PartnerTask).catch((error: unknown) =>
  setImmediate(() => {
    throw error;
  }),
);
