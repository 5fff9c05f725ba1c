import { findBoundaries } from '../../decomposition/boundaries';
import type { Decomposition } from '../../decomposition/decompose';
import { groupBlocks, sizeOfPart } from '../../decomposition/group-blocks';
import { formatCount } from '../../formats/counts';
import type { Model } from '../../model/model';
import type { SolveOptions } from '../../run/options';
import { AggregatedBlocks } from '../blocks/aggregated-blocks';
import { cheapestCost, extractBlocks } from '../blocks/block-data';
import type { BlockEvaluator, Blocks, OpenBlocks } from '../blocks/block-evaluator';
import { cheapestCostsOfGroups } from '../blocks/scenario-batches';
import type { MasterFormulation } from '../master/formulation';
import type { PreparedPlan } from '../plan/prepare-plan';
import type { ScenarioGroups } from '../plan/scenario-groups';
import type { Progress } from '../progress/progress';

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
  /** Flags the master's variables that the blocks may miss at a price: boundaries and budgets. */
  readonly isElastic: Uint8Array;
}

type Prepared = Omit<ArrangedBlocks, 'evaluator' | 'isElastic'> & { readonly blocks: Blocks };

export function arrangeBlocks(
  plan: PreparedPlan,
  master: MasterFormulation,
  openBlocks: OpenBlocks,
  progress: Progress,
): ArrangedBlocks {
  const isElastic = findElastic(plan, progress.options);
  const { blocks, columns, cheapestCosts, linkCounts } = plan.groups
    ? prepareScenarios(plan.problem, plan.groups, master, progress)
    : prepareBlocks(plan.problem, plan.decomposition, master, isElastic);
  if (columns.length > 0 && columns.length < plan.summary.blocks) {
    progress.notice(
      `The ${formatCount(plan.summary.blocks)} blocks are solved in ${formatCount(columns.length)} groups, with one cut for each group.`,
    );
  }
  const evaluator = openBlocks(blocks, () => progress.throwIfInterrupted());
  if (progress.options.cuts === 'per-block' || columns.length === 0)
    return { evaluator, columns, cheapestCosts, linkCounts, isElastic };
  return {
    evaluator: new AggregatedBlocks(evaluator, columns.length),
    columns: [Int32Array.from(columns.flatMap((own) => [...own]))],
    cheapestCosts: Float64Array.of(cheapestCosts.reduce((sum, cost) => sum + cost, 0)),
    linkCounts: [master.size],
    isElastic,
  };
}

/** The paper's methods take the blocks as they are. */
function findElastic(plan: PreparedPlan, { method, cuts }: SolveOptions): Uint8Array {
  const isWanted =
    (method === 'auto' || method === 'tree') &&
    cuts === 'per-block' &&
    plan.scenarios === undefined;
  const boundaries = new Set(isWanted ? findBoundaries(plan) : []);
  return Uint8Array.from(plan.decomposition.master.columns, (column) =>
    Number(boundaries.has(column)),
  );
}

function prepareBlocks(
  problem: Model,
  { master: { columns }, blocks }: Decomposition,
  master: MasterFormulation,
  isElastic: Uint8Array,
): Prepared {
  const totalSize = blocks.reduce((sum, block) => sum + sizeOfPart(block), 0);
  const groupSize = Math.max(
    blocks.length > MOST_GROUPS ? totalSize / MOST_GROUPS : 0,
    Math.min(TINY_SIZE, totalSize / FEW_BLOCKS),
  );
  const groups = blocks.length > FEW_BLOCKS ? groupBlocks(blocks, groupSize) : blocks;
  const data = extractBlocks(problem, columns, groups, isElastic);
  return {
    blocks: data,
    columns: groups.map((group) => group.columns),
    cheapestCosts: Float64Array.from(data, (block) =>
      cheapestCost(block, master.columnLower, master.columnUpper),
    ),
    linkCounts: data.map(({ linked }) => linked.length),
  };
}

function prepareScenarios(
  problem: Model,
  planned: ScenarioGroups,
  master: MasterFormulation,
  progress: Progress,
): Prepared {
  // The columns after the master's stand for the groups. They cost 0 when only feasibility counts.
  const groups = { ...planned, costFactor: planned.costFactor * problem.cost[master.size] };
  return {
    blocks: groups,
    columns: Array.from({ length: groups.count }, (_, group) => Int32Array.of(master.size + group)),
    cheapestCosts: cheapestCostsOfGroups(groups, master.columnLower, master.columnUpper, () =>
      progress.throwIfInterrupted(),
    ),
    linkCounts: new Array<number>(groups.count).fill(master.size),
  };
}
