import type { Decomposition } from '../../decomposition/decompose';
import { groupBlocks, sizeOfPart } from '../../decomposition/group-blocks';
import type { Model } from '../../model/model';
import { formatCount } from '../../run/format-values';
import type { MasterFormulation } from '../master/formulation';
import type { Progress } from '../progress';
import { AggregatedBlocks } from './aggregated-blocks';
import { cheapestCost, extractBlocks } from './block-data';
import type { BlockEvaluator, OpenBlocks } from './block-evaluator';

/** Each block costs a HiGHS model and a cut a round, so there are not many more than this. */
const MOST_GROUPS = 1000;
/** Up to this many blocks are left as they are, however small. */
const FEW_BLOCKS = 200;
/** Below this many rows and columns, calling HiGHS costs more than the solve itself. */
const TINY_SIZE = 400;

/** The blocks as a method sees them: each has its own α in the master. */
export interface ArrangedBlocks {
  readonly evaluator: BlockEvaluator;
  /** For each block, the model's columns in the order of its solution. */
  readonly columns: readonly Int32Array[];
  /** For each block, a lower bound on its cost, or -inf. */
  readonly cheapestCosts: Float64Array;
  /** For each block, the number of master variables in it. */
  readonly linkCounts: readonly number[];
}

export function arrangeBlocks(
  problem: Model,
  decomposition: Decomposition,
  master: MasterFormulation,
  openBlocks: OpenBlocks,
  progress: Progress,
): ArrangedBlocks {
  const { blocks } = decomposition;
  const totalSize = blocks.reduce((sum, block) => sum + sizeOfPart(block), 0);
  const groupSize = Math.max(
    blocks.length > MOST_GROUPS ? totalSize / MOST_GROUPS : 0,
    Math.min(TINY_SIZE, totalSize / FEW_BLOCKS),
  );
  const groups = blocks.length > FEW_BLOCKS ? groupBlocks(blocks, groupSize) : blocks;
  if (groups.length < blocks.length) {
    progress.notice(
      `The ${formatCount(blocks.length)} blocks are solved in ${formatCount(groups.length)} groups, with one cut for each group.`,
    );
  }

  const data = extractBlocks(problem, decomposition.master.columns, groups);
  const cheapestCosts = Float64Array.from(data, (block) =>
    cheapestCost(block, master.columnLower, master.columnUpper),
  );
  const evaluator = openBlocks(data, () => progress.throwIfInterrupted());
  if (progress.options.cuts === 'per-block')
    return {
      evaluator,
      columns: groups.map(({ columns }) => columns),
      cheapestCosts,
      linkCounts: data.map(({ linked }) => linked.length),
    };
  return {
    evaluator: new AggregatedBlocks(evaluator, groups.length),
    columns: [Int32Array.from(groups.flatMap(({ columns }) => [...columns]))],
    cheapestCosts: Float64Array.of(cheapestCosts.reduce((sum, cost) => sum + cost, 0)),
    linkCounts: [master.size],
  };
}
