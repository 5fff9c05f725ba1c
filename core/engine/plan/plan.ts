import {
  countBlockIntegers,
  decompose,
  type SplitModel,
  UNDECLARED,
  withIntegersInMaster,
} from '../../decomposition/decompose';
import { describeScenarios, formatCount } from '../../formats/counts';
import { LIMITS } from '../../formats/limits';
import { isBinary } from '../../formats/lp/algebra';
import type { Model } from '../../model/model';
import { MASTER } from '../../model/parts';
import { padded } from '../../model/submodel';
import { withBudgets } from '../../prepare/budgets';
import { withCompletePartition, withRowsShared } from '../../project/complete-partition';
import { type PartitionSummary, summarizePartition } from '../../project/describe-partition';
import type { PartitionSource, Project } from '../../project/project';
import { canExpand, expandScenarios, TOO_LARGE_TO_EXPAND } from '../../project/whole-model';
import type { Method, SolveOptions } from '../../run/options';
import { Expander, nameInScenario } from '../../stochastic/expand';
import { Scenarios } from '../../stochastic/scenarios';
import { findLinkedColumns, sizeOfScenario, type TwoStageModel } from '../../stochastic/two-stage';
import { groupScenarios, type ScenarioGroups } from './scenario-groups';

/** What is to be solved, and how it is split. Its model has budgets in place of shared rows. */
export interface Plan extends SplitModel {
  /** The model with no budgets. Solutions are checked against this. */
  readonly original: Model;
  readonly summary: PartitionSummary;
  /** Present for SMPS. */
  readonly scenarios?: Scenarios;
  /** Present for SMPS: a model of so many scenarios, drawn at random and written out. */
  readonly drawScenarios?: (size: number) => Model;
  /**
   * Present if the scenarios are not written out. The model is then the first stage, with one more
   * column for each group, whose value is the group's expected cost as a minimisation sees it.
   */
  readonly groups?: ScenarioGroups;
  /** Present with `groups`: the first few scenarios written out, to judge the model's numbers by. */
  readonly someScenarios?: () => Model;
  /** So many integers of the blocks have gone to the master, for the sake of the method. */
  readonly movedIntegers?: number;
  /** A solution names this many of the first columns. */
  readonly reportedColumns: number;
  /** For a row that a block's cut names. */
  readonly nameOfRow: (row: number) => string;
  /** With all scenarios written out; nothing if they are too many. */
  readonly wholeModel: () => Model | undefined;
}

/** Up to this many scenarios, and this size in all, each is written out and keeps its own LP. */
const MOST_LOADED_SCENARIOS = 200;
const LARGEST_LOADED_SIZE = 5_000_000;
const JUDGED_SCENARIOS = 5;

/** Gives a sentence instead if there are too many scenarios. */
export function planProject(
  project: Project,
  options: SolveOptions,
  mostLoaded = MOST_LOADED_SCENARIOS,
  mostGroups?: number,
): Plan | string {
  const {
    reading: { model: core },
    twoStage,
    decomposition,
    partitionSource,
  } = withPartitionFor(options.method, project);
  const plan = (split: SplitModel): Plan => planFor(options.method, split, partitionSource);
  if (twoStage === undefined) return plan({ model: core, decomposition });

  const sample = options.sample === null ? undefined : { size: options.sample, seed: options.seed };
  const scenarios = new Scenarios(twoStage, sample);
  const { count } = scenarios;
  if (count > LIMITS.scenarios)
    return `There are ${describeScenarios(count)}, and the limit is ${formatCount(LIMITS.scenarios)}.`;
  const { firstStage, secondStage } = twoStage;
  const drawScenarios = (size: number): Model =>
    new Expander(new Scenarios(twoStage, { size, seed: options.seed })).model(core, 0, size);
  const common = { scenarios, drawScenarios, reportedColumns: firstStage.columns.length };
  const hasIntegers = secondStage.columns.some((column) => core.isInteger[column]);
  const mustExpand = options.method === 'direct' || (hasIntegers && !keepsIntegers(options.method));
  if (mustExpand && !canExpand(scenarios)) return TOO_LARGE_TO_EXPAND;
  // Without binary links the integers may have to move to the master, and a direct solve may be needed.
  const isBetterExpanded =
    (count <= mostLoaded && count * sizeOfScenario(twoStage) <= LARGEST_LOADED_SIZE) ||
    (hasIntegers && !hasBinaryLinks(core, twoStage) && canExpand(scenarios));
  if (mustExpand || isBetterExpanded)
    return { ...plan(expandScenarios(core, scenarios)), ...common };

  const groups = groupScenarios(scenarios, core, mostGroups);
  const model = withGroupCosts(new Expander(scenarios).model(core, 0, 0), groups);
  const assignment = Int32Array.from(model.cost.keys(), (column) =>
    column < common.reportedColumns ? MASTER : UNDECLARED,
  );
  const ofCore = summarizePartition(core, { decomposition, partitionSource });
  const summary = {
    ...ofCore,
    blocks: count,
    ...(ofCore.blockIntegers && { blockIntegers: count * ofCore.blockIntegers }),
  };
  const { rows } = secondStage;
  return {
    ...common,
    model,
    original: model,
    decomposition: decompose(model, assignment),
    summary,
    groups,
    someScenarios: () => new Expander(scenarios).model(core, 0, Math.min(count, JUDGED_SCENARIOS)),
    nameOfRow: (row) =>
      nameInScenario(core.rowNames[rows[row % rows.length]], Math.floor(row / rows.length)),
    wholeModel: () => (canExpand(scenarios) ? expandScenarios(core, scenarios).model : undefined),
  };
}

export function planSplit(split: SplitModel, partitionSource: PartitionSource): Plan {
  const { model: original, decomposition } = split;
  const shared = withBudgets(split);
  return {
    ...shared,
    original,
    summary: summarizePartition(original, { decomposition, partitionSource }),
    reportedColumns: original.cost.length,
    nameOfRow: (row) => shared.model.rowNames[row],
    wholeModel: () => original,
  };
}

/** The paper's methods know no blocks with integers. */
function keepsIntegers(method: Method): boolean {
  return method === 'auto' || method === 'tree';
}

function planFor(method: Method, split: SplitModel, source: PartitionSource): Plan {
  const decomposition = keepsIntegers(method) ? split.decomposition : withIntegersInMaster(split);
  const movedIntegers = decomposition === split.decomposition ? 0 : countBlockIntegers(split);
  return { ...planSplit({ ...split, decomposition }, source), movedIntegers };
}

function hasBinaryLinks(core: Model, twoStage: TwoStageModel): boolean {
  return findLinkedColumns(twoStage).every((at) => isBinary(core, twoStage.firstStage.columns[at]));
}

function withPartitionFor(method: Method, project: Project): Project {
  if (method === 'auto') return withCompletePartition(project);
  if (method !== 'direct') return withRowsShared(project);
  const hasSharedRows = project.decomposition.sharedRows.length > 0;
  return hasSharedRows ? { ...project, decomposition: decompose(project.reading.model) } : project;
}

function withGroupCosts(firstStage: Model, { count, costFactor }: ScenarioGroups): Model {
  const extended = (values: ArrayLike<number>, ofGroups: number): Float64Array =>
    padded(values, count, ofGroups);
  return {
    ...firstStage,
    cost: extended(firstStage.cost, costFactor),
    columnLower: extended(firstStage.columnLower, -Infinity),
    columnUpper: extended(firstStage.columnUpper, Infinity),
    isInteger: Uint8Array.from(extended(firstStage.isInteger, 0)),
    columnNames: [
      ...firstStage.columnNames,
      ...Array.from({ length: count }, (_, group) => `cost of group ${group + 1}`),
    ],
  };
}
