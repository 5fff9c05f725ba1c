import { once } from 'node:events';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { runCoordinator } from './coordinator';
import { runHelper } from './helper';
import { runJobs } from './job-thread';
import type { LaneMessage, Task } from './messages';
import { runPartner } from './partner-thread';
import { runStudy } from './study-thread';

async function run(): Promise<void> {
  if (parentPort === null) throw new Error('This script runs only as a worker thread.');
  const caller = parentPort;
  for (;;) {
    const task = await nextTask(caller);
    if (task.role === 'partner') return runPartner(task);
    if (task.role === 'study') return runStudy(task, caller);
    if (task.role === 'helper') return runHelper(task, caller);
    if (task.role === 'jobs') return runJobs(task, caller);
    await runCoordinator(task, caller);
    if (!task.mayBeKept) return;
  }
}

/** Solutions for the run before may still lie in front of it. */
async function nextTask(caller: MessagePort): Promise<Task> {
  const [message] = (await once(caller, 'message')) as [Task | LaneMessage];
  return 'role' in message ? message : nextTask(caller);
}

// A rejection must reach the parent as an error, whatever the host does about unhandled ones.
run().catch((error: unknown) =>
  setImmediate(() => {
    throw error;
  }),
);
