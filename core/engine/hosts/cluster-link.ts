import { join } from 'node:path';
import { MessageChannel, type MessagePort, type Worker } from 'node:worker_threads';
import type { ClusterAddress } from '../cluster/address';
import type { LinkMessage } from './messages';
import { WaitingThreads } from './waiting-threads';

export const CLUSTER_SCRIPT = 'cluster.js';
/** For leaving Redis in order. What is not removed by then expires there. */
const LONGEST_CLOSING_MILLISECONDS = 300;

/** The thread that speaks to the cluster for one run, as the supervisor sees it. */
export class ClusterLink {
  /** For the coordinator. It closes if the thread ends. */
  readonly port: MessagePort;
  private readonly worker: Worker;
  private readonly exited: Promise<unknown>;

  constructor(directory: string, address: ClusterAddress, receive: (message: LinkMessage) => void) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.worker = new WaitingThreads(join(directory, CLUSTER_SCRIPT), 'link')
      .take({ role: 'link', address, coordinator: port2 }, [port2])
      .on('message', receive)
      .on('error', ({ name }) =>
        receive({
          type: 'notice',
          message: `The link to the cluster has failed (${name}). The blocks are solved on this machine.`,
        }),
      );
    this.exited = new Promise((resolve) => this.worker.once('exit', resolve));
  }

  async close(): Promise<void> {
    this.worker.postMessage('close');
    const timer = setTimeout(() => void this.worker.terminate(), LONGEST_CLOSING_MILLISECONDS);
    await this.exited;
    clearTimeout(timer);
  }
}
