// The one bundle with BullMQ in it, so that a run with no cluster never loads that.
import { once } from 'node:events';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { ClusterRun } from '../cluster/cluster-run';
import type { LinkMessage, LinkReply, LinkRequest, LinkTask } from './messages';

export { MOST_THREADS } from '../cluster/roster';
export { startWorker } from './start-worker';

/** The link has a thread of its own: it must renew the run's lease while the coordinator is deep in the master. */
async function runLink(supervisor: MessagePort): Promise<void> {
  const [{ address, coordinator }] = (await once(supervisor, 'message')) as [LinkTask];
  const post = (message: LinkMessage): void => supervisor.postMessage(message);
  const run = new ClusterRun(address, {
    notice: (message) => post({ type: 'notice', message }),
    report: (state) => post({ type: 'cluster', ...state }),
  });
  coordinator.on('message', (message: LinkRequest) => {
    const { set } = message;
    if (message.kind === 'open') run.openSet(set, message.blocks);
    else if (message.kind === 'close') run.closeSet(set);
    else
      void run
        .evaluate(set, message.request)
        .then((answers) => coordinator.postMessage({ set, answers } satisfies LinkReply));
  });
  await once(supervisor, 'message');
  await run.close();
  process.exit();
}

if (parentPort) void runLink(parentPort);
