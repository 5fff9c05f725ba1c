import { parentPort, workerData } from 'node:worker_threads';
import { runCoordinator } from './coordinator';
import { runHelper } from './helper';
import type { CoordinatorTask, HelperTask } from './messages';

const task = workerData as CoordinatorTask | HelperTask;
if (parentPort === null) throw new Error('This script runs only as a worker thread.');

// A rejection must reach the parent as an error, whatever the host does about unhandled ones.
(task.role === 'coordinator'
  ? runCoordinator(task, parentPort)
  : runHelper(task, parentPort)
).catch((error: unknown) =>
  setImmediate(() => {
    throw error;
  }),
);
