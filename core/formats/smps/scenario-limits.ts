import { sizeOfTree } from '../../stochastic/expand-tree';
import type { Scenarios } from '../../stochastic/scenarios';
import { isMultiStage, type StochasticModel } from '../../stochastic/two-stage';
import { describeScenarios, formatCount } from '../counts';
import { LIMITS } from '../limits';

export const TOO_LARGE_TO_EXPAND = `Written out, the scenarios would have more than ${LIMITS.expandedSize / 1e6} million columns, rows and nonzeros, or number more than ${formatCount(LIMITS.scenarios)}, which are the limits.`;

export function canExpand(model: StochasticModel, scenarios: Scenarios): boolean {
  return scenarios.count <= LIMITS.scenarios && sizeOfTree(model, scenarios) <= LIMITS.expandedSize;
}

/** Says why the scenarios are too many to solve, if they are. A tree is always written out. */
export function describeExcess(model: StochasticModel, scenarios: Scenarios): string | undefined {
  const { count, sample } = scenarios;
  if (sample === undefined && model.distribution.laws.length > 0)
    return 'A continuous distribution gives countless scenarios.';
  if (count > LIMITS.scenarios)
    return `There are ${describeScenarios(count)}, and the limit is ${formatCount(LIMITS.scenarios)}.`;
  return isMultiStage(model) && !canExpand(model, scenarios) ? TOO_LARGE_TO_EXPAND : undefined;
}
