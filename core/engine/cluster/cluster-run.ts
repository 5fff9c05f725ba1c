import type { ClusterState } from '../../run/events';
import type { BlockAnswer, BlockRequest, Blocks } from '../blocks/block-evaluator';
import { type ClusterAddress, describeAddress } from './address';
import type { Balance } from './balance';
import { Connection } from './connection';
import type { Job } from './job';
import { Post } from './post';
import { RemoteBlocks, type Workforce } from './remote-blocks';
import { type Card, queuesOf, Roster, VERSION, workerOf } from './roster';

const REVIEW_MILLISECONDS = 500;
const REPORT_MILLISECONDS = 2000;
/** The first round waits this long for Redis to answer. */
const FIRST_WAIT_MILLISECONDS = 3000;

export interface ClusterListener {
  notice(message: string): void;
  report(state: ClusterState): void;
}

/** A run's side of the cluster: it follows the workers as they come and go, and says what they do. */
export class ClusterRun implements Workforce {
  threads: readonly string[] = [];
  private readonly connection: Connection;
  private readonly roster: Roster;
  private readonly post: Post;
  private readonly sets = new Map<number, RemoteBlocks>();
  /** Of the set that was asked last, which reports speak of even when it is closed. */
  private latest: Balance | undefined;
  private workers: ReadonlyMap<string, Card> = new Map();
  private readonly refused = new Set<string>();
  private readonly dismissed = new Set<string>();
  /** For each thread, since the last report. */
  private readonly busyMilliseconds = new Map<string, number>();
  private readonly tookPart = new Set<string>();
  private blockSolves = 0;
  private reportedAt = performance.now();
  private readonly startedAt = performance.now();
  /** Undefined until it is known. */
  private isLocal: boolean | undefined;
  private isClosed = false;
  private readonly known: Promise<void>;
  private onKnown = (): void => {};

  constructor(
    private readonly address: ClusterAddress,
    private readonly listener: ClusterListener,
  ) {
    this.known = new Promise((resolve) => (this.onKnown = resolve));
    this.connection = new Connection(address);
    const card = { name: 'run', version: VERSION, threads: 0 };
    this.roster = new Roster(this.connection, card, REVIEW_MILLISECONDS, () => this.review());
    this.post = new Post(this.connection, this.run);
  }

  get run(): string {
    return this.roster.id;
  }

  get openSets(): Int32Array {
    return Int32Array.from(this.sets.keys());
  }

  openSet(set: number, blocks: Blocks): void {
    this.sets.set(set, new RemoteBlocks(this, set, blocks));
  }

  closeSet(set: number): void {
    this.sets.delete(set);
  }

  /** Blocks have no answer where no worker could give one. */
  async evaluate(set: number, request: BlockRequest): Promise<(BlockAnswer | undefined)[]> {
    await this.known;
    const blocks = this.sets.get(set);
    this.latest = blocks?.balance;
    return blocks?.evaluate(request) ?? [];
  }

  ask(thread: string, job: Job): Promise<unknown> {
    return this.post.ask(thread, job);
  }

  dismiss(thread: string, reason: string): void {
    if (this.dismissed.has(thread)) return;
    this.dismissed.add(thread);
    const name = this.workers.get(workerOf(thread))?.name;
    this.listener.notice(`A thread of the worker ${name} is left out from here on. ${reason}`);
    this.followThreads();
  }

  credit(thread: string, milliseconds: number): void {
    this.busyMilliseconds.set(thread, (this.busyMilliseconds.get(thread) ?? 0) + milliseconds);
    this.tookPart.add(workerOf(thread));
    this.blockSolves++;
  }

  /** Workers see that the run has left, and forget its blocks. */
  async close(): Promise<void> {
    this.report();
    this.threads = [];
    this.isClosed = true;
    await Promise.allSettled([this.post.close(), this.roster.close()]);
    this.connection.close();
  }

  private review(): void {
    const { roster, connection } = this;
    const mayAnswerYet =
      this.isLocal === undefined &&
      !roster.isHeard &&
      connection.trouble === undefined &&
      performance.now() - this.startedAt < FIRST_WAIT_MILLISECONDS;
    if (mayAnswerYet || this.isClosed) return;
    const hasChanged = this.followWorkers();
    this.followThreads();
    this.post.review();
    if (hasChanged || performance.now() - this.reportedAt >= REPORT_MILLISECONDS) this.report();
    this.onKnown();
  }

  /** Returns true if any has come or gone. */
  private followWorkers(): boolean {
    const { listener, refused, workers: earlier, roster } = this;
    const workers = new Map<string, Card>();
    for (const [id, card] of roster.members) {
      if (card.threads === 0 || refused.has(id)) continue;
      if (card.version === VERSION) {
        workers.set(id, card);
        continue;
      }
      refused.add(id);
      listener.notice(
        `The worker ${card.name} is refused: it has version ${card.version}, and this run has ${VERSION}.`,
      );
    }
    this.workers = workers;
    const joined = [...workers].filter(([id]) => !earlier.has(id));
    const left = [...earlier].filter(([id]) => !workers.has(id));
    if (this.isLocal !== undefined && roster.isHeard) {
      for (const [, { name }] of joined) listener.notice(`The worker ${name} has joined.`);
      for (const [, { name }] of left)
        listener.notice(`The worker ${name} has left, or is silent.`);
    }
    return joined.length + left.length > 0;
  }

  private followThreads(): void {
    this.threads = [...this.workers]
      .flatMap(([id, card]) => queuesOf(id, card))
      .filter((thread) => !this.dismissed.has(thread));
    void this.post.keepOnly(this.threads);
    const isLocal = this.threads.length === 0;
    if (isLocal && this.isLocal !== true) {
      const cause = this.roster.isHeard
        ? 'has no worker for this run'
        : `cannot be used (${this.connection.trouble ?? 'it does not answer'})`;
      this.listener.notice(
        `The cluster at ${describeAddress(this.address)} ${cause}. Until that changes, the blocks are solved on this machine.`,
      );
    }
    this.isLocal = isLocal;
  }

  private report(): void {
    const elapsed = performance.now() - this.reportedAt;
    const sumOver = (id: string, card: Card, of: (thread: string) => number): number =>
      queuesOf(id, card).reduce((sum, thread) => sum + of(thread), 0);
    this.listener.report({
      workers: this.tookPart.size,
      blockSolves: this.blockSolves,
      present: [...this.workers].map(([id, card]) => ({
        name: card.name,
        threads: card.threads,
        blocks: sumOver(id, card, (thread) => this.latest?.shareOf(thread).size ?? 0),
        load: Math.min(
          1,
          sumOver(id, card, (thread) => this.busyMilliseconds.get(thread) ?? 0) /
            (elapsed * card.threads),
        ),
      })),
    });
    this.busyMilliseconds.clear();
    this.reportedAt = performance.now();
  }
}
