import { AccurateSum } from '../../model/accurate-sum';
import { dot, pick } from '../../model/sparse-matrix';
import { scaledValues } from '../../prepare/scaling';
import { gapOf } from '../../run/options';
import { expandTree } from '../../stochastic/expand-tree';
import { scenariosOf } from '../../stochastic/scenario-tree';
import type { Scenarios } from '../../stochastic/scenarios';
import { isMultiStage } from '../../stochastic/two-stage';
import {
  coreWith,
  slotsOfCore,
  withFirstStageFixed,
  withForesight,
} from '../../stochastic/variants';
import { sampleOf } from '../plan/plan-project';
import { planGroups } from '../plan/plan-scenarios';
import { preparePlan } from '../plan/prepare-plan';
import { signOf, solveAllScenarios, solveAlone, type Study, StudyError, withModel } from './study';

/** Each scenario's cost over all stages, as a minimisation sees it. */
export interface Spread {
  /** Infinite where there is no solution. */
  readonly costs: Float64Array;
  readonly probabilities: Float64Array;
  readonly expected: number;
  /** The most by which that may be too high. */
  readonly excess: number;
}

export function scenariosOfStudy({ stochastic, options }: Study): Scenarios {
  return scenariosOf(stochastic, sampleOf(options));
}

/** With the first stage held at `plan`. `size` is about that of the objective, which tells how nearly integers are solved. */
export async function spreadOfPlan(study: Study, plan: Float64Array, size = 0): Promise<Spread> {
  if (!isMultiStage(study.stochastic)) return solveEach(study, plan, size);
  const { scenarios, valuesOf, cost, bound } = await solveTree(study, plan);
  const { model: core } = study.project.reading;
  const probabilities = new Float64Array(scenarios.count);
  const costs = probabilities.map((_, scenario) => {
    probabilities[scenario] = scenarios.enter(scenario);
    if (!Number.isFinite(cost)) return cost;
    const { numbers } = scenarios;
    return (
      signOf(study) * (dot(valuesOf(), numbers) + numbers[slotsOfCore(core).objectiveConstant])
    );
  });
  return { costs, probabilities, expected: cost, excess: cost - bound || 0 };
}

/** With a first stage of its own for each scenario. */
export function spreadWithForesight(study: Study, size: number): Promise<Spread> {
  const knowing = withForesight(study.stochastic, scenariosOfStudy(study).totalProbability);
  return solveEach(
    withModel(study, study.project.reading.model, knowing),
    new Float64Array(0),
    size,
  );
}

/** The values of the core's columns in one scenario, with the first stage held at `plan`. Nothing if it has no solution. */
export async function solveScenario(
  study: Study,
  plan: Float64Array,
  scenario: number,
): Promise<Float64Array | undefined> {
  if (isMultiStage(study.stochastic)) {
    const { scenarios, valuesOf, cost } = await solveTree(study, plan);
    scenarios.enter(scenario);
    return Number.isFinite(cost) ? valuesOf() : undefined;
  }
  const { cost, values } = await aloneSolver(study, plan)(scenario);
  if (cost === -Infinity) throw new StudyError('This scenario is unbounded.');
  return cost < Infinity ? values.slice(0, study.project.reading.model.cost.length) : undefined;
}

/** Later decisions must not know their future, so a tree is solved as a whole. */
async function solveTree(
  study: Study,
  plan: Float64Array,
): Promise<{ scenarios: Scenarios; valuesOf: () => Float64Array; cost: number; bound: number }> {
  const { core, stochastic } = withFirstStageFixed(
    study.project.reading.model,
    study.stochastic,
    plan,
  );
  const held = withModel(study, core, stochastic);
  const { cost, bound, values } = await solveAllScenarios(
    held,
    'The tree with its first stage fixed',
  );
  const scenarios = scenariosOfStudy(held);
  const { columnsOnPath } = expandTree(core, stochastic, scenarios);
  return { scenarios, valuesOf: () => pick(values, columnsOnPath()), cost, bound };
}

function aloneSolver(
  study: Study,
  plan: Float64Array,
): (scenario: number) => ReturnType<typeof solveAlone> {
  const { core, stochastic } = withFirstStageFixed(
    study.project.reading.model,
    study.stochastic,
    plan,
  );
  const scenarios = scenariosOfStudy({ ...study, stochastic });
  return (scenario) => {
    scenarios.enter(scenario);
    return solveAlone(
      coreWith(core, stochastic, scenarios.numbers),
      study,
      `The scenario ${scenarios.name}`,
    );
  };
}

async function solveEach(study: Study, plan: Float64Array, size: number): Promise<Spread> {
  const { model: core } = study.project.reading;
  const { columns } = study.stochastic.firstStage;
  const scenarios = scenariosOfStudy(study);
  const sign = signOf(study);
  const { objectiveConstant } = slotsOfCore(core);
  const ownCost = (numbers: Float64Array): number =>
    sign *
    columns.reduce(
      (sum, column, at) => sum + numbers[column] * plan[at],
      numbers[objectiveConstant],
    );
  const quick = await askGroups(study, scenarios, plan, size);
  const alone = aloneSolver(study, plan);
  const { costs } = quick;
  const probabilities = new Float64Array(scenarios.count);
  const expected = new AccurateSum().add(
    ownCost(
      scenarios.expectedCostsOf((slot) => slot === objectiveConstant || columns.includes(slot)),
    ),
  );
  let { excess } = quick;
  for (let scenario = 0; scenario < scenarios.count; scenario++) {
    const probability = (probabilities[scenario] = scenarios.enter(scenario));
    const own = ownCost(scenarios.numbers);
    if (Number.isNaN(costs[scenario])) {
      const { cost, bound } = await alone(scenario);
      costs[scenario] = probability === 0 && cost < Infinity ? 0 : cost - own;
      excess += probability * (cost - bound || 0);
    }
    if (Number.isFinite(costs[scenario])) expected.add(probability, costs[scenario]);
    costs[scenario] += own;
  }
  const extreme = [Infinity, -Infinity].find((end) => costs.includes(end));
  return { costs, probabilities, expected: extreme ?? expected.value, excess };
}

/** The later stages' costs, the quick way. They are NaN where that gives no answer, and for models that it does not take. */
async function askGroups(
  study: Study,
  scenarios: Scenarios,
  plan: Float64Array,
  size: number,
): Promise<Pick<Spread, 'costs' | 'excess'>> {
  const { project, stochastic, options, engine } = study;
  const costs = new Float64Array(scenarios.count).fill(NaN);
  if (project.reading.model.constructs || (isMultiStage(stochastic) && scenarios.sample))
    return { costs, excess: 0 };
  const prepared = preparePlan(planGroups(project, stochastic, scenarios));
  const groups = prepared.groups as NonNullable<typeof prepared.groups>;
  // The plan need not lie within the bounds that the scenarios imply.
  const firstStageBounds = { columnLower: plan, columnUpper: plan };
  const evaluator = engine.openBlocks({ ...groups, firstStageBounds }, () => {});
  try {
    const answers = await evaluator.evaluate({
      blocks: [...Array(groups.count).keys()],
      point: scaledValues(plan, prepared.scale),
      isDirection: false,
      wantsSolution: true,
      wantsEach: true,
      integers: {
        allowance: Math.max(options.absoluteGap, gapOf(options) * Math.abs(size)),
        seconds: Infinity,
      },
    });
    answers.forEach(({ each = [] }, group) => costs.set(each, group * groups.scenariosAGroup));
    return { costs, excess: answers.reduce((sum, { value, bound }) => sum + value - bound, 0) };
  } finally {
    await evaluator.dispose();
  }
}
