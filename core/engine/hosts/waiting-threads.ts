import { type MessagePort, Worker } from 'node:worker_threads';
import type { Role, Task } from './messages';

/** Threads of one role. One takes a tenth of a second to start, so it can be started before its task is ready. */
export class WaitingThreads {
  private readonly waiting = new Set<Worker>();

  constructor(
    private readonly script: string,
    private readonly role: Role,
  ) {}

  /** While they wait, they do not keep the process alive. */
  startEarly(count: number): void {
    while (this.waiting.size < count) {
      const worker = this.start();
      // A failure is met again by the thread that is started in its place.
      const forget = (): void => void this.waiting.delete(worker);
      this.waiting.add(worker.once('error', forget).once('exit', forget));
      worker.unref();
    }
  }

  /** The task is the thread's first message. The caller ends the thread. */
  take(task: Task, transfers: MessagePort[] = []): Worker {
    const [worker = this.start()] = this.waiting;
    this.waiting.delete(worker);
    worker.ref();
    worker.postMessage(task, transfers);
    return worker;
  }

  private start(): Worker {
    return new Worker(this.script, { workerData: { role: this.role } });
  }
}
