import type { LocatedDiagnostic } from '../formats/line-index';
import type { ModelSize, Sense } from '../model/model';
import type { PartitionSource } from '../project/project';
import type { Sample } from '../stochastic/scenarios';
import type { Method, SolveOptions } from './options';

export const EVENT_FORMAT_VERSION = 1;

/**
 * All that a view knows of a solve. Events are plain JSON: what is unknown or infinite is `null`.
 * A run starts with `started`, and ends with `finished` or `refused`.
 */
export type RunEvent =
  | StartedEvent
  | ModelEvent
  | DecompositionEvent
  | NoticeEvent
  | BoundsEvent
  | IterationEvent
  | FinishedEvent
  | RefusedEvent;

export interface StartedEvent {
  readonly type: 'started';
  readonly formatVersion: number;
  readonly file: string;
  readonly options: SolveOptions;
}

export interface ModelEvent extends ModelSize {
  readonly type: 'model';
  readonly seconds: number;
  readonly sense: Sense;
  /** Present for SMPS, whose sizes are those of the core. */
  readonly scenarios?: number | null;
  /** Present if these are solved instead of the model's own scenarios. */
  readonly sample?: Sample;
  /** The reader's warnings: places where another solver might read a different model. */
  readonly warnings: readonly LocatedDiagnostic[];
}

export interface DecompositionEvent {
  readonly type: 'decomposition';
  /** The method that runs: `direct` when there is nothing to split, whatever was asked. */
  readonly method: Method;
  readonly source: PartitionSource['kind'];
  /** Completes the sentence "The partition comes from ...". */
  readonly sourceTitle: string;
  readonly masterColumns: number;
  readonly masterRows: number;
  readonly blocks: number;
  readonly largestBlockColumns: number;
  readonly largestBlockRows: number;
}

export interface NoticeEvent {
  readonly type: 'notice';
  readonly seconds: number;
  readonly message: string;
  /** Something that a view can offer to do about it. */
  readonly suggestion?: 'solve-directly' | 'suggest-decomposition';
}

/** In the model's own sense: when maximising, `lower` is the best solution and `upper` the bound. */
export interface Bounds {
  readonly lower: number | null;
  readonly upper: number | null;
  readonly gap: number | null;
}

/** The bounds have moved in the middle of an iteration. */
export interface BoundsEvent extends Bounds {
  readonly type: 'bounds';
  readonly seconds: number;
}

export type Phase = 'ray' | 'root' | 'integer' | 'tree' | 'direct';

/** The cuts and the master's and blocks' times are those of this iteration alone. */
export interface IterationEvent extends Bounds {
  readonly type: 'iteration';
  readonly iteration: number;
  readonly phase: Phase;
  readonly seconds: number;
  readonly optimalityCuts: number;
  readonly feasibilityCuts: number;
  readonly masterSeconds: number;
  readonly blockSeconds: number;
  /** The objective of a master stopped at its first solution. It is not a bound. */
  readonly masterObjective?: number;
}

export type Status =
  | 'optimal'
  | 'infeasible'
  | 'unbounded'
  | 'time-limit'
  | 'iteration-limit'
  | 'cancelled'
  | 'failed';

export interface Solution {
  readonly names: readonly string[];
  readonly values: readonly number[];
}

export interface SolveResult {
  readonly status: Status;
  /** Why the run failed, or what more there is to say about its status. */
  readonly reason: string | null;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly gap: number | null;
  readonly method: Method;
  readonly iterations: number;
  readonly optimalityCuts: number;
  readonly feasibilityCuts: number;
  readonly blocks: number;
  readonly seconds: number;
  /** Where the partition came from; null if the model was not decomposed. */
  readonly partition: PartitionSource['kind'] | null;
  /** Not null if all of the result is that of a sample of the scenarios. */
  readonly sample: Sample | null;
  /** Checked against the original model. For SMPS, it is the first stage. */
  readonly solution: Solution | null;
}

export interface FinishedEvent extends SolveResult {
  readonly type: 'finished';
}

/** The model was not solved: it is unreadable, has errors, or has parts that are not supported. */
export interface RefusedEvent {
  readonly type: 'refused';
  readonly message: string;
  readonly diagnostics: readonly LocatedDiagnostic[];
  /** A sample of the scenarios could be solved. */
  readonly suggestion?: 'sample';
}

export type FinalEvent = FinishedEvent | RefusedEvent;
