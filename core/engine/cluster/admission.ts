import { setTimeout } from 'node:timers/promises';
import type { ClusterAddress } from './address';
import { Connection, ignore } from './connection';
import { probe } from './probe';
import type { Trouble } from './trouble';

const MILLISECONDS_BETWEEN_PROBES = 1000;
/** What a probe cannot foresee, such as a job that fills Redis, is tried ever more seldom. */
const LONGEST_PAUSE_MILLISECONDS = 60_000;
const LONGEST_LEAVING_MILLISECONDS = 1000;

/** A worker or a run. */
export interface Member {
  /** Redis has passed the probe. */
  join(connection: Connection): void;
  /** Closes all that uses the connection. It must begin that at once, since BullMQ repeats a refused command without a pause. */
  leave(): Promise<void>;
  /** Redis cannot be used now. It will be tried again. */
  wait(trouble: Trouble): void;
}

/**
 * Has a member on the cluster for as long as Redis takes its commands. A lost socket mends itself, but
 * BullMQ's objects do not recover from a refusal. So the member leaves then, and later joins as a new one.
 */
export class Admission {
  private readonly closing = new AbortController();
  private connection: Connection | undefined;
  private left = Promise.resolve();

  constructor(
    private readonly address: ClusterAddress,
    private readonly member: Member,
  ) {
    void this.attend();
  }

  close(): Promise<void> {
    this.closing.abort();
    this.leave();
    return this.left;
  }

  private async attend(): Promise<void> {
    const { signal } = this.closing;
    for (let refusals = 0; !signal.aborted;) {
      const trouble = await probe(this.address, signal);
      if (signal.aborted) return;
      let pause = MILLISECONDS_BETWEEN_PROBES;
      if (trouble) {
        this.member.wait(trouble);
      } else {
        const joinedAt = performance.now();
        await this.stayUntilRefused();
        if (performance.now() - joinedAt > LONGEST_PAUSE_MILLISECONDS) refusals = 0;
        pause = Math.min(LONGEST_PAUSE_MILLISECONDS, pause * 2 ** refusals++);
      }
      await setTimeout(pause, undefined, { signal }).catch(ignore);
    }
  }

  private stayUntilRefused(): Promise<void> {
    return new Promise((resolve) => {
      const connection = new Connection(this.address, (trouble) => {
        if (this.connection !== connection) return;
        this.leave();
        this.member.wait(trouble);
        resolve(this.left);
      });
      this.connection = connection;
      this.member.join(connection);
    });
  }

  private leave(): void {
    const { connection } = this;
    if (connection === undefined) return;
    this.connection = undefined;
    this.left = Promise.race([
      this.member.leave(),
      setTimeout(LONGEST_LEAVING_MILLISECONDS, undefined, { ref: false }),
    ]).finally(() => connection.close());
  }
}
