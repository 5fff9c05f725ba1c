import type { Columns } from '../../model/model';
import { pick } from '../../model/sparse-matrix';
import type { BlockData } from '../blocks/block-data';
import type { BlockAnswer, BlockRequest } from '../blocks/block-evaluator';
import type { Places } from '../lp/simplex/basis';
import type { ScenarioGroups } from '../plan/scenario-groups';

/** "These blocks at this point", for one thread of a worker. */
export interface Job {
  readonly run: string;
  /** A run opens a set of blocks for each search. Those that are not in `openSets` can go. */
  readonly set: number;
  readonly openSets: Int32Array;
  /** All the blocks of the set that this thread is to keep. */
  readonly share: Int32Array;
  readonly round: number;
  /** The thread keeps the solutions, and gives them if it is asked again in the same round. */
  readonly withholdsSolutions: boolean;
  /** Only in the first job of a set of scenarios. */
  readonly groups?: ScenarioGroups;
  readonly blocks: readonly AskedBlock[];
  readonly masterSize: number;
  /** The master's variables that are in these blocks. The lists of `request` have an entry for each. */
  readonly columns: Int32Array;
  readonly request: SharedRequest;
}

export interface AskedBlock {
  readonly block: number;
  /** Only when the block is new to the thread. */
  readonly data?: BlockData;
  readonly basis?: Places;
  /** The values that its integers must keep. */
  readonly held?: Float64Array;
}

/** What a request says to all blocks alike. */
export type SharedRequest = Omit<
  BlockRequest,
  'blocks' | 'held' | 'firstBases' | 'wantsEach' | 'solutionsBelow'
>;

export type Reply =
  | { readonly kind: 'solved'; readonly blocks: readonly SolvedBlock[] }
  /** The thread no longer has the data of some block. */
  | { readonly kind: 'forgotten' }
  | { readonly kind: 'failed'; readonly reason: string };

/** In the order of the job's blocks. */
export interface SolvedBlock {
  readonly milliseconds: number;
  readonly answer: BlockAnswer;
}

export const LONGEST_REASON = 300;

export function failure(reason: string): Reply {
  return { kind: 'failed', reason: reason.replace(/\s+/g, ' ').slice(0, LONGEST_REASON) };
}

/** With hundreds of periods, a thread's own blocks see a small part of the master. */
export function narrowed(request: SharedRequest, columns: Int32Array): SharedRequest {
  return withLists(request, (list) => pick(list, columns));
}

/** The other variables are 0. */
export function widened({ request, columns, masterSize }: Job): SharedRequest {
  return withLists(request, (list) => spread(list, columns, masterSize));
}

export function spread(values: Float64Array, positions: Int32Array, size: number): Float64Array {
  const whole = new Float64Array(size);
  positions.forEach((position, at) => (whole[position] = values[at]));
  return whole;
}

function withLists(
  request: SharedRequest,
  change: (list: Float64Array) => Float64Array,
): SharedRequest {
  const { point, core, slackPrices, strengthenWithin: within } = request;
  const strengthenWithin: Columns | undefined = within && {
    columnLower: change(within.columnLower),
    columnUpper: change(within.columnUpper),
    isInteger: Uint8Array.from(change(Float64Array.from(within.isInteger))),
  };
  return {
    ...request,
    point: change(point),
    core: core && change(core),
    slackPrices: slackPrices && change(slackPrices),
    strengthenWithin,
  };
}
