import type { MessagePort } from 'node:worker_threads';
import type { ProjectSource } from '../../project/source';
import type { Outline } from '../../run/answer';
import type { ClusterEvent, Explanation, NoticeEvent, Prices, RunEvent } from '../../run/events';
import type { SolveOptions } from '../../run/options';
import type { Outcome } from '../../run/summary';
import type { BlockAnswer, BlockRequest, Blocks } from '../blocks/block-evaluator';
import type { ClusterAddress } from '../cluster/address';
import type { Memory, Start } from '../plan/start';
import type { LpAlgorithm } from '../progress/run-host';
import type { Inquiry } from '../studies/answer-question';
import type { ActivityBoard } from './heartbeat';

/** The files that the build puts side by side. */
export interface Runtime {
  readonly workerScript: string;
  readonly compiledHighs: WebAssembly.Module;
}

/** The thread that reads the model, runs the method, and solves its share of the blocks. */
export interface CoordinatorTask {
  readonly role: 'coordinator';
  readonly runtime: Runtime;
  readonly source: ProjectSource;
  readonly options: SolveOptions;
  readonly skipsDetails: boolean;
  readonly start?: Start;
  /** The run hands on what it has learned. */
  readonly keepsMemory?: boolean;
  /** The thread waits for another task afterwards. */
  readonly mayBeKept?: boolean;
  /** On the clock of `now`. */
  readonly startedAt: number;
  /** Shared memory, by `Signal`: a thread inside HiGHS reads no messages. */
  readonly signals: Int32Array;
  /** The lane's own. */
  readonly board: ActivityBoard;
  /** Present for a direct solve beside the run's own. */
  readonly rivalAlgorithm?: LpAlgorithm;
  /** It is the second of those, which takes turns with Benders. */
  readonly isStandIn?: boolean;
  /** To the cluster's link, if the run has one. */
  readonly link?: MessagePort;
}

/** The thread of a second tree. */
export interface PartnerTask extends Omit<CoordinatorTask, 'role'> {
  readonly role: 'partner';
  readonly port: MessagePort;
  /** It takes part only if it comes to the same partition. */
  readonly partOfColumn: Int32Array;
}

/** The thread that answers a question about a stochastic model. */
export interface StudyTask extends Inquiry {
  readonly role: 'study';
  readonly runtime: Runtime;
}

/** The thread that speaks to the cluster for a run. It has a script of its own. */
export interface LinkTask {
  readonly role: 'link';
  readonly address: ClusterAddress;
  readonly coordinator: MessagePort;
}

/** A thread of `benders worker`. */
export interface JobsTask {
  readonly role: 'jobs';
  readonly runtime: Runtime;
  /** Shared memory: 1 to give up the job in hand. */
  readonly cancel: Int32Array;
}

export type Task = CoordinatorTask | PartnerTask | HelperTask | StudyTask | JobsTask;
export type Role = (Task | LinkTask)['role'];

export enum Signal {
  /** 1 to end the run. */
  Cancel,
  /** 1 while the rivals must wait. */
  Pause,
  /** How many threads Benders leaves to the rivals. */
  LentThreads,
  RunningRivals,
  Turn,
  Count,
}

/** Who has the core that Benders shares with its stand-in. */
export enum Turn {
  Benders,
  StandIn,
  Both,
}

export type CoordinatorMessage =
  | { readonly kind: 'event'; readonly event: RunEvent }
  | {
      readonly kind: 'planned';
      readonly outline: Outline;
      readonly isWrittenOut: boolean;
      readonly lpAlgorithm: LpAlgorithm;
    }
  | { readonly kind: 'solution'; readonly values: Float64Array; readonly event: RunEvent }
  /** After the event that says why. */
  | { readonly kind: 'refused' }
  | { readonly kind: 'memory'; readonly memory: Memory }
  /** The status is known, and the thread goes on to explain it. */
  | { readonly kind: 'verdict'; readonly outcome: Outcome }
  /** Workers had checked the solution's scenarios, and now this machine has. */
  | { readonly kind: 'rechecked'; readonly isSound: boolean }
  | { readonly kind: 'explanation'; readonly explanation: Explanation }
  /** The run is an optimal LP, and the thread goes on to finish it. `deadline` is in seconds of the run. */
  | { readonly kind: 'reached'; readonly outcome: Outcome; readonly deadline: number }
  /** The run is optimal, and the thread goes on to the LP that is left. It waits for the final solution. */
  | { readonly kind: 'settled'; readonly outcome: Outcome; readonly deadline: number }
  /** A crash is not the thread's last word, and leaves a status that has been settled. */
  | {
      readonly kind: 'outcome';
      readonly outcome: Outcome;
      readonly prices?: Prices;
      readonly isLastWord?: boolean;
    };

/** A solution of another lane, or the best of all. */
export type LaneMessage = Float64Array | { readonly final: Float64Array };

/** A thread that only solves blocks. */
export interface HelperTask {
  readonly role: 'helper';
  readonly runtime: Runtime;
  readonly blocks: Blocks;
}

export interface HelperRequest {
  readonly request: BlockRequest;
  /** The blocks in the order in which this thread should try to claim them. */
  readonly order: Int32Array;
  /** Shared by all threads, one entry a block: see `solveUnclaimed`. */
  readonly claims: Int32Array;
  readonly round: number;
  /** Where the blocks that are done are counted. */
  readonly board?: ActivityBoard;
}

export type HelperReply = readonly (readonly [block: number, answer: BlockAnswer])[];

/** From the coordinator to the link, about one set of blocks. */
export type LinkRequest = { readonly set: number } & (
  | { readonly kind: 'open'; readonly blocks: Blocks }
  | { readonly kind: 'evaluate'; readonly request: BlockRequest }
  | { readonly kind: 'close' }
);

export interface LinkReply {
  readonly set: number;
  /** In the order of the request, with none for the blocks that no worker has solved. */
  readonly answers: readonly (BlockAnswer | undefined)[];
}

/** From the link to the supervisor, which has the clock. */
export type LinkMessage = Omit<NoticeEvent, 'seconds'> | Omit<ClusterEvent, 'seconds'>;

export const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** Milliseconds on a clock that all threads share. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}
