import { countOf } from '../formats/counts';
import { printable } from '../formats/diagnostics';
import { asTable, listCosts, listValues } from './answer-lines';
import { formatNumber } from './format-values';
import type {
  Assessment,
  Estimate,
  Failure,
  Intervals,
  Reply,
  ScenarioCost,
  ScenarioCosts,
  ScenarioValues,
} from './study';
import { describeSample } from './wording';

export type Figure = readonly [label: string, value: string, meaning: string];

const WIDEST_BAR = 40;

export function linesOfReply(reply: Exclude<Reply, Failure>): string[] {
  if (reply.kind === 'assessment') return describeAssessment(reply).map(printable);
  return (reply.kind === 'costs' ? describeCosts(reply) : describeValues(reply)).map(printable);
}

/** They have no more digits than the solves' gaps leave sure. */
export function figuresOfAssessment(assessment: Assessment): Figure[] {
  const { evpi, vss, objective, waitAndSee, meanValue, meanValuePlan, tolerance } = assessment;
  const worth = (value: number | null): string =>
    value === null
      ? 'no limit'
      : rounded(value, tolerance) +
        (tolerance > 1e-3 * Math.max(1, value) ? ` ± ${formatNumber(tolerance, 2)}` : '');
  return [
    ['EVPI', worth(evpi), 'what knowing the scenario beforehand would gain'],
    [
      'VSS',
      meanValue === null ? 'not defined' : worth(vss),
      'what this model gains over planning for the mean',
    ],
    ['Optimum', formatNumber(objective), 'of the stochastic model'],
    [
      'Wait and see',
      waitAndSee === null ? 'unbounded' : formatNumber(waitAndSee),
      'the expected optimum, with the scenario known',
    ],
    [
      'Mean-value problem',
      formatNumber(meanValue),
      'its optimum, with every random number at its mean',
    ],
    [
      'Mean-value plan',
      meanValue !== null && meanValuePlan === null ? 'infeasible' : formatNumber(meanValuePlan),
      'the expected objective of its first stage',
    ],
  ];
}

export function titleOfIntervals({ confidence }: Intervals): string {
  return `The whole model: statistical, with ${100 * confidence}% confidence, and not proven`;
}

export function figuresOfIntervals({
  optimum: [low, high],
  replications,
  plan,
}: Intervals): Figure[] {
  const step = Math.min(replications.halfWidth, plan?.halfWidth ?? Infinity) / 100;
  const spread = ({ mean, halfWidth }: Estimate): string =>
    `${rounded(mean, step)} ± ${formatNumber(halfWidth, 2)}`;
  const [from, to] = [low, high].map((end) => end !== null && rounded(end, step));
  return [
    [
      'True optimum',
      from && to ? `${from} to ${to}` : from ? `at least ${from}` : `at most ${to}`,
      'between the two estimates below',
    ],
    [
      "Samples' optima",
      spread(replications),
      `the mean of ${countOf(replications.count, 'independent sample')}, which is hopeful`,
    ],
    ...(plan
      ? [
          [
            "This sample's plan",
            spread(plan),
            `tried on ${countOf(plan.count, 'fresh scenario')}`,
          ] as const,
        ]
      : []),
  ];
}

export function describeProbability(probability: number): string {
  return `${formatNumber(100 * probability, 3)}%`;
}

export function objectiveOfScenario({ objective }: ScenarioCost): string {
  return objective === null ? 'infeasible' : formatNumber(objective, 8);
}

export function summarizeCosts({ count, expected, infeasible }: ScenarioCosts): string {
  return expected === null
    ? `The plan is infeasible in ${infeasible} of ${countOf(count, 'scenario')}.`
    : `Over ${countOf(count, 'scenario')}, the expected objective is ${formatNumber(expected)}.`;
}

function describeAssessment(assessment: Assessment): string[] {
  const { sample, intervals, notes } = assessment;
  return [
    sample ? `Of ${describeSample(sample)}` : 'Of all scenarios',
    ...asTable(figuresOfAssessment(assessment)),
    ...(intervals
      ? ['', titleOfIntervals(intervals), ...asTable(figuresOfIntervals(intervals))]
      : []),
    ...notes.map((note) => `Note: ${note}`),
  ];
}

function describeCosts(costs: ScenarioCosts): string[] {
  const tallest = Math.max(...costs.histogram.map(({ probability }) => probability));
  const bars = costs.histogram.map(({ from, to, probability }) => [
    `${formatNumber(from, 6)} to ${formatNumber(to, 6)}`,
    describeProbability(probability),
    '#'.repeat(Math.ceil((WIDEST_BAR * probability) / tallest)),
  ]);
  const worst = costs.worst.map((own) => [
    own.name,
    objectiveOfScenario(own),
    describeProbability(own.probability),
  ]);
  return [
    summarizeCosts(costs),
    ...(bars.length > 0 ? ['', ...asTable(bars)] : []),
    '',
    'The worst',
    ...asTable(worst),
  ];
}

function describeValues(scenario: ScenarioValues): string[] {
  const { name, probability, solution, costs } = scenario;
  return [
    `Scenario ${name}, with the probability ${describeProbability(probability)}: ${objectiveOfScenario(scenario)}`,
    ...(solution ? ['', ...listValues('Later stages', solution), '', ...listCosts(costs)] : []),
  ];
}

function rounded(value: number, step: number): string {
  const digits = Math.ceil(Math.log10(Math.abs(value) / step));
  return formatNumber(value, Math.max(1, Math.min(8, digits || 1)));
}
