import { type MessagePort, Worker } from 'node:worker_threads';
import { limitsOfThread } from './memory-limits';
import type { LinkTask, Role, Task } from './messages';

const LONGEST_WAIT_MILLISECONDS = 600_000;

/** Threads of one role. One takes a tenth of a second to start, so it can be started before its task is ready. */
export class WaitingThreads {
  /** Each with what ends its wait. */
  private readonly waiting = new Map<Worker, () => void>();

  constructor(
    private readonly script: string,
    private readonly role: Role,
  ) {}

  startEarly(count: number): void {
    while (this.waiting.size < count) this.keep(this.start());
  }

  /** For a thread that has finished its task. Its code is compiled by now, which saves much of a short solve. It is ended if no task comes. */
  keep(worker: Worker): void {
    // A failure is met again by the thread that is started in its place.
    const forget = (): void => void this.waiting.delete(worker);
    const timer = setTimeout(
      () => (forget(), void worker.terminate()),
      LONGEST_WAIT_MILLISECONDS,
    ).unref();
    this.waiting.set(worker.on('error', forget).once('exit', forget), () => {
      clearTimeout(timer);
      worker.off('error', forget).off('exit', forget);
    });
    // While it waits, it does not keep the process alive.
    worker.unref();
  }

  /** The task is the thread's next message. The caller ends the thread, or has it kept. */
  take(task: Task | LinkTask, transfers: MessagePort[] = []): Worker {
    const [worker = this.start()] = this.waiting.keys();
    this.waiting.get(worker)?.();
    this.waiting.delete(worker);
    worker.ref();
    worker.postMessage(task, transfers);
    return worker;
  }

  get isEmpty(): boolean {
    return this.waiting.size === 0;
  }

  async dispose(): Promise<void> {
    await Promise.all([...this.waiting.keys()].map((worker) => worker.terminate()));
  }

  private start(): Worker {
    return new Worker(this.script, {
      workerData: { role: this.role },
      resourceLimits: limitsOfThread(),
    });
  }
}

export function withoutListeners(worker: Worker): Worker {
  return worker
    .removeAllListeners('message')
    .removeAllListeners('error')
    .removeAllListeners('exit');
}
