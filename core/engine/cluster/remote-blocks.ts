import { pick } from '../../model/sparse-matrix';
import { numbersBelow } from '../../model/submodel';
import { TOLERANCES } from '../../model/tolerances';
import {
  type BlockAnswer,
  type BlockRequest,
  type Blocks,
  sizesOfBlocks,
} from '../blocks/block-evaluator';
import type { ScenarioGroups } from '../plan/scenario-groups';
import { Balance } from './balance';
import { type AskedBlock, type Job, narrowed, type Reply } from './job';
import { readReply } from './job-schemas';

/** New blocks are sent in jobs of about this many entries, so that a thread starts on the first while the rest travel. */
const ENTRIES_A_JOB = 200_000;
/** A thread that loses its data this often in one round will not keep it. */
const MOST_FORGETTINGS = 5;

/** The threads of the workers, each by the name of its queue. */
export interface Workforce {
  readonly run: string;
  readonly threads: readonly string[];
  readonly openSets: Int32Array;
  /** Gives the reply as it came, or nothing if the thread has left. */
  ask(thread: string, job: Job): Promise<unknown>;
  /** It gets no more jobs from this run. */
  dismiss(thread: string, reason: string): void;
  /** For one block that it has solved. */
  credit(thread: string, milliseconds: number): void;
}

interface Round {
  readonly request: BlockRequest;
  /** A round may ask twice: for the cuts, and then for the solutions. */
  readonly wanted: 'all' | 'cuts' | 'solutions';
  readonly answers: Map<number, BlockAnswer>;
  /** Of the blocks that were warm. */
  readonly times: Map<number, number>;
  readonly forgettings: Map<string, number>;
}

/** One set of blocks, spread over the workers. */
export class RemoteBlocks {
  readonly balance: Balance;
  private readonly sizes: readonly number[];
  private rounds = 0;
  /** For each thread, the blocks that it has been sent. */
  private readonly sent = new Map<string, Set<number>>();

  constructor(
    private readonly workforce: Workforce,
    private readonly set: number,
    private readonly blocks: Blocks,
  ) {
    this.sizes = sizesOfBlocks(blocks);
    this.balance = new Balance(this.sizes);
  }

  /** Blocks have no answer if no worker is left. Solutions are far larger than cuts, and travel only from a point that is the best so far. */
  async evaluate(request: BlockRequest): Promise<(BlockAnswer | undefined)[]> {
    const { blocks, solutionsBelow = Infinity } = request;
    const answers = new Map<number, BlockAnswer>();
    const wanted = solutionsBelow < Infinity && !('model' in this.blocks) ? 'cuts' : 'all';
    const round: Round = { request, wanted, answers, times: new Map(), forgettings: new Map() };
    this.rounds++;
    this.followWorkforce();
    this.balance.rebalance();
    this.relieveIdleThreads(round);
    await this.solve(blocks, round);
    this.balance.record(round.times);
    if (
      wanted === 'cuts' &&
      (answers.size < blocks.length || mayBeBelow(answers, solutionsBelow))
    ) {
      answers.clear();
      this.followWorkforce();
      await this.solve(blocks, { ...round, wanted: 'solutions' });
    }
    return blocks.map((block) => answers.get(block));
  }

  private followWorkforce(): void {
    const { threads } = this.workforce;
    this.balance.setThreads(threads);
    for (const thread of this.sent.keys()) if (!threads.includes(thread)) this.sent.delete(thread);
  }

  /** A thread learns its share from its next job, so one that has lost all its blocks gets an empty one. */
  private relieveIdleThreads(round: Round): void {
    for (const [thread, { size }] of this.sent)
      if (size > 0 && this.balance.shareOf(thread).size === 0)
        void this.workforce.ask(thread, this.jobFor(thread, [], round));
  }

  private async solve(blocks: readonly number[], round: Round): Promise<void> {
    if (this.workforce.threads.length === 0) return;
    const jobs = [...this.balance.place(blocks)].flatMap(([thread, own]) =>
      this.inBatches(thread, own).map((batch, turn) => ({ thread, batch, turn })),
    );
    // Every thread gets its first job before any gets its second.
    jobs.sort((left, right) => left.turn - right.turn);
    await Promise.all(jobs.map(({ thread, batch }) => this.solveOn(thread, batch, round)));
  }

  private async solveOn(thread: string, blocks: number[], round: Round): Promise<void> {
    const { workforce } = this;
    const areWarm = blocks.map((block) => this.sent.get(thread)?.has(block));
    const job = this.jobFor(thread, blocks, round);
    const data = await workforce.ask(thread, job);
    const reply = data === undefined ? undefined : readReply(data, job, this.blocks);
    if (reply?.kind !== 'solved') {
      this.giveUp(thread, reply, round);
      return this.solve(blocks, round);
    }
    reply.blocks.forEach(({ answer, milliseconds }, at) => {
      round.answers.set(blocks[at], answer);
      if (round.wanted === 'solutions') return;
      if (areWarm[at]) round.times.set(blocks[at], milliseconds);
      else this.balance.recordColdStart(blocks[at], milliseconds);
      workforce.credit(thread, milliseconds);
    });
  }

  private giveUp(thread: string, reply: Reply | undefined, { forgettings }: Round): void {
    this.sent.delete(thread);
    if (reply?.kind === 'failed') this.workforce.dismiss(thread, reply.reason);
    if (reply?.kind === 'forgotten') {
      forgettings.set(thread, (forgettings.get(thread) ?? 0) + 1);
      if (forgettings.get(thread) === MOST_FORGETTINGS)
        this.workforce.dismiss(thread, 'It keeps losing its blocks.');
    }
    this.followWorkforce();
  }

  private inBatches(thread: string, blocks: readonly number[]): number[][] {
    const batches: number[][] = [[]];
    let entries = 0;
    for (const block of blocks) {
      if (entries >= ENTRIES_A_JOB) {
        batches.push([]);
        entries = 0;
      }
      batches[batches.length - 1].push(block);
      if (!('model' in this.blocks || this.sent.get(thread)?.has(block)))
        entries += this.sizes[block];
    }
    return batches;
  }

  private jobFor(thread: string, asked: readonly number[], round: Round): Job {
    const { blocks, workforce } = this;
    const { blocks: _all, solutionsBelow: _limit, held, firstBases, ...request } = round.request;
    const share = this.balance.shareOf(thread);
    const earlier = this.sent.get(thread);
    const masterSize = request.point.length;
    const columns =
      'model' in blocks
        ? numbersBelow(masterSize)
        : unionOf(asked.map((block) => blocks[block].linked));
    const describe = (block: number): AskedBlock => {
      if ('model' in blocks) return { block };
      return {
        block,
        ...(!earlier?.has(block) && { data: blocks[block], basis: firstBases?.[block] }),
        held: held && pick(held[block], blocks[block].integers),
      };
    };
    this.sent.set(
      thread,
      new Set([...[...(earlier ?? [])].filter((block) => share.has(block)), ...asked]),
    );
    return {
      run: workforce.run,
      set: this.set,
      openSets: workforce.openSets,
      share: Int32Array.from(share),
      round: this.rounds,
      withholdsSolutions: round.wanted === 'cuts',
      groups: 'model' in blocks && earlier === undefined ? withoutNames(blocks) : undefined,
      blocks: asked.map(describe),
      masterSize,
      columns,
      request: narrowed(request, columns),
    };
  }
}

function unionOf(lists: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const list of lists) {
    all.set(list, end);
    end += list.length;
  }
  return all.sort().filter((column, at) => column !== all[at - 1]);
}

function mayBeBelow(answers: ReadonlyMap<number, BlockAnswer>, limit: number): boolean {
  let [sum, magnitude] = [0, Math.abs(limit)];
  for (const { value } of answers.values()) {
    sum += value;
    magnitude += Math.abs(value);
  }
  return sum - TOLERANCES.cancellation * magnitude < limit;
}

/** A worker gets numbers alone. */
function withoutNames(groups: ScenarioGroups): ScenarioGroups {
  const { numbers, pattern, firstStage, secondStage, distribution } = groups.model;
  const [first, second] = [firstStage, secondStage].map(({ columns, rows }) => ({ columns, rows }));
  return {
    ...groups,
    model: {
      numbers,
      pattern,
      firstStage: first,
      secondStage: second,
      distribution: { ...distribution, names: undefined },
    },
  };
}
