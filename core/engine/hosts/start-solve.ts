import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ProjectSource } from '../../project/gather';
import type { FinalEvent, RunEvent } from '../../run/events';
import type { SolveOptions } from '../../run/options';
import type { Runtime } from './messages';
import { Supervisor } from './supervisor';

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

const runtimes = new Map<string, Promise<Runtime>>();

/** Reads and solves a model on worker threads. The calling thread only passes events on. */
export function startSolve(
  request: SolveRequest,
  onEvent: (event: RunEvent) => void,
): RunningSolve {
  const { source, options, runtimeDirectory } = request;
  return new Supervisor(source, options, () => loadRuntime(runtimeDirectory), onEvent);
}

/** HiGHS is compiled once, so later solves start on code that is already optimised. A caller may ask for that ahead of a solve. */
export function loadRuntime(directory: string): Promise<Runtime> {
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
