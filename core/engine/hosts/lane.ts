import type { Worker } from 'node:worker_threads';
import { RunSummary } from '../../run/summary';
import { describeCrash } from '../progress/crash';
import type { ActivityBoard } from './heartbeat';
import type { CoordinatorMessage, LaneMessage } from './messages';
import { type WaitingThreads, withoutListeners } from './waiting-threads';

/** One solve of the model on a coordinator thread, as the supervisor sees it. */
export class Lane {
  /** Of its own events. */
  readonly summary = new RunSummary();
  readonly exited: Promise<void>;
  /** False once it has been ended, or has given its outcome. */
  isLive = true;
  private worker: Worker | undefined;
  private onExit = (): void => {};

  /** Whatever becomes of the thread, `receive` gets an outcome from it unless it is ended first. */
  constructor(
    worker: Worker,
    readonly board: ActivityBoard,
    receive: (lane: Lane, message: CoordinatorMessage) => void,
  ) {
    const fail = (reason: string): void => {
      if (this.isLive) receive(this, { kind: 'outcome', outcome: { status: 'failed', reason } });
    };
    this.worker = worker
      .on('message', (message: CoordinatorMessage) => {
        if ('event' in message) this.summary.add(message.event);
        receive(this, message);
      })
      .on('error', (error) => fail(describeCrash(error)));
    // Node delivers a worker's remaining messages before it reports the exit.
    this.exited = new Promise((resolve) => (this.onExit = resolve));
    worker.once('exit', () => {
      fail("The solver's thread ended without a result.");
      this.onExit();
    });
  }

  /** Gives it another lane's solution. */
  share(values: Float64Array): void {
    const { method, isLp } = this.summary;
    const isWholeLp = method === 'direct' && isLp;
    if (this.isLive && !isWholeLp) this.worker?.postMessage(values);
  }

  giveFinal(values: Float64Array): void {
    this.worker?.postMessage({ final: values } satisfies LaneMessage);
  }

  /** Ends the lane, and leaves its thread to a later one. The thread must have said its last. */
  release(threads: WaitingThreads): void {
    if (this.worker) threads.keep(withoutListeners(this.worker));
    this.worker = undefined;
    this.isLive = false;
    this.onExit();
  }

  end(): void {
    this.isLive = false;
    void this.worker?.terminate();
  }
}
