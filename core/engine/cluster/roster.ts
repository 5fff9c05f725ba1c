import { randomBytes } from 'node:crypto';
import { Relay } from 'bullmq';
import * as is from 'valibot';
import manifest from '../../../package.json';
import { type Connection } from './connection';

/** The release, and the form of its jobs. Raise the second part when a job or a reply changes. */
export const VERSION = `${manifest.version}+1`;
export const MOST_THREADS = 1024;

/** A member that has been silent for this long has left. So have all, if Redis has been. */
export const LEASE_MILLISECONDS = 5000;
/** After a restart of Redis, members get this long to come back. */
const RETURN_MILLISECONDS = 3000;

const TEXT = is.pipe(is.string(), is.regex(/^[\w.:+-]{1,100}$/));
const CARD = is.pipe(
  is.string(),
  is.parseJson(),
  is.object({
    name: TEXT,
    version: TEXT,
    threads: is.pipe(is.number(), is.integer(), is.minValue(0), is.maxValue(MOST_THREADS)),
  }),
);

/** What a member says of itself. A run has no threads. */
export type Card = is.InferOutput<typeof CARD>;

export function queuesOf(worker: string, { threads }: Card): string[] {
  return Array.from({ length: threads }, (_, thread) => `${worker}-${thread}`);
}

export function workerOf(queue: string): string {
  return queue.replace(/-\d+$/, '');
}

/** Who is on the cluster. Workers and runs are nodes of BullMQ's relay, which keeps their leases. */
export class Roster {
  readonly id: string;
  members: ReadonlyMap<string, Card> = new Map();
  /** When Redis was last asked, of the times that it has answered. */
  heardAt = -Infinity;
  private readonly relay: Relay;
  private readonly timer: NodeJS.Timeout;
  private isAsking = false;
  private isClosed = false;
  private reconnectedAt = -Infinity;

  /** `onReview` is called every `milliseconds`, whether Redis answers or not. */
  constructor(
    private readonly connection: Connection,
    card: Card,
    milliseconds: number,
    private readonly onReview: () => void,
  ) {
    this.id = `${card.threads > 0 ? 'worker' : 'run'}-${randomBytes(8).toString('hex')}`;
    this.relay = new Relay({
      ...connection.options,
      connection: connection.control,
      nodeId: this.id,
      name: JSON.stringify(card),
      leaseDuration: LEASE_MILLISECONDS,
      heartbeatInterval: LEASE_MILLISECONDS / 5,
    })
      .on('error', connection.report)
      .on('recovered', () => {
        // Whoever took it for dead may have ended between pausing its queues and removing them.
        for (const name of queuesOf(this.id, card))
          connection.queue(name).resume().catch(connection.report);
      });
    this.relay.waitUntilReady().catch(connection.refuse);
    connection.control.on('ready', () => (this.reconnectedAt = performance.now()));
    this.timer = setInterval(() => this.review(), milliseconds);
    void this.ask();
  }

  get isHeard(): boolean {
    return performance.now() - this.heardAt < LEASE_MILLISECONDS;
  }

  close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    return this.relay.close();
  }

  private review(): void {
    if (!this.isAsking) return void this.ask();
    if (!this.isHeard) this.members = new Map();
    this.onReview();
  }

  private async ask(): Promise<void> {
    const askedAt = performance.now();
    const earlier = this.members;
    const isFirst = this.heardAt === -Infinity;
    this.isAsking = true;
    try {
      const present = await this.list();
      const mayReturn = performance.now() - this.reconnectedAt < RETURN_MILLISECONDS;
      this.members = mayReturn ? new Map([...this.members, ...present]) : present;
      this.heardAt = askedAt;
      if (isFirst || [...earlier].some(([id, { threads }]) => threads > 0 && !this.members.has(id)))
        this.removeOrphans().catch(this.connection.report);
    } catch (error) {
      this.connection.report(error);
      if (!this.isHeard) this.members = new Map();
    }
    this.isAsking = false;
    if (!this.isClosed) this.onReview();
  }

  private async list(): Promise<Map<string, Card>> {
    const members = new Map<string, Card>();
    for (const { id, info, lastHeartbeat } of await this.relay.getNodes()) {
      const card = is.safeParse(CARD, info.name);
      if (card.success && lastHeartbeat !== undefined) members.set(id, card.output);
    }
    return members;
  }

  /** A worker that was killed leaves its queues, and the jobs in them. */
  private async removeOrphans(): Promise<void> {
    const names = await this.connection.findQueues();
    const present = await this.list();
    for (const name of names)
      if (!present.has(workerOf(name))) await this.connection.removeQueue(name);
  }
}
