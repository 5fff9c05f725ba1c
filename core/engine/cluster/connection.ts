import { isIP } from 'node:net';
import { Queue } from 'bullmq';
import { Redis, type RedisOptions } from 'ioredis';
import type { ClusterAddress } from './address';
import { isRefusal, type Trouble, troubleOf } from './trouble';

/** All our keys begin so. */
export const PREFIX = 'benders';
const MILLISECONDS_BETWEEN_TRIES = 250;

/** One process's or run's connection to Redis, which BullMQ's objects share. It reconnects for ever, and commands wait for that. */
export class Connection {
  readonly redis: Redis;
  /** A socket of its own for the lease, which must not wait behind a large job. */
  readonly control: Redis;
  /** Why there is no connection, while there is none. */
  trouble: Trouble | undefined;
  private readonly sockets: Redis[] = [];
  private readonly queues = new Map<string, Queue>();

  /** `onRefusal` hears of each command that Redis has answered with an error. */
  constructor(
    private readonly address: ClusterAddress,
    private readonly onRefusal: (trouble: Trouble) => void = ignore,
  ) {
    const options = {
      ...socketOptions(address),
      maxRetriesPerRequest: null,
      retryStrategy: () => MILLISECONDS_BETWEEN_TRIES,
    };
    // Each of BullMQ's objects listens.
    this.redis = this.open(options).setMaxListeners(0);
    this.control = this.open(options)
      .on('error', (error) => (this.trouble = this.troubleOf(error)))
      .on('ready', () => (this.trouble = undefined));
  }

  /** For BullMQ's constructors. */
  get options(): { connection: Redis; prefix: string } {
    return { connection: this.redis, prefix: PREFIX };
  }

  /** For the error of any command. That of a lost socket needs no more, since `trouble` tells of it. */
  readonly report = (error: unknown): void => {
    if (isRefusal(error)) this.refuse(error);
  };

  /** For an error after which this connection is of no use. */
  readonly refuse = (error: unknown): void => this.onRefusal(this.troubleOf(error));

  queue(name: string): Queue {
    const queue =
      this.queues.get(name) ??
      new Queue(name, { ...this.options, skipMetasUpdate: true }).on('error', this.report);
    this.queues.set(name, queue);
    return queue;
  }

  /** The stream on which a run gets its replies. */
  repliesOf(run: string): string {
    return `${PREFIX}:${run}:events`;
  }

  /** The queues that have keys in Redis. */
  async findQueues(): Promise<Set<string>> {
    return new Set((await this.findKeys('worker-*')).map((key) => key.split(':')[1]));
  }

  /** With its jobs. It fails only when another does the same, or Redis has gone. */
  async removeQueue(name: string): Promise<void> {
    try {
      await this.queue(name).obliterate({ force: true });
    } catch (error) {
      // BullMQ begins with a write, which a full Redis refuses. These very jobs may be what fills it.
      if (isRefusal(error)) await this.removeKeys(`${name}:*`).catch(ignore);
    }
  }

  close(): void {
    for (const socket of this.sockets) socket.disconnect();
  }

  troubleOf(error: unknown): Trouble {
    return troubleOf(error, this.address);
  }

  private open(options: RedisOptions): Redis {
    const socket = new Redis(options).on('error', (error) => {
      // A socket that is refused its database would send what has been waiting to number 0.
      if (isRefusal(error)) this.close();
      this.report(error);
    });
    // BullMQ waits on sockets of its own, and does not close one whose start was refused.
    socket.duplicate = (more?: RedisOptions) => this.open({ ...options, ...more });
    this.sockets.push(socket);
    return socket;
  }

  private async findKeys(pattern: string): Promise<string[]> {
    const keys: string[] = [];
    const pages = this.redis.scanStream({ match: `${PREFIX}:${pattern}`, count: 1000 });
    for await (const page of pages as AsyncIterable<string[]>) keys.push(...page);
    return keys;
  }

  private async removeKeys(pattern: string): Promise<void> {
    const keys = await this.findKeys(pattern);
    if (keys.length > 0) await this.redis.del(keys);
  }
}

export function socketOptions(
  address: ClusterAddress,
): Pick<RedisOptions, 'host' | 'port' | 'db' | 'username' | 'password' | 'tls'> {
  const { host, port, database, hasTls, username, password } = address;
  const tls = hasTls ? { servername: isIP(host) ? undefined : host } : undefined;
  return { host, port, db: database, username, password, tls };
}

/** For errors that change nothing, as in tidying up. */
export function ignore(): void {}
