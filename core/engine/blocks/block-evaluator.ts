import type { SparseVector } from '../../model/sparse-matrix';
import type { ScenarioGroups } from '../plan/scenario-groups';
import type { BlockData } from './block-data';
import type { Cut } from './cut';

export type Blocks = readonly BlockData[] | ScenarioGroups;

/** "These blocks at this point": all that a method may ask of the blocks, wherever they live. */
export interface BlockEvaluator {
  /** The answers are in the order of `request.blocks`. */
  evaluate(request: BlockRequest): Promise<BlockAnswer[]>;
  dispose(): Promise<void>;
}

/** `throwIfInterrupted` is called between blocks. */
export type OpenBlocks = (blocks: Blocks, throwIfInterrupted: () => void) => BlockEvaluator;

export interface BlockRequest {
  readonly blocks: readonly number[];
  /** Values of the master's variables. */
  readonly point: Float64Array;
  /** Asks how the block behaves far out along `point`, rather than at it. */
  readonly isDirection: boolean;
  readonly wantsSolution: boolean;
  /** Asks for the last digit, after an ordinary answer has not been good enough. */
  readonly isStrict?: boolean;
  /** For each of the master's variables, what it costs a block to miss it by 1. Only elastic ones can be missed. */
  readonly slackPrices?: Float64Array;
  /** A point where the blocks are most likely feasible. With it, an infeasible block chooses its cut. */
  readonly core?: Float64Array;
}

export interface BlockAnswer {
  /** `unbounded` holds at every point where the block is feasible. */
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'failed';
  /** The optimal cost; for a direction, its rate of change. Infinite unless optimal. */
  readonly value: number;
  /** The optimal cost is proven to be at least this. */
  readonly bound: number;
  /** Each has been checked at the point. */
  readonly cuts: readonly Cut[];
  readonly solution?: Float64Array;
  /** By how much it has missed the master's variables, if at all. Then `value` includes their price, and there is no solution. */
  readonly slacks?: SparseVector;
}
