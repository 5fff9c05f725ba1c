import { countOf } from '../../formats/counts';
import { type ClusterAddress, describeAddress } from './address';
import { Admission } from './admission';
import { type Connection, ignore } from './connection';
import { type JobSolver, JobTaker, type TakerSettings } from './job-taker';
import { NO_ANSWER, type Trouble } from './trouble';

export type { JobSolver };

export interface WorkerSettings extends TakerSettings {
  readonly address: ClusterAddress;
  /** Redis or the address is set up wrongly, and the worker has never been ready. */
  readonly onRefusal: (message: string) => void;
}

/** Takes jobs whenever its Redis can be used, and says why when it cannot. */
export class ClusterWorker {
  private readonly admission: Admission;
  private readonly solvers: readonly JobSolver[];
  private taker: JobTaker | undefined;
  private lastStatus = '';
  private hasBeenReady = false;

  constructor(private readonly settings: WorkerSettings) {
    this.solvers = settings.solvers.map(oneJobAtATime);
    this.admission = new Admission(settings.address, {
      join: (connection) => this.join(connection),
      leave: async () => this.taker?.close(),
      wait: (trouble) => this.tellStatus(trouble),
    });
  }

  /** Runs see it leave, and give its blocks to others. */
  close(): Promise<void> {
    return this.admission.close();
  }

  private join(connection: Connection): void {
    const { settings, solvers } = this;
    this.taker = new JobTaker(connection, { ...settings, solvers }, (isHeard) =>
      this.tellStatus(connection.trouble ?? (isHeard ? undefined : NO_ANSWER)),
    );
  }

  private tellStatus(trouble: Trouble | undefined): void {
    const { name, solvers, address, say, onRefusal } = this.settings;
    const place = describeAddress(address);
    // Once it has worked, the fault is a change in Redis, which may well be undone.
    if (trouble?.isLasting && !this.hasBeenReady)
      return onRefusal(`The cluster at ${place} cannot be used: ${trouble.cause}.`);
    this.hasBeenReady ||= trouble === undefined;
    const status = trouble
      ? `Waiting for the cluster at ${place}. The last try gave: ${trouble.cause}.`
      : `The worker ${name} is ready at ${place}, with ${countOf(solvers.length, 'thread')}.`;
    if (status !== this.lastStatus) say(status);
    this.lastStatus = status;
  }
}

/** A job from before the worker left may still be running, and its reply must not pass for that of a new one. */
function oneJobAtATime(solver: JobSolver): JobSolver {
  let idle = Promise.resolve();
  return {
    solve: (job) => {
      const reply = idle.then(() => solver.solve(job));
      idle = reply.then(ignore, ignore);
      return reply;
    },
    forget: (run) => solver.forget(run),
  };
}
