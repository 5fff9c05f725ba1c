import { isIP } from 'node:net';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import type { ClusterAddress } from './address';

/** All our keys begin so. */
const PREFIX = 'benders';
const MILLISECONDS_BETWEEN_TRIES = 250;

/** One process's or run's connection to Redis, which BullMQ's objects share. It reconnects for ever, and commands wait for that. */
export class Connection {
  readonly redis: Redis;
  /** A socket of its own for the lease, which must not wait behind a large job. */
  readonly control: Redis;
  /** Why there is no connection, while there is none. */
  trouble: string | undefined;
  private readonly queues = new Map<string, Queue>();

  constructor(private readonly address: ClusterAddress) {
    const { host, port, database, hasTls, username, password } = address;
    const options = {
      host,
      port,
      db: database,
      username,
      password,
      tls: hasTls ? { servername: isIP(host) ? undefined : host } : undefined,
      maxRetriesPerRequest: null,
      retryStrategy: () => MILLISECONDS_BETWEEN_TRIES,
    };
    // Each of BullMQ's objects listens.
    this.redis = new Redis(options).on('error', ignore).setMaxListeners(0);
    this.control = new Redis(options)
      .on('error', (error) => (this.trouble = this.describe(error)))
      .on('ready', () => (this.trouble = undefined));
  }

  /** For BullMQ's constructors. */
  get options(): { connection: Redis; prefix: string } {
    return { connection: this.redis, prefix: PREFIX };
  }

  /** Trying again will not help. */
  get isRefused(): boolean {
    return /password|certificate/i.test(this.trouble ?? '');
  }

  queue(name: string): Queue {
    const queue =
      this.queues.get(name) ??
      new Queue(name, { ...this.options, skipMetasUpdate: true }).on('error', ignore);
    this.queues.set(name, queue);
    return queue;
  }

  /** The stream on which a run gets its replies. */
  repliesOf(run: string): string {
    return `${PREFIX}:${run}:events`;
  }

  /** The queues that have keys in Redis. */
  async findQueues(): Promise<Set<string>> {
    const names = new Set<string>();
    const keys = this.redis.scanStream({ match: `${PREFIX}:worker-*`, count: 1000 });
    for await (const some of keys as AsyncIterable<string[]>)
      for (const key of some) names.add(key.split(':')[1]);
    return names;
  }

  /** With its jobs. It fails only when another does the same, or Redis has gone. */
  async removeQueue(name: string): Promise<void> {
    await this.queue(name).obliterate({ force: true }).catch(ignore);
  }

  close(): void {
    this.redis.disconnect();
    this.control.disconnect();
  }

  /** A server may repeat what it was sent, so the password is taken out. */
  describe(error: unknown): string {
    const { password } = this.address;
    const { message, code } = error as NodeJS.ErrnoException;
    if (/^NOAUTH/.test(message)) return 'it asks for a password';
    if (/^WRONGPASS|without any password/.test(message)) return 'it has refused the password';
    const text = message || String(code);
    return password ? text.replaceAll(password, '...') : text;
  }
}

/** For errors that are the connection's, which has told of them. */
export function ignore(): void {}
