import { decompose, UNDECLARED } from '../../decomposition/decompose';
import { describeScenarios, formatCount } from '../../formats/counts';
import { LIMITS } from '../../formats/limits';
import type { Model } from '../../model/model';
import { MASTER } from '../../model/parts';
import { padded } from '../../model/submodel';
import { type PartitionSummary, summarizePartition } from '../../project/describe-partition';
import type { PartitionSource, Project } from '../../project/project';
import {
  canExpand,
  expandScenarios,
  type SplitModel,
  TOO_LARGE_TO_EXPAND,
} from '../../project/whole-model';
import type { SolveOptions } from '../../run/options';
import { Expander, nameInScenario } from '../../stochastic/expand';
import { Scenarios } from '../../stochastic/scenarios';
import { sizeOfScenario } from '../../stochastic/two-stage';
import { groupScenarios, type ScenarioGroups } from './scenario-groups';

/** What is to be solved, and how it is split. */
export interface Plan extends SplitModel {
  readonly summary: PartitionSummary;
  /** Present for SMPS. */
  readonly scenarios?: Scenarios;
  /**
   * Present if the scenarios are not written out. The model is then the first stage, with one more
   * column for each group, whose value is the group's expected cost as a minimisation sees it.
   */
  readonly groups?: ScenarioGroups;
  /** Present with `groups`: the first few scenarios written out, to judge the model's numbers by. */
  readonly someScenarios?: () => Model;
  /** A solution names this many of the first columns. */
  readonly reportedColumns: number;
  /** For a row that a block's cut names. */
  readonly nameOfRow: (row: number) => string;
  /** With all scenarios written out; nothing if they are too many. */
  readonly wholeModel: () => Model | undefined;
}

/** Up to this many scenarios, and this size in all, each stays loaded in HiGHS with its own basis. */
const MOST_LOADED_SCENARIOS = 200;
const LARGEST_LOADED_SIZE = 5_000_000;
const JUDGED_SCENARIOS = 5;

/** Gives a sentence instead if there are too many scenarios. */
export function planProject(
  project: Project,
  options: SolveOptions,
  mostLoaded = MOST_LOADED_SCENARIOS,
): Plan | string {
  const {
    reading: { model: core },
    twoStage,
    decomposition,
    partitionSource,
  } = project;
  if (twoStage === undefined) return planSplit({ model: core, decomposition }, partitionSource);

  const sample = options.sample === null ? undefined : { size: options.sample, seed: options.seed };
  const scenarios = new Scenarios(twoStage, sample);
  const { count } = scenarios;
  if (count > LIMITS.scenarios)
    return `There are ${describeScenarios(count)}, and the limit is ${formatCount(LIMITS.scenarios)}.`;
  const { firstStage, secondStage } = twoStage;
  const common = { scenarios, reportedColumns: firstStage.columns.length };
  const mustExpand =
    options.method === 'direct' || secondStage.columns.some((column) => core.isInteger[column]);
  if (mustExpand && !canExpand(scenarios)) return TOO_LARGE_TO_EXPAND;
  if (
    mustExpand ||
    (count <= mostLoaded && count * sizeOfScenario(twoStage) <= LARGEST_LOADED_SIZE)
  )
    return { ...planSplit(expandScenarios(core, scenarios), partitionSource), ...common };

  const groups = groupScenarios(scenarios, core);
  const model = withGroupCosts(new Expander(scenarios).model(core, 0, 0), groups);
  const assignment = Int32Array.from(model.cost.keys(), (column) =>
    column < common.reportedColumns ? MASTER : UNDECLARED,
  );
  const summary = { ...summarizePartition({ decomposition, partitionSource }), blocks: count };
  const { rows } = secondStage;
  return {
    ...common,
    model,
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
  const summary = summarizePartition({ decomposition: split.decomposition, partitionSource });
  const { model } = split;
  return {
    ...split,
    summary,
    reportedColumns: model.cost.length,
    nameOfRow: (row) => model.rowNames[row],
    wholeModel: () => model,
  };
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
