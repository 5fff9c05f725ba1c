import { decompose, UNDECLARED } from '../../decomposition/decompose';
import { isBinary } from '../../formats/lp/algebra';
import { canExpand, TOO_LARGE_TO_EXPAND } from '../../formats/smps/scenario-limits';
import type { Model } from '../../model/model';
import { MASTER } from '../../model/parts';
import { padded } from '../../model/submodel';
import { summarizePartition } from '../../project/describe-partition';
import type { Project } from '../../project/project';
import { expandScenarios } from '../../project/whole-model';
import type { SolveOptions } from '../../run/options';
import { Expander, nameInScenario } from '../../stochastic/expand';
import { Scenarios } from '../../stochastic/scenarios';
import {
  findLinkedColumns,
  sizeOfScenario,
  type StochasticModel,
} from '../../stochastic/two-stage';
import { keepsIntegers, type Plan, planFor } from './plan';
import { groupScenarios, type ScenarioGroups } from './scenario-groups';

/** Up to this many scenarios, and this size in all, each is written out and keeps its own LP. */
const MOST_LOADED_SCENARIOS = 200;
const LARGEST_LOADED_SIZE = 5_000_000;
const JUDGED_SCENARIOS = 5;

/** For two stages: the scenarios written out if they are few, and otherwise in groups. Gives a sentence if neither will do. */
export function planScenarios(
  project: Project,
  stochastic: StochasticModel,
  scenarios: Scenarios,
  options: SolveOptions,
  mostLoaded = MOST_LOADED_SCENARIOS,
  mostGroups?: number,
): Plan | string {
  const { model: core } = project.reading;
  const { count } = scenarios;
  const { firstStage, secondStage } = stochastic;
  const drawScenarios = (size: number): Model =>
    new Expander(new Scenarios(stochastic, { size, seed: options.seed })).model(core, 0, size);
  const common = { scenarios, drawScenarios, reportedColumns: firstStage.columns.length };
  const hasIntegers = secondStage.columns.some((column) => core.isInteger[column]);
  const mustExpand = options.method === 'direct' || (hasIntegers && !keepsIntegers(options.method));
  if (mustExpand && !canExpand(stochastic, scenarios)) return TOO_LARGE_TO_EXPAND;
  // Without binary links the integers may have to move to the master, and a direct solve may be needed.
  const isBetterExpanded =
    (count <= mostLoaded && count * sizeOfScenario(stochastic) <= LARGEST_LOADED_SIZE) ||
    (hasIntegers && !hasBinaryLinks(core, stochastic) && canExpand(stochastic, scenarios));
  if (mustExpand || isBetterExpanded)
    return {
      ...planFor(options.method, expandScenarios(core, scenarios), project.partitionSource),
      ...common,
    };
  return { ...planGroups(project, stochastic, scenarios, mostGroups), ...common };
}

/** The scenarios as differences from the core, however few they are. */
export function planGroups(
  { reading: { model: core }, decomposition, partitionSource }: Project,
  stochastic: StochasticModel,
  scenarios: Scenarios,
  mostGroups?: number,
): Plan {
  const { count } = scenarios;
  const reportedColumns = stochastic.firstStage.columns.length;
  const groups = groupScenarios(scenarios, core, mostGroups);
  const model = withGroupCosts(new Expander(scenarios).model(core, 0, 0), groups);
  const assignment = Int32Array.from(model.cost.keys(), (column) =>
    column < reportedColumns ? MASTER : UNDECLARED,
  );
  const ofCore = summarizePartition(core, { decomposition, partitionSource });
  const summary = {
    ...ofCore,
    blocks: count,
    ...(ofCore.blockIntegers && { blockIntegers: count * ofCore.blockIntegers }),
  };
  const { rows } = stochastic.secondStage;
  return {
    reportedColumns,
    model,
    original: model,
    reportedRows: model.rowLower.length,
    decomposition: decompose(model, assignment),
    summary,
    groups,
    someScenarios: () => new Expander(scenarios).model(core, 0, Math.min(count, JUDGED_SCENARIOS)),
    nameOfRow: (row) =>
      nameInScenario(core.rowNames[rows[row % rows.length]], Math.floor(row / rows.length)),
    wholeModel: () =>
      canExpand(stochastic, scenarios) ? expandScenarios(core, scenarios).model : undefined,
  };
}

function hasBinaryLinks(core: Model, stochastic: StochasticModel): boolean {
  return findLinkedColumns(stochastic).every((at) =>
    isBinary(core, stochastic.firstStage.columns[at]),
  );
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
