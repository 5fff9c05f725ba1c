import type { Worker } from 'node:worker_threads';
import { sizeOfScenario } from '../../stochastic/two-stage';
import {
  type BlockAnswer,
  type BlockEvaluator,
  type BlockRequest,
  type Blocks,
  sizesOfBlocks,
} from '../blocks/block-evaluator';
import { LocalBlocks } from '../blocks/local-blocks';
import type { Highs } from '../lp/highs';
import type { Plan } from '../plan/plan';
import { describeCrash } from '../progress/crash';
import { Ending } from '../progress/ending';
import { dealBlocks, solveUnclaimed } from './claims';
import { type ActivityBoard, startCount } from './heartbeat';
import type { HelperReply, HelperRequest, Runtime } from './messages';
import { inSharedMemory } from './shared-memory';
import { WaitingThreads, withoutListeners } from './waiting-threads';

/**
 * Helpers start at once for blocks of this many entries in all; for smaller ones, only once the blocks have
 * taken this long. V8 compiles the engine anew for each thread, so a short run is quicker without them.
 */
const SIZE_WORTH_THREADS = 600_000;
const MILLISECONDS_WORTH_THREADS = 500;
/** A block's integers take many times as long as its LP. */
const MILLISECONDS_BEFORE_INTEGERS = 50;

/** What a run may use for its blocks. */
export interface Helpers {
  readonly runtime: Runtime;
  /** With the coordinator's. */
  readonly threads: number;
  readonly waiting: WaitingThreads;
  /** They go back to `waiting` when their work is done. */
  readonly areKept?: boolean;
}

export function helpersFor(runtime: Runtime, threads: number, kept?: WaitingThreads): Helpers {
  const waiting = kept ?? new WaitingThreads(runtime.workerScript, 'helper');
  return { runtime, threads, waiting, areKept: kept !== undefined };
}

/** For a large plan they start at once, and are ready when it has been prepared. */
export function startEarlyFor(
  { model, groups, summary }: Plan,
  { waiting, threads }: Helpers,
): void {
  const size = groups
    ? summary.blocks * sizeOfScenario(groups.model)
    : model.matrix.values.length + model.cost.length;
  if (size >= SIZE_WORTH_THREADS)
    waiting.startEarly(Math.min(threads, groups?.count ?? summary.blocks) - 1);
}

/** Solves blocks on the calling thread and, where that pays, on helper threads beside it. */
export class ThreadedBlocks implements BlockEvaluator {
  private readonly blocks: Blocks;
  private readonly local: LocalBlocks;
  /** One for each thread; the first is the caller's. */
  private readonly orders: Int32Array[];
  private readonly claims: Int32Array;
  private helpers: Worker[] = [];
  private round = 0;
  private isRoundOpen = false;
  private millisecondsSpent = 0;
  private readonly answers = new Map<number, BlockAnswer>();
  private failure: Ending | undefined;
  private wake: () => void = () => {};

  constructor(
    highs: Highs,
    blocks: Blocks,
    throwIfInterrupted: () => void,
    private readonly supply: Helpers,
    /** So many helpers sit a round out, and leave their cores to another solve. */
    private readonly lentThreads: () => number,
    private readonly board?: ActivityBoard,
  ) {
    const sizes = sizesOfBlocks(blocks);
    this.orders = inSharedMemory(dealBlocks(sizes, Math.min(supply.threads, sizes.length)));
    const isLarge = sizes.reduce((sum, size) => sum + size, 0) >= SIZE_WORTH_THREADS;
    this.blocks = isLarge && this.orders.length > 1 ? inSharedMemory(blocks) : blocks;
    this.local = new LocalBlocks(highs, this.blocks, throwIfInterrupted);
    this.claims = new Int32Array(
      new SharedArrayBuffer(sizes.length * Int32Array.BYTES_PER_ELEMENT),
    );
    if (isLarge) this.startHelpers();
  }

  async evaluate(request: BlockRequest): Promise<BlockAnswer[]> {
    const started = performance.now();
    const worth = request.integers ? MILLISECONDS_BEFORE_INTEGERS : MILLISECONDS_WORTH_THREADS;
    if (this.millisecondsSpent >= worth) this.startHelpers();
    const { claims, board } = this;
    if (board) startCount(board, request.blocks.length);
    const round = ++this.round;
    this.answers.clear();
    this.isRoundOpen = true;
    for (const block of request.blocks) Atomics.store(claims, block, round);
    const [own, ...others] = this.orders.map((order): HelperRequest => ({
      request,
      order,
      claims,
      round,
      board,
    }));
    const working = Math.max(0, this.helpers.length - this.lentThreads());
    this.helpers.slice(0, working).forEach((helper, index) => helper.postMessage(others[index]));

    this.collect(solveUnclaimed(this.local, own));
    while (this.answers.size < request.blocks.length) {
      if (this.failure !== undefined) throw this.failure;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    this.isRoundOpen = false;
    this.millisecondsSpent += performance.now() - started;
    return request.blocks.map((block) => this.answers.get(block) as BlockAnswer);
  }

  async dispose(): Promise<void> {
    const { waiting, areKept } = this.supply;
    // One that is still at work would send its answers to the next run.
    const isKept = areKept && !this.isRoundOpen && this.failure === undefined;
    const release = async (helper: Worker): Promise<unknown> =>
      isKept ? waiting.keep(withoutListeners(helper)) : helper.terminate();
    await Promise.all([this.local.dispose(), ...this.helpers.map(release)]);
  }

  private startHelpers(): void {
    if (this.helpers.length > 0) return;
    const { runtime, waiting } = this.supply;
    this.helpers = this.orders.slice(1).map(() =>
      waiting
        .take({ role: 'helper', runtime, blocks: this.blocks })
        .on('message', (reply: HelperReply) => this.collect(reply))
        .on('error', (error) => this.fail(describeCrash(error)))
        .on('exit', () => this.fail('A thread that solves blocks ended without its answers.')),
    );
  }

  private collect(reply: HelperReply): void {
    for (const [block, answer] of reply) this.answers.set(block, answer);
    this.wake();
  }

  private fail(reason: string): void {
    this.failure ??= new Ending('failed', reason, true);
    this.wake();
  }
}
