import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ProjectSource } from '../../project/gather';
import { Adviser } from '../../run/advice';
import { type Explanation, type FinalEvent, type RunEvent, startedEvent } from '../../run/events';
import type { SolveOptions } from '../../run/options';
import { type Outcome, RunSummary } from '../../run/summary';
import { describeCrash } from '../progress/crash';
import { type CoordinatorMessage, type CoordinatorTask, now, type Runtime } from './messages';

export interface SolveRequest {
  readonly source: ProjectSource;
  readonly options: SolveOptions;
  /** The folder that holds the built `solver.js` and `highs.wasm`. */
  readonly runtimeDirectory: string;
}

export interface RunningSolve {
  /** Resolves, and never rejects, when the run has ended and its threads are gone. */
  readonly finished: Promise<FinalEvent>;
  /** Ends the run within a second, with the best solution so far. */
  stop(): void;
}

/** How long the solver has to stop by itself before its thread is ended. */
const GRACE_MILLISECONDS = 400;
const REVIEW_MILLISECONDS = 1000;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

const NOT_EXPLAINED =
  'No small part of the model was found to blame. More conflict time may find one, unless the model is very large or only just fails.';

const runtimes = new Map<string, Promise<Runtime>>();

/** Reads and solves a model on worker threads. The calling thread only passes events on. */
export function startSolve(
  request: SolveRequest,
  onEvent: (event: RunEvent) => void,
): RunningSolve {
  return new Supervisor(request, onEvent);
}

/**
 * Keeps the bounds and the best solution outside the solver's thread. Whatever becomes of that
 * thread, and however deep inside HiGHS it is ended, the run still has its result.
 */
class Supervisor implements RunningSolve {
  readonly finished: Promise<FinalEvent>;
  private readonly startedAt = now();
  private readonly summary = new RunSummary();
  private readonly cancelFlag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly timers: NodeJS.Timeout[] = [];
  private worker: Worker | undefined;
  private outcome: Outcome | undefined;
  /** Present once the solver has begun to look for one. */
  private explanation: Explanation | undefined;
  private names = '';
  private values: Float64Array | undefined;

  constructor(
    private readonly request: SolveRequest,
    private readonly onEvent: (event: RunEvent) => void,
  ) {
    this.finished = this.run();
  }

  stop(): void {
    Atomics.store(this.cancelFlag, 0, 1);
    this.endAfter(0, { status: 'cancelled', reason: null });
  }

  private get seconds(): number {
    return (now() - this.startedAt) / 1000;
  }

  private async run(): Promise<FinalEvent> {
    const { source, options, runtimeDirectory } = this.request;
    this.emit(startedEvent(source.entry, options));
    if (options.timeLimit !== null)
      this.endAfter(1000 * options.timeLimit, { status: 'time-limit', reason: null });
    const adviser = new Adviser();
    const review = (): void => {
      const advice = this.outcome ? undefined : adviser.review(this.summary, this.seconds);
      if (advice !== undefined) this.emit(advice);
    };
    this.timers.push(setInterval(review, REVIEW_MILLISECONDS));
    try {
      const runtime = await loadRuntime(runtimeDirectory);
      if (this.outcome === undefined) await this.runWorker(runtime);
    } catch (error) {
      this.outcome ??= { status: 'failed', reason: `The solver could not start: ${String(error)}` };
    }
    this.timers.forEach(clearTimeout);
    return this.summary.final ?? this.finish();
  }

  private runWorker(runtime: Runtime): Promise<void> {
    const { source, options } = this.request;
    const { startedAt, cancelFlag } = this;
    const workerData: CoordinatorTask = {
      role: 'coordinator',
      runtime,
      source,
      options,
      startedAt,
      cancelFlag,
    };
    const worker = (this.worker = new Worker(runtime.workerScript, { workerData }));
    worker.on('message', (message: CoordinatorMessage) => this.receive(message));
    worker.on('error', (error) => this.end({ status: 'failed', reason: describeCrash(error) }));
    // Node delivers a worker's remaining messages before it reports the exit.
    return new Promise((resolve) => worker.once('exit', () => resolve()));
  }

  private receive(message: CoordinatorMessage): void {
    switch (message.kind) {
      case 'event':
        return this.emit(message.event);
      case 'names':
        this.names = message.names;
        return;
      case 'solution':
        this.values = message.values;
        return this.emit(message.event);
      case 'verdict':
        this.outcome ??= message.outcome;
        this.explanation = {};
        return this.endAfter(1000 * this.request.options.conflictTime, message.outcome);
      case 'explanation':
        this.explanation = message.explanation;
        return;
      case 'outcome':
        return this.end(message.outcome);
    }
  }

  private endAfter(milliseconds: number, outcome: Outcome): void {
    const delay = milliseconds + GRACE_MILLISECONDS;
    if (delay > LONGEST_TIMER_MILLISECONDS || this.summary.final) return;
    this.timers.push(setTimeout(() => this.end(outcome), delay));
  }

  private end(outcome: Outcome): void {
    this.outcome ??= outcome;
    void this.worker?.terminate();
  }

  private finish(): FinalEvent {
    const outcome: Outcome = this.outcome ?? {
      status: 'failed',
      reason: "The solver's thread ended without a result.",
    };
    const { values, explanation } = this;
    const solution = values && {
      names: values.length > 0 ? this.names.split('\n') : [],
      values: Array.from(values),
    };
    if (explanation && !explanation.conflict && !explanation.runaway)
      this.emit({ type: 'notice', seconds: this.seconds, message: NOT_EXPLAINED });
    const event = this.summary.finish(outcome, this.seconds, solution ?? null, explanation);
    this.emit(event);
    return event;
  }

  private emit(event: RunEvent): void {
    this.summary.add(event);
    this.onEvent(event);
  }
}

/** HiGHS is compiled once, so later solves start on code that is already optimised. */
function loadRuntime(directory: string): Promise<Runtime> {
  let runtime = runtimes.get(directory);
  if (runtime === undefined) {
    runtime = readFile(join(directory, 'highs.wasm'))
      .then((bytes) => WebAssembly.compile(bytes))
      .then((compiledHighs) => ({ compiledHighs, workerScript: join(directory, 'solver.js') }));
    runtimes.set(directory, runtime);
    runtime.catch(() => runtimes.delete(directory));
  }
  return runtime;
}
