import { Worker } from 'node:worker_threads';
import type { HelperTask, Runtime } from './messages';

/** Threads for blocks. One takes a while to start, so it can be started before its blocks are ready. */
export class HelperThreads {
  private readonly waiting: Worker[] = [];

  constructor(
    private readonly runtime: Runtime,
    /** With the coordinator's. */
    readonly threads: number,
  ) {}

  /** For about so many blocks. */
  startEarly(blocks: number): void {
    while (this.waiting.length < Math.min(this.threads, blocks) - 1) {
      const helper = this.start();
      // A failure is met again by the thread that is started in its place.
      const forget = (): void => {
        if (this.waiting.includes(helper)) this.waiting.splice(this.waiting.indexOf(helper), 1);
      };
      this.waiting.push(helper.once('error', forget).once('exit', forget));
    }
  }

  /** Its first message must be the blocks. The caller ends it. */
  take(): Worker {
    return this.waiting.pop() ?? this.start();
  }

  private start(): Worker {
    const workerData: HelperTask = { role: 'helper', runtime: this.runtime };
    return new Worker(this.runtime.workerScript, { workerData });
  }
}
