import type { Activity, BoundsEvent, LpSteps, RunEvent } from '../../run/events';

export type LpAlgorithm = keyof LpSteps;

/** A dual solution of an LP, as a minimisation sees it. */
export interface Duals {
  readonly rows: Float64Array;
  /** For scenarios that are not written out, their rows' part: the expected cost is at least constant + slope · x. */
  readonly recourse?: { readonly constant: number; readonly slope: Float64Array };
}

/** What a run needs from whoever started it. */
export interface RunHost {
  /** The time since the run started. */
  readonly seconds: () => number;
  readonly isCancelled: () => boolean;
  readonly emit: (event: RunEvent) => void;
  /** Says what the solver turns to now. It is cheap, and shown only if that takes long. */
  readonly announce?: (activity: Activity) => void;
  /** Emits the event of a new best solution. The two travel together, so they always agree. */
  readonly emitSolution: (values: Float64Array, event: BoundsEvent) => void;
  /** The latest solution that another solve of the same model has sent, in the model's own units. */
  readonly takeSharedSolution?: () => Float64Array | undefined;
  /** Present if an LP's duals are wanted. They are in the model's own units. Returns true if they pass the check. */
  readonly offerDuals?: (duals: Duals) => boolean;
  /** Present if an LP is to be finished once it is optimal. It is called then, and gives the time by which that must end. */
  readonly beginFinishing?: () => number;
  /** Nobody reads the events that tell of each cut. */
  readonly skipsDetails?: boolean;
  /** How a direct solve takes an LP. It is the simplex method if this is absent. */
  readonly lpAlgorithm?: LpAlgorithm;
  /** It is a direct solve beside another solve. */
  readonly isRival?: boolean;
  /** For HiGHS's integer search on the whole model. */
  readonly randomSeed?: number;
}
