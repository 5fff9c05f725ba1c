import { decompose, type SplitModel } from '../decomposition/decompose';
import { asCandidate, type Candidate } from '../decomposition/find/candidate';
import { canExpand, describeExcess, TOO_LARGE_TO_EXPAND } from '../formats/smps/scenario-limits';
import type { Model } from '../model/model';
import { MASTER } from '../model/parts';
import { Expander } from '../stochastic/expand';
import { expandTree } from '../stochastic/expand-tree';
import { scenariosOf } from '../stochastic/scenario-tree';
import type { Scenarios, Sample } from '../stochastic/scenarios';
import { isMultiStage, type StochasticModel } from '../stochastic/two-stage';
import type { Project } from './project';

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

/** Such a model is solved and exported only with all its nodes written out. */
export function isTree({ stochastic, reading }: Project): boolean {
  return (
    stochastic !== undefined && (isMultiStage(stochastic) || reading.model.constructs !== undefined)
  );
}

/**
 * The deterministic equivalent of a tree. The stages before `stage` are its master, and the subtrees from there
 * on its blocks. An early split gives few large blocks and a late one a large master, so the expected time decides.
 */
export function splitTree(
  core: Model,
  stochastic: StochasticModel,
  scenarios: Scenarios,
): SplitModel & { readonly stage: number } {
  const { model, subtreesAt } = expandTree(core, stochastic, scenarios);
  const stages = [...stochastic.stages.keys()].slice(1);
  const branching = stages.filter(
    (stage) => scenarios.countNodes(stage) > scenarios.countNodes(stage - 1),
  );
  const splitAt = (stage: number): Candidate & { readonly stage: number } => ({
    stage,
    ...asCandidate(model, decompose(model, subtreesAt(stage))),
  });
  let best = splitAt(branching.at(0) ?? 1);
  for (const stage of branching.slice(1)) {
    const later = splitAt(stage);
    // The master only grows from here.
    if (later.expectedSeconds > 2 * best.expectedSeconds) break;
    if (later.expectedSeconds < best.expectedSeconds) best = later;
  }
  return { model, decomposition: best.decomposition, stage: best.stage };
}

/** The project's model with its blocks, an SMPS model as its deterministic equivalent. Gives a sentence if that is too large. */
export function wholeModelOf(project: Project, sample?: Sample): SplitModel | string {
  const {
    reading: { model },
    stochastic,
    decomposition,
  } = project;
  if (stochastic === undefined) return { model, decomposition };
  const scenarios = scenariosOf(stochastic, sample);
  if (!canExpand(stochastic, scenarios))
    return scenarios.count === Infinity
      ? (describeExcess(stochastic, scenarios) as string)
      : TOO_LARGE_TO_EXPAND;
  return isTree(project)
    ? splitTree(model, stochastic, scenarios)
    : expandScenarios(model, scenarios);
}
