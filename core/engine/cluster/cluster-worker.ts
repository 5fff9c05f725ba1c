import { setTimeout } from 'node:timers/promises';
import { type Job as QueuedJob, QueueEventsProducer, Worker } from 'bullmq';
import * as is from 'valibot';
import { countOf } from '../../formats/counts';
import { type ClusterAddress, describeAddress } from './address';
import { Connection, ignore } from './connection';
import { failure, type Job, type Reply } from './job';
import { JOB, RUN_ID } from './job-schemas';
import type { ReplyEvent } from './post';
import { LEASE_MILLISECONDS, queuesOf, Roster, VERSION } from './roster';
import { decode, encode, LARGEST_MESSAGE_BYTES } from './wire';

const REVIEW_MILLISECONDS = 1000;
const LONGEST_CLOSING_MILLISECONDS = 1000;
/** A run takes its replies off the stream as it reads them, so this is only a last limit. */
const MOST_WAITING_REPLIES = 100_000;

/** One thread of a worker. It gets one job at a time. */
export interface JobSolver {
  /** Gives nothing if the run was forgotten meanwhile. */
  solve(job: Job): Promise<Reply | undefined>;
  forget(run: string): void;
}

export interface WorkerSettings {
  readonly address: ClusterAddress;
  readonly name: string;
  readonly solvers: readonly JobSolver[];
  readonly say: (line: string) => void;
  /** Redis wants another password, or cannot be trusted. */
  readonly onRefusal: (message: string) => void;
}

/** Takes the jobs of any run from its queues, and forgets a run when that has left the cluster. */
export class ClusterWorker {
  private readonly connection: Connection;
  private readonly roster: Roster;
  private readonly queues: readonly string[];
  private readonly consumers: readonly Worker[];
  private readonly runs = new Map<
    string,
    { readonly firstJobAt: number; readonly replies: QueueEventsProducer; blocks: number }
  >();
  private lastStatus = '';
  private hasLeftovers = false;

  constructor(private readonly settings: WorkerSettings) {
    const { address, name, solvers } = settings;
    const card = { name, version: VERSION, threads: solvers.length };
    this.connection = new Connection(address);
    this.roster = new Roster(this.connection, card, REVIEW_MILLISECONDS, () => this.review());
    this.queues = queuesOf(this.roster.id, card);
    this.consumers = this.queues.map((queue, thread) =>
      new Worker(queue, (queued) => this.answer(queued, solvers[thread]), {
        ...this.connection.options,
        lockDuration: LEASE_MILLISECONDS,
        stalledInterval: LEASE_MILLISECONDS,
        runRetryDelay: REVIEW_MILLISECONDS,
      }).on('error', ignore),
    );
  }

  /** Runs see it leave, and give its blocks to others. */
  async close(): Promise<void> {
    const leave = async (): Promise<void> => {
      const consumers = this.consumers.map((consumer) => consumer.close(true));
      await Promise.allSettled([this.roster.close(), ...consumers]);
      await this.removeQueues();
    };
    await Promise.race([leave(), setTimeout(LONGEST_CLOSING_MILLISECONDS, null, { ref: false })]);
    this.connection.close();
  }

  private async answer({ id, name, data }: QueuedJob<unknown>, solver: JobSolver): Promise<void> {
    const { run } = is.parse(is.object({ run: RUN_ID }), data);
    const own = this.runs.get(run) ?? this.join(run);
    const reply = await replyTo(name, data, solver);
    if (reply === undefined) return;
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
    this.connection.redis.pexpire(this.connection.repliesOf(run), LEASE_MILLISECONDS).catch(ignore);
  }

  private join(run: string): { replies: QueueEventsProducer; blocks: number } {
    const replies = new QueueEventsProducer(run, this.connection.options).on('error', ignore);
    const own = { firstJobAt: performance.now(), replies, blocks: 0 };
    this.runs.set(run, own);
    this.settings.say(`Working for ${run}.`);
    return own;
  }

  private review(): void {
    const { roster, connection, runs, settings } = this;
    this.tellStatus();
    for (const [run, { firstJobAt, replies, blocks }] of runs) {
      if (roster.members.has(run) || (roster.isHeard && firstJobAt > roster.heardAt)) continue;
      runs.delete(run);
      for (const solver of settings.solvers) solver.forget(run);
      replies.close().catch(ignore);
      connection.redis.del(connection.repliesOf(run)).catch(ignore);
      settings.say(`Done with ${run}, after ${countOf(blocks, 'block solve')}.`);
      this.hasLeftovers = true;
    }
    // Even an empty queue has a counter and a history. They stay while a run could add a job.
    if (this.hasLeftovers && [...roster.members.values()].every(({ threads }) => threads > 0))
      void this.removeQueues();
  }

  private tellStatus(): void {
    const { roster, connection, settings } = this;
    const { name, solvers, address } = settings;
    const place = describeAddress(address);
    if (connection.isRefused && roster.heardAt === -Infinity)
      return settings.onRefusal(`The cluster at ${place} cannot be used: ${connection.trouble}.`);
    const status =
      roster.isHeard && connection.trouble === undefined
        ? `The worker ${name} is ready at ${place}, with ${countOf(solvers.length, 'thread')}.`
        : `Waiting for the cluster at ${place}.`;
    const cause = connection.trouble ? ` The last try gave: ${connection.trouble}.` : '';
    if (status !== this.lastStatus) settings.say(status + cause);
    this.lastStatus = status;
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
