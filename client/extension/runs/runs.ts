import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import {
  coordinatorsIn,
  type RunningSolve,
  startSolve,
} from '../../../core/engine/hosts/start-solve';
import type { WaitingThreads } from '../../../core/engine/hosts/waiting-threads';
import type { Start } from '../../../core/engine/plan/start';
import type { ProjectSource } from '../../../core/project/source';
import { checkpointOf } from '../../../core/run/checkpoint';
import type { CheckpointEvent, RunEvent } from '../../../core/run/events';
import type { SolveOptions } from '../../../core/run/options';
import { thinOut } from '../../../core/run/thin-out';
import type { ClusterSettings } from '../cluster';
import { isSame } from '../models';
import { Run, type RunUpdate } from './run';
import { Starts } from './starts';

/** A fast solve makes thousands of events a second; the views hear of them ten times a second. */
const BATCH_MILLISECONDS = 100;
/** Saving the best solution holds up the extension host, so a large one is saved less often. */
const SECONDS_BETWEEN_SAVES = 0.5;
const VALUES_SAVED_A_SECOND = 200_000;
const URGENT_TYPES = new Set<RunEvent['type']>([
  'started',
  'model',
  'decomposition',
  'notice',
  'finished',
  'refused',
]);

interface Solving {
  readonly solve: RunningSolve;
  /** The lowest number that no other running solve has. Views that cannot share use it to keep apart. */
  readonly lane: number;
}

/** Runs solves, one for each file at a time, and passes their events to the views. */
export class Runs {
  /** The file of the latest run, whether it has ended or not. */
  latestUri: vscode.Uri | undefined;
  readonly starts = new Starts();
  private readonly solving = new Map<Run, Solving>();
  private readonly emitter = new vscode.EventEmitter<RunUpdate & Pick<Solving, 'lane'>>();
  readonly onDidUpdate = this.emitter.event;
  private readonly checkpointEmitter = new vscode.EventEmitter<Run>();
  /** A running solve has a new `checkpoint`. */
  readonly onDidCheckpoint = this.checkpointEmitter.event;
  private isShutDown = false;

  private readonly coordinators: WaitingThreads;

  constructor(
    readonly runtimeDirectory: string,
    readonly cluster: ClusterSettings,
  ) {
    this.coordinators = coordinatorsIn(runtimeDirectory);
  }

  get live(): Run[] {
    return [...this.solving.keys()];
  }

  liveRunOf(uri: vscode.Uri | undefined): Run | undefined {
    return uri && this.live.find((run) => isSame(uri, run.uri));
  }

  /** Stops the file's run in progress first. `onStart` hears of the new one before any view does, and `findStart` is asked once that has ended. */
  async solve(
    uri: vscode.Uri,
    source: ProjectSource,
    options: SolveOptions,
    {
      onStart,
      findStart,
    }: { onStart?: (run: Run) => void; findStart?: () => Start | undefined } = {},
  ): Promise<Run> {
    const cluster = await this.cluster.read();
    for (let earlier; (earlier = this.liveRunOf(uri));) await this.stop([earlier]);
    const run = new Run(
      `${new Date().toISOString().replace(/\D/g, '')}-${randomBytes(3).toString('hex')}`,
      uri,
    );
    if (this.isShutDown) return run;
    const taken = new Set([...this.solving.values()].map(({ lane }) => lane));
    const lane = [...Array(taken.size + 1).keys()].find((number) => !taken.has(number)) as number;
    run.isLive = true;
    this.latestUri = uri;
    onStart?.(run);

    let batch: RunEvent[] = [];
    const flush = (): void => {
      if (batch.length === 0) return;
      const events = thinOut(batch);
      batch = [];
      run.add(events);
      run.isLive = run.summary.final === undefined;
      if (!run.isLive) {
        this.solving.delete(run);
        run.checkpoint = undefined;
        this.starts.keep(run, solve.memory);
      }
      if (events[0].type === 'started' || !run.isLive)
        void vscode.commands.executeCommand(
          'setContext',
          'benders.isRunning',
          this.solving.size > 0,
        );
      this.emitter.fire({ run, events, lane });
    };
    const solve: RunningSolve = startSolve(
      {
        source,
        options,
        runtimeDirectory: this.runtimeDirectory,
        start: findStart?.(),
        cluster,
        keepsMemory: true,
        coordinators: vscode.workspace.getConfiguration('benders', uri).get('warmStart')
          ? this.coordinators
          : undefined,
      },
      (event) => {
        batch.push(event.type === 'checkpoint' ? withoutBulk(event) : event);
        if (URGENT_TYPES.has(event.type)) queueMicrotask(flush);
      },
    );
    this.solving.set(run, { solve, lane });
    const timer = setInterval(() => {
      flush();
      this.takeCheckpoint(run);
    }, BATCH_MILLISECONDS);
    await solve.finished;
    clearInterval(timer);
    flush();
    return run;
  }

  /** Resolves when their threads are gone. */
  async stop(runs: readonly Run[] = this.live): Promise<void> {
    const solves = runs.flatMap((run) => this.solving.get(run)?.solve ?? []);
    for (const solve of solves) solve.stop();
    await Promise.all(solves.map(({ finished }) => finished));
  }

  async shutDown(): Promise<void> {
    this.isShutDown = true;
    // The editor may not wait for the solves to stop.
    for (const run of this.live) this.takeCheckpoint(run);
    await this.stop();
    await this.coordinators.dispose();
  }

  followRenaming({ files }: vscode.FileRenameEvent): void {
    for (const { oldUri, newUri } of files) {
      const run = this.liveRunOf(oldUri);
      if (run) run.uri = newUri;
    }
  }

  private takeCheckpoint(run: Run): void {
    const best = this.solving.get(run)?.solve.best;
    if (best === undefined || best.objective === run.checkpoint?.objective) return;
    const pause = Math.max(SECONDS_BETWEEN_SAVES, best.values.length / VALUES_SAVED_A_SECOND);
    if (best.seconds < (run.checkpoint?.seconds ?? 0) + pause && !this.isShutDown) return;
    run.checkpoint = checkpointOf(best, true);
    this.checkpointEmitter.fire(run);
  }
}

/** The run's own `checkpoint` has all that, and is newer. */
function withoutBulk({
  outline: _outline,
  allValues: _values,
  ...rest
}: CheckpointEvent): RunEvent {
  return rest;
}
