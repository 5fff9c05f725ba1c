import type { ClusterState } from '../../run/events';
import type { BlockAnswer, BlockRequest, Blocks } from '../blocks/block-evaluator';
import { type ClusterAddress, describeAddress } from './address';
import { Admission } from './admission';
import type { Balance } from './balance';
import type { Connection } from './connection';
import type { Job } from './job';
import { Post } from './post';
import { RemoteBlocks, type Workforce } from './remote-blocks';
import { type Card, queuesOf, Roster, VERSION, workerOf } from './roster';
import { NO_ANSWER, type Trouble } from './trouble';

const REVIEW_MILLISECONDS = 500;
const REPORT_MILLISECONDS = 2000;
/** The first round waits this long for Redis to answer. */
const FIRST_WAIT_MILLISECONDS = 3000;

export interface ClusterListener {
  notice(message: string): void;
  report(state: ClusterState): void;
}

/** A run's time on the cluster, from joining to leaving. */
interface Stay {
  readonly connection: Connection;
  readonly roster: Roster;
  readonly post: Post;
}

/** A run's side of the cluster: it follows the workers as they come and go, and says what they do. */
export class ClusterRun implements Workforce {
  threads: readonly string[] = [];
  /** A run that joins again does so under a new name. */
  run = '';
  private readonly admission: Admission;
  private stay: Stay | undefined;
  /** Why there is no stay. */
  private trouble: Trouble | undefined;
  private readonly timer: NodeJS.Timeout;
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
  private waitsSince = performance.now();
  /** Undefined until it is known. */
  private isLocal: boolean | undefined;
  private toldCause: string | undefined;
  private readonly known: Promise<void>;
  private onKnown = (): void => {};

  constructor(
    private readonly address: ClusterAddress,
    private readonly listener: ClusterListener,
  ) {
    this.known = new Promise((resolve) => (this.onKnown = resolve));
    this.admission = new Admission(address, {
      join: (connection) => this.join(connection),
      leave: () => this.leave(),
      wait: (trouble) => {
        this.trouble = trouble;
        this.review();
      },
    });
    // During a stay, the roster sets the pace.
    this.timer = setInterval(() => this.stay ?? this.review(), REVIEW_MILLISECONDS);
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

  async ask(thread: string, job: Job): Promise<unknown> {
    return this.stay?.post.ask(thread, job);
  }

  dismiss(thread: string, reason: string): void {
    if (this.stay === undefined || this.dismissed.has(thread)) return;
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
  close(): Promise<void> {
    this.report();
    clearInterval(this.timer);
    return this.admission.close();
  }

  private join(connection: Connection): void {
    const card = { name: 'run', version: VERSION, threads: 0 };
    const roster = new Roster(connection, card, REVIEW_MILLISECONDS, () => this.review());
    this.run = roster.id;
    this.stay = { connection, roster, post: new Post(connection, roster.id) };
    this.trouble = undefined;
    this.waitsSince = performance.now();
  }

  private async leave(): Promise<void> {
    const { stay } = this;
    this.stay = undefined;
    this.threads = [];
    await Promise.allSettled([stay?.post.close(), stay?.roster.close()]);
  }

  private get isHeard(): boolean {
    return this.stay?.roster.isHeard ?? false;
  }

  private get cause(): string | undefined {
    return (this.stay?.connection.trouble ?? this.trouble)?.cause;
  }

  private review(): void {
    const mayAnswerYet =
      this.isLocal === undefined &&
      !this.isHeard &&
      this.cause === undefined &&
      performance.now() - this.waitsSince < FIRST_WAIT_MILLISECONDS;
    if (mayAnswerYet) return;
    const hasChanged = this.followWorkers();
    this.followThreads();
    this.stay?.post.review();
    if (hasChanged || performance.now() - this.reportedAt >= REPORT_MILLISECONDS) this.report();
    this.onKnown();
  }

  /** Returns true if any has come or gone. */
  private followWorkers(): boolean {
    const { listener, refused, workers: earlier } = this;
    const workers = new Map<string, Card>();
    for (const [id, card] of this.stay?.roster.members ?? []) {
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
    if (this.isLocal !== undefined && this.isHeard) {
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
    void this.stay?.post.keepOnly(this.threads);
    const isLocal = this.threads.length === 0;
    // A refusal is news even to a run that is already on its own.
    const hasNewTrouble = this.trouble !== undefined && this.trouble.cause !== this.toldCause;
    if (!isLocal) this.toldCause = undefined;
    else if (this.isLocal !== true || hasNewTrouble) {
      this.toldCause = this.cause;
      const cause = this.isHeard
        ? 'has no worker for this run'
        : `cannot be used (${this.cause ?? NO_ANSWER.cause})`;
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
