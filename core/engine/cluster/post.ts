import { QueueEvents, type QueueEventsListener } from 'bullmq';
import { type Connection } from './connection';
import { failure, type Job } from './job';
import { VERSION } from './roster';
import { encode, LARGEST_MESSAGE_BYTES } from './wire';

/** A job is looked for in Redis once it has been unanswered for this long. */
const MILLISECONDS_BEFORE_LOOKING = 900;

/** A job that is not there may have its reply on the way. It is sent again at the 2nd, 4th and 8th such look, and fails at this one. */
const MOST_MISSES = 16;

/** As it travels. */
export interface ReplyEvent {
  readonly job: string;
  readonly reply: string;
}

interface ReplyListener extends QueueEventsListener {
  reply: (event: ReplyEvent, entry: string) => void;
}

interface OpenJob {
  readonly thread: string;
  readonly job: Job;
  readonly settle: (reply: unknown) => void;
  /** Infinite while Redis is being told or asked about it. */
  seenAt: number;
  misses: number;
}

/**
 * A run's jobs and their replies. Each thread of a worker has a queue, so that a block stays where its basis is.
 * Replies come as events of the run's own, which no other run reads.
 */
export class Post {
  private readonly open = new Map<string, OpenJob>();
  private readonly replies: QueueEvents;
  private count = 0;
  private uploads = Promise.resolve();
  private lastEntry: string | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly run: string,
  ) {
    this.replies = new QueueEvents(run, { ...connection.options, lastEventId: '0' })
      .on('error', connection.report)
      .on<ReplyListener>('reply', (event: ReplyEvent, entry: string) => this.receive(event, entry));
  }

  /** Gives the reply unchecked, or nothing if the job is withdrawn. */
  ask(thread: string, job: Job): Promise<unknown> {
    const id = `${this.run}-${++this.count}`;
    return new Promise((settle) => {
      const open = { thread, job, settle, seenAt: Infinity, misses: 0 };
      this.open.set(id, open);
      // One upload at a time: encoding them all at once would take their size in memory, and longer than the lease.
      if (job.groups || job.blocks.some(({ data }) => data))
        this.uploads = this.uploads.then(() => this.add(id, open));
      else void this.add(id, open);
    });
  }

  /** Withdraws the jobs of all other threads. */
  async keepOnly(threads: readonly string[]): Promise<void> {
    const withdrawn = [...this.open].filter(([, { thread }]) => !threads.includes(thread));
    for (const [id] of withdrawn) this.settle(id, undefined);
    await Promise.allSettled(
      withdrawn.map(([id, { thread }]) => this.connection.queue(thread).remove(id)),
    );
  }

  /** Call often. BullMQ retries a job that stalls, but cannot know of one that Redis has lost. */
  review(): void {
    const { connection, lastEntry } = this;
    for (const [id, open] of this.open)
      if (performance.now() - open.seenAt > MILLISECONDS_BEFORE_LOOKING)
        void this.lookFor(id, open);
    if (lastEntry)
      connection.redis
        .xtrim(connection.repliesOf(this.run), 'MINID', lastEntry)
        .catch(connection.report);
    this.lastEntry = undefined;
  }

  async close(): Promise<void> {
    const { connection } = this;
    await Promise.allSettled([
      this.keepOnly([]),
      this.replies.close(),
      connection.redis.del(connection.repliesOf(this.run)),
    ]);
  }

  private async add(id: string, open: OpenJob): Promise<void> {
    if (!this.open.has(id)) return;
    open.seenAt = Infinity;
    try {
      await this.connection.queue(open.thread).add(VERSION, encode(open.job), {
        jobId: id,
        removeOnComplete: true,
        removeOnFail: true,
        sizeLimit: LARGEST_MESSAGE_BYTES,
      });
      open.seenAt = performance.now();
    } catch (error) {
      // A refusal is not the thread's fault. It closes the post, which withdraws the job.
      this.connection.report(error);
      this.fail(id, `Its job could not be sent: ${this.connection.troubleOf(error).cause}.`);
    }
  }

  private async lookFor(id: string, open: OpenJob): Promise<void> {
    open.seenAt = Infinity;
    const state = await this.connection
      .queue(open.thread)
      .getJobState(id)
      .catch(this.connection.report);
    open.seenAt = performance.now();
    if (state !== 'unknown' || !this.open.has(id)) return;
    const misses = ++open.misses;
    if (misses === MOST_MISSES) this.fail(id, 'Its answers do not arrive.');
    else if (misses > 1 && Number.isInteger(Math.log2(misses))) await this.add(id, open);
  }

  /** A late or repeated reply finds its job settled. */
  private receive({ job, reply }: ReplyEvent, entry: string): void {
    this.lastEntry = entry;
    if (!this.open.has(job)) return;
    try {
      if (reply.length > LARGEST_MESSAGE_BYTES) return this.fail(job, 'Its answer is too large.');
      this.settle(job, JSON.parse(reply));
    } catch {
      this.fail(job, 'Its answer is not JSON.');
    }
  }

  private fail(id: string, reason: string): void {
    this.settle(id, failure(reason));
  }

  private settle(id: string, reply: unknown): void {
    this.open.get(id)?.settle(reply);
    this.open.delete(id);
  }
}
