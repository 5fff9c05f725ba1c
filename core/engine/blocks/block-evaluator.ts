import type { Columns } from '../../model/model';
import type { SparseVector } from '../../model/sparse-matrix';
import { sizeOfScenario } from '../../stochastic/two-stage';
import type { IntegerEffort } from '../lp/branching/solve-integers';
import type { Places } from '../lp/simplex/basis';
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
  /** The solutions may be left out if the values sum to clearly more than this. */
  readonly solutionsBelow?: number;
  /** Asks for the last digit, after an ordinary answer has not been good enough. */
  readonly isStrict?: boolean;
  /** For each of the master's variables, what it costs a block to miss it by 1. Only elastic ones can be missed. */
  readonly slackPrices?: Float64Array;
  /** A point where the blocks are most likely feasible. With it, an infeasible block chooses its cut. */
  readonly core?: Float64Array;
  /** Without this, a block with integers answers for its LP, and has a solution only if that is whole. */
  readonly integers?: IntegerEffort;
  /** For each block, a solution whose integers it must keep. The answers then hold only for those. */
  readonly held?: readonly Float64Array[];
  /** The master's variables, within which a block with integers raises the constant of its cut. */
  readonly strengthenWithin?: Columns;
  /** For each block, a basis to start from if it has not been solved yet. */
  readonly firstBases?: readonly (Places | undefined)[];
  readonly wantsBasis?: boolean;
  readonly wantsDuals?: boolean;
  /** Asks a group of scenarios for `each`, and for no cut. */
  readonly wantsEach?: boolean;
}

export interface BlockAnswer {
  /** `unbounded` holds at every point where the block is feasible. */
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'failed';
  /** The optimal cost; for a direction, its rate of change. Infinite unless optimal. */
  readonly value: number;
  /** The optimal cost is proven to be at least this. */
  readonly bound: number;
  /** What HiGHS's integer search says that it is at least. For a block that has `failed`, only ever infinite. */
  readonly claimedBound?: number;
  /** Each has been checked at the point. */
  readonly cuts: readonly Cut[];
  readonly solution?: Float64Array;
  /** By how much it has missed the master's variables, if at all. Then `value` includes their price, and there is no solution. */
  readonly slacks?: SparseVector;
  /** Each scenario's own cost, from a checked solution: infinite if it has none, and NaN if that is not known. Then `value - bound` is what they may be too high by, on average. */
  readonly each?: Float64Array;
  /** Only a block that takes many pivots from nothing gives one. */
  readonly basis?: Places;
}

export const FAILED: BlockAnswer = {
  status: 'failed',
  value: Infinity,
  bound: -Infinity,
  cuts: [],
};

/** About how many entries each has. */
export function sizesOfBlocks(blocks: Blocks): number[] {
  return 'model' in blocks
    ? new Array<number>(blocks.count).fill(blocks.scenariosAGroup * sizeOfScenario(blocks.model))
    : blocks.map(({ program }) => program.matrix.values.length + program.cost.length);
}

/** The bound, whoever's word it is. */
export function claimOf({ bound, claimedBound = bound }: BlockAnswer): number {
  return Math.max(bound, claimedBound);
}

/** A group of scenarios gives NaN for a solution that has not passed its check. */
export function hasSolution({ solution }: BlockAnswer): boolean {
  return solution !== undefined && !solution.includes(NaN);
}

/** The effort for one of several parts, whose cost counts `weight` times. */
export function withEffortShared(request: BlockRequest, parts: number, weight = 1): BlockRequest {
  if (request.integers === undefined) return request;
  const { allowance, seconds } = request.integers;
  return {
    ...request,
    integers: { allowance: allowance / parts / (weight || 1), seconds: seconds / parts },
  };
}
