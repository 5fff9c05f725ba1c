import { findBoundaries } from '../../decomposition/boundaries';
import type { Decomposition } from '../../decomposition/decompose';
import { groupBlocks, sizeOfPart } from '../../decomposition/group-blocks';
import { formatCount } from '../../formats/counts';
import type { Model } from '../../model/model';
import type { SolveOptions } from '../../run/options';
import { findLinkedColumns } from '../../stochastic/two-stage';
import { AggregatedBlocks } from '../blocks/aggregated-blocks';
import { cheapestCost, cheapestWithin, extractBlocks } from '../blocks/block-data';
import type { BlockEvaluator, Blocks, OpenBlocks } from '../blocks/block-evaluator';
import { fingerprintsOf } from '../blocks/fingerprint';
import { Pieces } from '../blocks/scenarios/pieces';
import type { MasterFormulation } from '../master/formulation';
import type { PreparedPlan } from '../plan/prepare-plan';
import type { ScenarioGroups } from '../plan/scenario-groups';
import type { Progress } from '../progress/progress';

/** Each block costs an LP and a cut a round, so there are not many more than this. */
const MOST_GROUPS = 1000;

/** The blocks as a method sees them: each has its own α in the master. */
export interface ArrangedBlocks {
  readonly evaluator: BlockEvaluator;
  /** For each block, the model's columns in the order of its solution. */
  readonly columns: readonly Int32Array[];
  /** For each block, a lower bound on its cost, or -inf. */
  readonly cheapestCosts: Float64Array;
  /** For each block, the master's variables that are in it. */
  readonly links: readonly Int32Array[];
  readonly hasIntegers: boolean;
  /** None for blocks whose cuts are summed into one. */
  readonly fingerprints: () => readonly string[];
  /** Flags the master's variables that the blocks may miss at a price: boundaries and budgets. */
  readonly isElastic: Uint8Array;
  /** Present where the blocks are scenarios, or groups of them. */
  readonly probabilities?: Float64Array;
}

type Prepared = Omit<ArrangedBlocks, 'evaluator' | 'isElastic' | 'fingerprints'> & {
  readonly blocks: Blocks;
};

export function arrangeBlocks(
  plan: PreparedPlan,
  master: MasterFormulation,
  openBlocks: OpenBlocks,
  progress: Progress,
): ArrangedBlocks {
  const isElastic = findElastic(plan, progress.options);
  const { blocks, ...prepared } = plan.groups
    ? prepareScenarios(plan.problem, plan.groups, master, progress)
    : prepareBlocks(plan.problem, plan.decomposition, master, isElastic, progress.wantsDuals);
  const {
    columns,
    cheapestCosts,
    hasIntegers,
    probabilities = probabilitiesOf(plan, columns),
  } = prepared;
  if (columns.length > 0 && columns.length < plan.summary.blocks) {
    progress.notice(
      `The ${formatCount(plan.summary.blocks)} blocks are solved in ${formatCount(columns.length)} groups, with one cut for each group.`,
    );
  }
  const evaluator = openBlocks(blocks, () => progress.throwIfInterrupted());
  let known: string[] | undefined;
  const fingerprints = (): string[] => (known ??= fingerprintsOf(blocks));
  if (progress.options.cuts === 'per-block' || columns.length === 0)
    return { ...prepared, evaluator, isElastic, probabilities, fingerprints };
  return {
    evaluator: new AggregatedBlocks(evaluator, columns.length),
    columns: [Int32Array.from(columns.flatMap((own) => [...own]))],
    cheapestCosts: Float64Array.of(cheapestCosts.reduce((sum, cost) => sum + cost, 0)),
    links: [Int32Array.from(new Set(prepared.links.flatMap((own) => [...own])))],
    hasIntegers,
    isElastic,
    fingerprints: () => [],
  };
}

/** The paper's methods take the blocks as they are. */
function findElastic(plan: PreparedPlan, { method, cuts }: SolveOptions): Uint8Array {
  const isWanted =
    (method === 'auto' || method === 'tree') &&
    cuts === 'per-block' &&
    plan.summary.source !== 'stages';
  const boundaries = new Set(isWanted ? findBoundaries(plan) : []);
  return Uint8Array.from(plan.decomposition.master.columns, (column) =>
    Number(boundaries.has(column)),
  );
}

/** For scenarios that are written out, each after the other. One that falls into several blocks shares its probability out. */
function probabilitiesOf(
  { scenarios }: PreparedPlan,
  columns: readonly Int32Array[],
): Float64Array | undefined {
  if (scenarios === undefined) return undefined;
  const { firstStage, secondStage } = scenarios.model;
  const size = secondStage.columns.length;
  return Float64Array.from(columns, (own) => {
    const scenario = Math.floor((own[0] - firstStage.columns.length) / size);
    return scenario >= 0 ? (scenarios.enter(scenario) * own.length) / size : 0;
  });
}

function prepareBlocks(
  problem: Model,
  { master: { columns }, blocks }: Decomposition,
  master: MasterFormulation,
  isElastic: Uint8Array,
  wantsDuals: boolean,
): Prepared {
  const totalSize = blocks.reduce((sum, block) => sum + sizeOfPart(block), 0);
  const groups =
    blocks.length > MOST_GROUPS ? groupBlocks(blocks, totalSize / MOST_GROUPS) : blocks;
  const data = extractBlocks(problem, columns, groups, isElastic);
  return {
    blocks: data,
    columns: groups.map((group) => group.columns),
    // The bound from a block's own bounds is the cut whose duals are all 0.
    cheapestCosts: Float64Array.from(data, (block) =>
      wantsDuals
        ? cheapestWithin(block)
        : cheapestCost(block, master.columnLower, master.columnUpper),
    ),
    links: data.map(({ linked }) => linked),
    hasIntegers: data.some(({ integers }) => integers.length > 0),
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
  const open = (bounds: Float64Array, way: number): Float64Array =>
    progress.wantsDuals ? bounds.map(() => way * Infinity) : bounds;
  return {
    blocks: groups,
    columns: Array.from({ length: groups.count }, (_, group) => Int32Array.of(master.size + group)),
    ...new Pieces(groups).survey(open(master.columnLower, -1), open(master.columnUpper, 1), () =>
      progress.throwIfInterrupted(),
    ),
    links: new Array<Int32Array>(groups.count).fill(findLinkedColumns(groups.model)),
    hasIntegers: groups.integers.some((column) => column >= master.size),
  };
}
