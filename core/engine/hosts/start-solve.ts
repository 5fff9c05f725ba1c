import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ProjectSource } from '../../project/source';
import type { Incumbent } from '../../run/checkpoint';
import type { FinalEvent, RunEvent } from '../../run/events';
import type { SolveOptions } from '../../run/options';
import type { ClusterAddress } from '../cluster/address';
import type { Memory, Start } from '../plan/start';
import { ClusterLink } from './cluster-link';
import type { Runtime } from './messages';
import { Supervisor } from './supervisor';
import { WaitingThreads } from './waiting-threads';

export interface SolveRequest {
  readonly source: ProjectSource;
  readonly options: SolveOptions;
  /** The folder that holds the built `solver.js` and `highs.wasm`. */
  readonly runtimeDirectory: string;
  /** Leaves out the events `master`, `detail` and `detail-limit`, for a caller that neither shows nor saves them. */
  readonly skipsDetails?: boolean;
  readonly start?: Start;
  /** The blocks go to its workers. */
  readonly cluster?: ClusterAddress;
  /** Asks for `memory`. */
  readonly keepsMemory?: boolean;
  /** From `warmUp` or `coordinatorsIn`. With `keepsMemory`, the thread of a large model goes back there for the next solve. */
  readonly coordinators?: WaitingThreads;
}

export interface RunningSolve {
  /** Resolves, and never rejects, when the run has ended and its threads are gone or kept. */
  readonly finished: Promise<FinalEvent>;
  /** For the start of a later run. It is there once this one has ended, if Benders had time to hand it on. */
  readonly memory: Memory | undefined;
  /** The best solution at this moment. */
  readonly best: Incumbent | undefined;
  /** Ends the run within a second, with the best solution so far. */
  stop(): void;
}

const SCRIPT = 'solver.js';
const runtimes = new Map<string, Promise<Runtime>>();

/** Reads and solves a model on worker threads. The calling thread only passes events on. */
export function startSolve(
  request: SolveRequest,
  onEvent: (event: RunEvent) => void,
): RunningSolve {
  const { source, options, runtimeDirectory, skipsDetails = false, start, keepsMemory } = request;
  const { cluster } = request;
  const coordinators = request.coordinators ?? coordinatorsIn(runtimeDirectory);
  return new Supervisor(
    {
      source,
      options,
      skipsDetails,
      start,
      keepsMemory,
      mayBeKept: keepsMemory && coordinators === request.coordinators,
    },
    () => loadRuntime(runtimeDirectory),
    coordinators,
    onEvent,
    cluster && ((receive) => new ClusterLink(runtimeDirectory, cluster, receive)),
  );
}

/** Starts what a solve needs, while its caller is still reading the files. */
export function warmUp(directory: string): WaitingThreads {
  const coordinators = coordinatorsIn(directory);
  coordinators.startEarly(1);
  void loadRuntime(directory);
  return coordinators;
}

export function coordinatorsIn(directory: string): WaitingThreads {
  return new WaitingThreads(join(directory, SCRIPT), 'coordinator');
}

/** HiGHS is compiled once, so later solves start on code that is already optimised. */
export function loadRuntime(directory: string): Promise<Runtime> {
  let runtime = runtimes.get(directory);
  if (runtime === undefined) {
    runtime = readFile(join(directory, 'highs.wasm'))
      .then((bytes) => WebAssembly.compile(bytes))
      .then((compiledHighs) => ({ compiledHighs, workerScript: join(directory, SCRIPT) }));
    runtimes.set(directory, runtime);
    runtime.catch(() => runtimes.delete(directory));
  }
  return runtime;
}
