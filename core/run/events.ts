import type { LocatedDiagnostic } from '../formats/line-index';
import type { ModelSize, Sense } from '../model/model';
import type { Shape } from '../project/describe-shape';
import type { PartitionSource } from '../project/project';
import type { Sample } from '../stochastic/scenarios';
import { gapOf, LP_GAP, type Method, type SolveOptions } from './options';

export const EVENT_FORMAT_VERSION = 1;

/** The `master` and `detail` events of a run hold about this many terms in all, and then stop. */
export const DETAIL_LIMIT = 500_000;

/**
 * All that a view knows of a solve. Events are plain JSON: what is unknown or infinite is `null`.
 * A run starts with `started`, and ends with `finished` or `refused`.
 */
export type RunEvent =
  | StartedEvent
  | ModelEvent
  | DecompositionEvent
  | MasterEvent
  | DetailEvent
  | DetailLimitEvent
  | NoticeEvent
  | ActivityEvent
  | BoundsEvent
  | IterationEvent
  | RaceEvent
  | ClusterEvent
  | CheckpointEvent
  | FinishedEvent
  | RefusedEvent;

export interface StartedEvent {
  readonly type: 'started';
  readonly formatVersion: number;
  readonly file: string;
  /** In ISO 8601. */
  readonly startedAt: string;
  readonly options: SolveOptions & { readonly gap: number };
  /** Present if no gap was given. An LP then goes on to this one. */
  readonly lpGap?: number;
}

export function startedEvent(file: string, options: SolveOptions): StartedEvent {
  return {
    type: 'started',
    formatVersion: EVENT_FORMAT_VERSION,
    file,
    startedAt: new Date().toISOString(),
    options: { ...options, gap: gapOf(options) },
    ...(options.gap === null && { lpGap: LP_GAP }),
  };
}

export interface ModelEvent extends ModelSize {
  readonly type: 'model';
  readonly seconds: number;
  readonly sense: Sense;
  /** Equal for runs of the same text. */
  readonly modelHash: string;
  /** Present if the text has letters beyond ASCII: its hash without them. */
  readonly asciiHash?: string;
  /** Present for SMPS, whose sizes are those of the core. */
  readonly scenarios?: number | null;
  /** Present if there are special ordered sets, indicators or semi-continuous variables: so many in all. */
  readonly constructs?: number;
  /** Present if there are more than two. */
  readonly stages?: number;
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
  /** The master also has these, one for each block of each shared row. */
  readonly budgets: number;
  /** Present if the search had a part in the partition. */
  readonly shape?: Shape;
  readonly blocks: number;
  /** Present if the blocks hold integers: so many in all. */
  readonly blockIntegers?: number;
  readonly largestBlockColumns: number;
  readonly largestBlockRows: number;
}

/** Values for some of the master's variables, by their positions in `MasterEvent.columnNames`. */
export interface Terms {
  readonly columns: readonly number[];
  readonly values: readonly number[];
}

/** The master before any cut, with the tighter bounds and big-M values that the model implies. */
export interface MasterEvent {
  readonly type: 'master';
  readonly columnNames: readonly string[];
  readonly cost: readonly number[];
  readonly objectiveConstant: number;
  readonly columnLower: readonly (number | null)[];
  readonly columnUpper: readonly (number | null)[];
  readonly isInteger: readonly boolean[];
  readonly rows: readonly (Terms & {
    readonly name: string;
    readonly lower: number | null;
    readonly upper: number | null;
  })[];
  /** What each α stands for. */
  readonly estimated: 'block' | 'scenario' | 'group';
  /** Present if a file calls the blocks otherwise than by their positions. */
  readonly blockNumbers?: readonly number[];
  /** For each α, the best that it can be. */
  readonly estimateBounds: readonly (number | null)[];
}

/** Cuts that rest on a block's integers: the integer L-shaped cut or a no-good cut, and the LP's cut with a higher constant. */
export type CutFamily = 'integer' | 'strengthened';

/**
 * With f(x) = constant + values · x, a feasibility cut says f(x) <= 0. An optimality cut says
 * α >= f(x), or α <= f(x) when maximising.
 */
export interface CutDetail extends Terms {
  readonly kind: 'optimality' | 'feasibility';
  /** Absent for a cut from a block's LP. */
  readonly family?: CutFamily;
  /** Counted from 1. */
  readonly block: number;
  /** How far the earlier cuts were from it at its point; null if they gave no bound there. */
  readonly violation: number | null;
  readonly constant: number;
  /** For a feasibility cut: the first of the rows that it is a sum of, and how many there are. */
  readonly rows?: readonly string[];
  readonly rowCount?: number;
}

/** Comes just before the `iteration` event of the same number, unless that asked the blocks nothing. */
export interface DetailEvent {
  readonly type: 'detail';
  readonly iteration: number;
  /** The largest changes from the point that the blocks were asked about before. */
  readonly changes: readonly {
    readonly column: number;
    readonly from: number | null;
    readonly to: number;
  }[];
  readonly changeCount: number;
  readonly cuts: readonly CutDetail[];
}

/** This iteration and all later ones have no detail. */
export interface DetailLimitEvent {
  readonly type: 'detail-limit';
  readonly iteration: number;
  readonly limit: number;
}

export interface NoticeEvent {
  readonly type: 'notice';
  readonly seconds: number;
  readonly message: string;
  /** Something that a view can offer to do about it. */
  readonly suggestion?: 'solve-directly' | 'suggest-decomposition';
}

export const ACTIVITIES = [
  'reading',
  'partitioning',
  'preparing',
  'master',
  'blocks',
  'block-integers',
  'direct',
  'proving',
  'explaining',
] as const;

export type Activity = (typeof ACTIVITIES)[number];

/** What the solver is doing, when nothing else has been heard of it for a few seconds. */
export interface ActivityEvent {
  readonly type: 'activity';
  readonly seconds: number;
  readonly activity: Activity;
  /** Present in a round of the blocks: how many it has solved, and of how many. */
  readonly done?: number;
  readonly total?: number;
}

/** Whose word a bound is: our own arithmetic has `checked` its proof, or only HiGHS's integer search vouches for it. */
export type Proof = 'checked' | 'highs';

/** In the model's own sense: when maximising, `lower` is the best solution and `upper` the bound. */
export interface Bounds {
  readonly lower: number | null;
  readonly upper: number | null;
  readonly gap: number | null;
  /** Absent while there is no bound. */
  readonly proof?: Proof;
}

/** The bounds have moved in the middle of an iteration. */
export interface BoundsEvent extends Bounds {
  readonly type: 'bounds';
  readonly seconds: number;
}

export type Phase = 'ray' | 'sample' | 'root' | 'integer' | 'tree' | 'direct';

/** The cuts and the master's and blocks' times are those of this iteration alone. */
export interface IterationEvent extends Bounds {
  readonly type: 'iteration';
  readonly iteration: number;
  readonly phase: Phase;
  readonly seconds: number;
  readonly optimalityCuts: number;
  readonly feasibilityCuts: number;
  /** Present if some of those cuts rest on the blocks' integers. */
  readonly integerCuts?: number;
  readonly masterSeconds: number;
  readonly blockSeconds: number;
  /** The objective of a master stopped at its first solution. It is not a bound. */
  readonly masterObjective?: number;
  /** The gap if the blocks could miss their boundaries at a price. It shows the pace, and proves nothing. */
  readonly unprovenGap?: number;
  readonly steps?: LpSteps;
}

/** How far a direct solve of an LP has come, by each algorithm. It has no bounds until it ends. */
export interface LpSteps {
  readonly simplex?: number;
  readonly ipm?: number;
}

/** The state and the bounds of the direct solve beside the run's own. The run's bounds are the better of the two. */
export interface RaceEvent extends Bounds {
  readonly type: 'race';
  readonly seconds: number;
  readonly state: 'running' | 'paused' | 'ended';
  readonly steps?: LpSteps;
}

/** What a cluster has done for the run. */
export interface ClusterWork {
  /** Those that have taken part. */
  readonly workers: number;
  readonly blockSolves: number;
}

export interface WorkerState {
  readonly name: string;
  readonly threads: number;
  readonly blocks: number;
  /** The share of its threads' time that has gone into this run, since the event before. */
  readonly load: number;
}

export interface ClusterState extends ClusterWork {
  readonly present: readonly WorkerState[];
}

export interface ClusterEvent extends ClusterState {
  readonly type: 'cluster';
  readonly seconds: number;
}

/** The best solution so far, for a run that is cut short. Of a large model, `names` and `values` are the master's alone. */
export interface CheckpointEvent extends Solution {
  readonly type: 'checkpoint';
  readonly seconds: number;
  /** Absent in files that did not record it. */
  readonly objective?: number;
  /** Of a large model: the value of each of the outline's variables. */
  readonly allValues?: readonly number[];
  /** Only one checkpoint of a run has it. */
  readonly outline?: SavedOutline;
}

/** What makes an answer of a checkpoint's values. */
export interface SavedOutline extends Omit<Solution, 'values'> {
  readonly cost: readonly number[];
  readonly objectiveConstant: number;
  /** Positions in `names`. */
  readonly decisions: readonly number[];
  /** The objective has terms of variables that are not named. */
  readonly hasLaterStages: boolean;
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
  /** Present if the model was split: each variable's block, or 0 for the master, as run lengths. */
  readonly parts?: readonly number[];
}

/** What a family of variables adds to the objective. */
export interface CostShare {
  readonly family: string;
  readonly value: number;
}

/** A dual solution that has been checked. Each is the objective's rate of change, in the model's own sense. */
export interface Prices {
  /** The rows, with their duals as the values. */
  readonly duals: Solution;
  /** For each row, the distance to its nearer side; null if it has none. */
  readonly slacks: readonly (number | null)[];
  /** For the variables of the solution. */
  readonly reducedCosts: readonly number[];
  /** Within the run's gap of the objective. */
  readonly dualObjective: number;
  /** Complementary slackness holds for each row and each variable by itself. */
  readonly areComplementary: boolean;
  /** They are those of the LP that is left when the integers keep their values. */
  readonly areIntegersFixed: boolean;
  /** The scenarios were not written out, so their rows are missing. */
  readonly isFirstStageOnly: boolean;
}

/** Rows and bounds that cannot all hold, with the integers kept whole. */
export interface Conflict {
  readonly rows: readonly string[];
  /** The variables that `bounds` are of. */
  readonly columns: readonly string[];
  readonly bounds: readonly {
    readonly column: string;
    readonly side: 'lower' | 'upper';
    readonly value: number;
  }[];
  /** It is proven that the rest can hold without any one of them. */
  readonly minimal: boolean;
}

/** Why a model is infeasible or unbounded. */
export interface Explanation {
  readonly conflict?: Conflict | null;
  /** Moving these variables at these rates keeps every row, and improves the objective without end. */
  readonly runaway?: readonly { readonly column: string; readonly rate: number }[] | null;
}

export type Finisher = 'benders' | 'direct';

export interface SolveResult extends Required<Explanation> {
  readonly status: Status;
  /** Why the run failed, or what more there is to say about its status. */
  readonly reason: string | null;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly gap: number | null;
  /** Whose word the bound is, or the status `infeasible` or `unbounded`. Null if there is none, or the run did not record it. */
  readonly proof: Proof | null;
  /** The status is HiGHS's word on risky numbers, and our own search could not confirm it. */
  readonly unconfirmed: boolean;
  /** The objective is within the gap, but single values and prices may be further off: the LP, with any integers fixed, has not been finished. */
  readonly approximate: boolean;
  readonly method: Method;
  /** Whose bound or proof ended the run. Null if it ended some other way, or did not record it. */
  readonly finishedBy: Finisher | null;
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
  /** The master's part of it. Null if there is no solution, or the run did not record this. */
  readonly decisions: Solution | null;
  /** They sum to the objective. Null as `decisions` is. */
  readonly costs: readonly CostShare[] | null;
  /** Null unless they were asked for, and found. */
  readonly prices: Prices | null;
  /** Null unless the run was given one. */
  readonly cluster: ClusterWork | null;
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
