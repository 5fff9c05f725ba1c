import type { MessagePort, Worker } from 'node:worker_threads';
import type { JobSolver } from '../cluster/cluster-worker';
import { HeldBlocks } from '../cluster/held-blocks';
import { failure, type Job, type Reply } from '../cluster/job';
import { instantiateHighs } from '../lp/highs';
import { describeCrash } from '../progress/crash';
import type { JobsTask, Runtime } from './messages';
import { WaitingThreads } from './waiting-threads';

/** A thread that is still on the job of a run that has left is ended after this long. */
const GRACE_MILLISECONDS = 1000;

type Order = Job | { readonly forget: string };

class Abandoned extends Error {}

export async function runJobs({ runtime, cancel }: JobsTask, worker: MessagePort): Promise<void> {
  const held = new HeldBlocks(await instantiateHighs(runtime.compiledHighs), () => {
    if (Atomics.load(cancel, 0) === 1) throw new Abandoned();
  });
  worker.on('message', (order: Order) => {
    if ('forget' in order) return held.forget(order.forget);
    try {
      worker.postMessage(held.solve(order));
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      worker.postMessage(undefined);
    }
  });
}

/** A thread that solves a worker's jobs. If it dies, another takes its place, and runs send their blocks again. */
export class JobThread implements JobSolver {
  private readonly cancel = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private thread: Worker | undefined;
  private current: { readonly run: string; readonly settle: (reply?: Reply) => void } | undefined;

  constructor(private readonly runtime: Runtime) {
    this.thread = this.start();
  }

  solve(job: Job): Promise<Reply | undefined> {
    Atomics.store(this.cancel, 0, 0);
    (this.thread ??= this.start()).postMessage(job satisfies Order);
    return new Promise((settle) => (this.current = { run: job.run, settle }));
  }

  forget(run: string): void {
    const { current, thread } = this;
    thread?.postMessage({ forget: run } satisfies Order);
    if (current?.run !== run) return;
    Atomics.store(this.cancel, 0, 1);
    setTimeout(
      () => this.current === current && void thread?.terminate(),
      GRACE_MILLISECONDS,
    ).unref();
  }

  async dispose(): Promise<void> {
    await this.thread?.terminate();
  }

  private start(): Worker {
    const { runtime, cancel } = this;
    let crash: Reply | undefined;
    return new WaitingThreads(runtime.workerScript, 'jobs')
      .take({ role: 'jobs', runtime, cancel })
      .on('message', (reply?: Reply) => this.settle(reply))
      .on('error', (error) => (crash = failure(describeCrash(error))))
      .on('exit', () => {
        this.thread = undefined;
        this.settle(crash);
      });
  }

  private settle(reply: Reply | undefined): void {
    this.current?.settle(reply);
    this.current = undefined;
  }
}
