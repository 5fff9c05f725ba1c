import { type Job as QueuedJob, QueueEventsProducer, Worker } from 'bullmq';
import * as is from 'valibot';
import { countOf } from '../../formats/counts';
import { type Connection, ignore } from './connection';
import { failure, type Job, type Reply } from './job';
import { JOB, RUN_ID } from './job-schemas';
import type { ReplyEvent } from './post';
import { LEASE_MILLISECONDS, queuesOf, Roster, VERSION } from './roster';
import { decode, encode, LARGEST_MESSAGE_BYTES } from './wire';

const REVIEW_MILLISECONDS = 1000;
/** A run takes its replies off the stream as it reads them, so this is only a last limit. */
const MOST_WAITING_REPLIES = 100_000;

/** One thread of a worker. It gets one job at a time. */
export interface JobSolver {
  /** Gives nothing if the run was forgotten meanwhile. */
  solve(job: Job): Promise<Reply | undefined>;
  forget(run: string): void;
}

export interface TakerSettings {
  readonly name: string;
  readonly solvers: readonly JobSolver[];
  readonly say: (line: string) => void;
}

/** Takes the jobs of any run from a worker's queues, and forgets a run when that has left the cluster. */
export class JobTaker {
  private readonly roster: Roster;
  private readonly queues: readonly string[];
  private readonly consumers: readonly Worker[];
  private readonly runs = new Map<
    string,
    { readonly firstJobAt: number; readonly replies: QueueEventsProducer; blocks: number }
  >();
  private isClosed = false;
  private hasLeftovers = false;

  /** `onReview` is told every second whether Redis is heard. */
  constructor(
    private readonly connection: Connection,
    private readonly settings: TakerSettings,
    private readonly onReview: (isHeard: boolean) => void,
  ) {
    const { name, solvers } = settings;
    const card = { name, version: VERSION, threads: solvers.length };
    this.roster = new Roster(this.connection, card, REVIEW_MILLISECONDS, () => this.review());
    this.queues = queuesOf(this.roster.id, card);
    this.consumers = this.queues.map((queue, thread) =>
      new Worker(queue, (queued) => this.answer(queued, solvers[thread]), {
        ...this.connection.options,
        lockDuration: LEASE_MILLISECONDS,
        stalledInterval: LEASE_MILLISECONDS,
        runRetryDelay: REVIEW_MILLISECONDS,
      })
        .on('error', connection.report)
        .on('failed', (_, error) => connection.report(error)),
    );
  }

  /** Runs see it leave, and give its blocks to others. */
  async close(): Promise<void> {
    this.isClosed = true;
    const consumers = this.consumers.map((consumer) => consumer.close(true));
    for (const run of this.runs.keys()) this.forget(run);
    await Promise.allSettled([this.roster.close(), ...consumers]);
    await this.removeQueues();
  }

  private async answer({ id, name, data }: QueuedJob<unknown>, solver: JobSolver): Promise<void> {
    if (this.isClosed) return;
    const { run } = is.parse(is.object({ run: RUN_ID }), data);
    const own = this.runs.get(run) ?? this.join(run);
    const reply = await replyTo(name, data, solver);
    if (reply === undefined || this.isClosed) return;
    if (reply.kind === 'solved') own.blocks += reply.blocks.length;
    if (reply.kind === 'failed') this.settings.say(`A job of ${run} has failed. ${reply.reason}`);
    const text = JSON.stringify(encode(reply));
    const event: ReplyEvent = {
      job: String(id),
      reply:
        text.length > LARGEST_MESSAGE_BYTES
          ? JSON.stringify(failure('Its answer is too large.'))
          : text,
    };
    await own.replies.publishEvent({ eventName: 'reply', ...event }, MOST_WAITING_REPLIES);
    // So the stream goes by itself if the run is killed.
    this.connection.redis
      .pexpire(this.connection.repliesOf(run), LEASE_MILLISECONDS)
      .catch(this.connection.report);
  }

  private join(run: string): { replies: QueueEventsProducer; blocks: number } {
    const replies = new QueueEventsProducer(run, this.connection.options).on(
      'error',
      this.connection.report,
    );
    const own = { firstJobAt: performance.now(), replies, blocks: 0 };
    this.runs.set(run, own);
    this.settings.say(`Working for ${run}.`);
    return own;
  }

  private review(): void {
    const { roster, connection, runs } = this;
    this.onReview(roster.isHeard);
    for (const [run, { firstJobAt }] of runs) {
      if (roster.members.has(run) || (roster.isHeard && firstJobAt > roster.heardAt)) continue;
      this.forget(run);
      connection.redis.del(connection.repliesOf(run)).catch(ignore);
      this.hasLeftovers = true;
    }
    // Even an empty queue has a counter and a history. They stay while a run could add a job.
    if (this.hasLeftovers && [...roster.members.values()].every(({ threads }) => threads > 0))
      void this.removeQueues();
  }

  private forget(run: string): void {
    const { runs, settings } = this;
    const { replies, blocks } = runs.get(run)!;
    runs.delete(run);
    for (const solver of settings.solvers) solver.forget(run);
    replies.close().catch(ignore);
    settings.say(`Done with ${run}, after ${countOf(blocks, 'block solve')}.`);
  }

  private async removeQueues(): Promise<void> {
    this.hasLeftovers = false;
    await Promise.all(this.queues.map((queue) => this.connection.removeQueue(queue)));
  }
}

/** A job is named after the version of its run. */
async function replyTo(
  version: string,
  data: unknown,
  solver: JobSolver,
): Promise<Reply | undefined> {
  if (version !== VERSION) return failure(`It has version ${VERSION}, and the job has another.`);
  let job: Job;
  try {
    job = decode(JOB, data);
  } catch (error) {
    return failure(`It has refused a job: ${(error as Error).message}.`);
  }
  return solver.solve(job);
}
