import { decompose, type SplitModel } from '../decomposition/decompose';
import { formatCount } from '../formats/counts';
import { LIMITS } from '../formats/limits';
import type { Model } from '../model/model';
import { MASTER } from '../model/parts';
import { Expander } from '../stochastic/expand';
import type { Scenarios } from '../stochastic/scenarios';
import { sizeOfScenario } from '../stochastic/two-stage';

/** The deterministic equivalent of some scenarios, with a block for each. */
export function expandScenarios(
  core: Model,
  scenarios: Scenarios,
  from = 0,
  to = scenarios.count,
): SplitModel {
  const model = new Expander(scenarios).model(core, from, to);
  const { firstStage, secondStage } = scenarios.model;
  const assignment = Int32Array.from(model.cost.keys(), (column) =>
    column < firstStage.columns.length
      ? MASTER
      : 1 + Math.floor((column - firstStage.columns.length) / secondStage.columns.length),
  );
  return { model, decomposition: decompose(model, assignment) };
}

export function canExpand({ model, count }: Scenarios): boolean {
  return count <= LIMITS.scenarios && count * sizeOfScenario(model) <= LIMITS.expandedSize;
}

export const TOO_LARGE_TO_EXPAND = `Written out, the scenarios would have more than ${LIMITS.expandedSize / 1e6} million columns, rows and nonzeros, or number more than ${formatCount(LIMITS.scenarios)}, which are the limits.`;
