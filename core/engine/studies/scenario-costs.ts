import { formatCount } from '../../formats/counts';
import { quote } from '../../formats/diagnostics';
import { findViolation } from '../../model/check-solution';
import { relaxConstructs } from '../../model/relax-constructs';
import { dot } from '../../model/sparse-matrix';
import { submodel } from '../../model/submodel';
import { costsByFamily } from '../../run/answer';
import type { Solution } from '../../run/events';
import type { Bin, ScenarioCosts, ScenarioValues } from '../../run/study';
import { slotsOfCore } from '../../stochastic/variants';
import { scenariosOfStudy, solveScenario, type Spread, spreadOfPlan } from './spread';
import { signOf, type Study, StudyError } from './study';

const MOST_WORST = 10;
const MOST_BINS = 40;

export async function findScenarioCosts(study: Study, given: Solution): Promise<ScenarioCosts> {
  const sign = signOf(study);
  const spread = await spreadOfPlan(study, checkedPlan(study, given));
  const { costs, probabilities, expected } = spread;
  if (expected === -Infinity) throw new StudyError('With this plan, some scenario is unbounded.');
  const scenarios = scenariosOfStudy(study);
  const worst: number[] = [];
  costs.forEach((cost, scenario) => {
    const isListed = probabilities[scenario] > 0 || cost === Infinity;
    if (!isListed || (worst.length === MOST_WORST && cost <= costs[worst[MOST_WORST - 1]])) return;
    const place = worst.findIndex((other) => costs[other] < cost);
    worst.splice(place < 0 ? worst.length : place, 0, scenario);
    worst.splice(MOST_WORST);
  });
  return {
    kind: 'costs',
    sense: study.project.reading.model.sense,
    count: costs.length,
    expected: expected < Infinity ? sign * expected : null,
    infeasible: costs.reduce((count, cost) => count + Number(cost === Infinity), 0),
    histogram: histogramOf(spread, sign),
    worst: worst.map((scenario) => ({
      probability: scenarios.enter(scenario),
      name: scenarios.name,
      number: scenario + 1,
      objective: costs[scenario] < Infinity ? sign * costs[scenario] + 0 : null,
    })),
  };
}

export async function findScenarioValues(
  study: Study,
  given: Solution,
  wanted: string,
): Promise<ScenarioValues> {
  const { model: core } = study.project.reading;
  const { secondStage, distribution } = study.stochastic;
  const scenarios = scenariosOfStudy(study);
  const named = scenarios.sample ? -1 : (distribution.names?.indexOf(wanted) ?? -1);
  const scenario = named >= 0 ? named : Number(/^#?(\d+)$/.exec(wanted)?.[1]) - 1;
  if (!(scenario >= 0 && scenario < scenarios.count))
    throw new StudyError(
      `There is no scenario ${quote(wanted)}. Give ${distribution.names && !scenarios.sample ? 'a name of the stoch file, or ' : ''}a number from 1 to ${formatCount(scenarios.count)}.`,
      true,
    );
  const values = await solveScenario(study, checkedPlan(study, given), scenario);
  const probability = scenarios.enter(scenario);
  const { name, numbers } = scenarios;
  const common = { kind: 'scenario', name, number: scenario + 1, probability } as const;
  if (values === undefined) return { ...common, objective: null, solution: null, costs: [] };
  const constant = numbers[slotsOfCore(core).objectiveConstant];
  return {
    ...common,
    objective: dot(values, numbers) + constant,
    solution: {
      names: Array.from(secondStage.columns, (column) => core.columnNames[column]),
      values: Array.from(secondStage.columns, (column) => values[column]),
    },
    costs: costsByFamily(core.columnNames, numbers, values, constant),
  };
}

/** A variable that is not named is 0. */
function checkedPlan(
  { project, stochastic: { firstStage } }: Study,
  { names, values }: Solution,
): Float64Array {
  const model = submodel(
    relaxConstructs(project.reading.model),
    firstStage.columns,
    firstStage.rows,
  );
  const byName = new Map(names.map((name, at) => [name, values[at]]));
  const plan = Float64Array.from(model.columnNames, (name) => byName.get(name) ?? 0);
  const violation =
    plan.length === 0 || model.columnNames.some((name) => byName.has(name))
      ? findViolation(model, plan)
      : 'it names none of its variables';
  if (violation) throw new StudyError(`The plan does not fit the first stage: ${violation}.`, true);
  return plan;
}

/** Bins of one width, as many as the square root of the scenarios' count. */
function histogramOf({ costs, probabilities }: Spread, sign: number): Bin[] {
  const isShown = (scenario: number): boolean =>
    probabilities[scenario] > 0 && costs[scenario] < Infinity;
  let [least, most, shown] = [Infinity, -Infinity, 0];
  costs.forEach((cost, scenario) => {
    if (!isShown(scenario)) return;
    least = Math.min(least, sign * cost);
    most = Math.max(most, sign * cost);
    shown++;
  });
  const count =
    most > least ? Math.min(MOST_BINS, 4 + Math.ceil(Math.sqrt(shown))) : Math.min(1, shown);
  const width = (most - least) / count;
  const bins = Array.from({ length: count }, (_, bin) => ({
    from: least + bin * width,
    to: bin === count - 1 ? most : least + (bin + 1) * width,
    probability: 0,
    count: 0,
    worst: 0,
  }));
  costs.forEach((cost, scenario) => {
    if (!isShown(scenario)) return;
    const bin = bins[Math.min(count - 1, Math.floor((sign * cost - least) / width) || 0)];
    bin.probability += probabilities[scenario];
    if (bin.count++ === 0 || cost > costs[bin.worst - 1]) bin.worst = scenario + 1;
  });
  return bins;
}
