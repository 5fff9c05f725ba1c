import { countOf } from '../../../core/formats/counts';
import { formatNumber } from '../../../core/run/format-values';
import type {
  Assessment,
  Question,
  Reply,
  ScenarioCosts,
  ScenarioValues,
} from '../../../core/run/study';
import {
  describeProbability,
  type Figure,
  figuresOfAssessment,
  figuresOfIntervals,
  objectiveOfScenario,
  summarizeCosts,
  titleOfIntervals,
} from '../../../core/run/study-lines';
import { describeSample } from '../../../core/run/wording';
import { button, element, icon } from '../shared/dom';
import { costsSection, plainTable } from './answer-view';
import type { RunData } from './run-data';
import { send } from './send';
import { ValuesList, whyNoValues } from './values-list';

const KINDS = ['costs', 'scenario', 'assessment'] as const;

/** How the plan fares over the scenarios, any one of them, and what the uncertainty is worth. */
export class ScenariosTab {
  private readonly remark = element('p', 'dim remark');
  private readonly sections: Record<Question['kind'], HTMLElement> = {
    costs: element('div', 'answer spread'),
    scenario: element('div', 'scenario'),
    assessment: element('div', 'assessment'),
  };
  private readonly name = element('input');
  private readonly assess = button('law', 'Assess', () => send({ type: 'assess' }), 'secondary');
  private readonly list = new ValuesList({
    label: "The scenario's values",
    className: 'scenario-values',
    headings: ['Variable', 'Value', ''],
    place: 'column',
  });
  private readonly content: HTMLElement;
  readonly root: HTMLElement;
  private readonly shown = new Map<string, unknown>();

  constructor() {
    const { name, sections } = this;
    Object.assign(name, {
      type: 'search',
      placeholder: "A scenario's name or number",
      ariaLabel: "A scenario's name or number",
      required: true,
    });
    const form = element(
      'form',
      'bar',
      name,
      button('eye', 'Show its values', () => {}, 'secondary'),
    );
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      send({ type: 'ask-scenario', scenario: name.value.trim() });
    });
    this.assess.title =
      'Finds EVPI and VSS, and for a sample, confidence intervals for the true optimum.';
    this.list.show(undefined, '');
    this.content = element(
      'div',
      'result',
      sections.costs,
      element('div', 'bar', element('h2', '', 'What the uncertainty is worth'), this.assess),
      sections.assessment,
      form,
      sections.scenario,
      this.list.root,
    );
    this.root = element('div', 'result scenarios', this.remark, this.content);
  }

  show(run: RunData, canSolve: boolean): void {
    const { solution, studies, isRunning } = run;
    this.content.hidden = solution === undefined || !canSolve;
    this.remark.textContent = isRunning
      ? 'The scenarios are shown here when the run ends or is stopped.'
      : solution === undefined
        ? whyNoValues(run)
        : canSolve
          ? ''
          : "The scenarios are solved from the model's files, which are not in this workspace.";
    if (this.content.hidden) return;
    if (!studies.has('costs')) {
      studies.set('costs', 'working');
      send({ type: 'ask-costs' });
    }
    this.assess.disabled = studies.get('assessment') === 'working';
    for (const kind of KINDS) {
      const reply = studies.get(kind);
      if (reply === this.shown.get(kind)) continue;
      this.shown.set(kind, reply);
      this.sections[kind].replaceChildren(...describe(reply));
      if (kind === 'scenario') this.showValues(reply);
    }
  }

  private showValues(reply: Reply | 'working' | undefined): void {
    const solution = typeof reply === 'object' && reply.kind === 'scenario' ? reply.solution : null;
    this.list.show(
      solution ? { names: solution.names, values: Float64Array.from(solution.values) } : undefined,
      'later variable',
    );
    if (solution) this.sections.scenario.scrollIntoView({ block: 'start', behavior: 'smooth' });
  }
}

function describe(reply: Reply | 'working' | undefined): HTMLElement[] {
  if (reply === undefined) return [];
  if (reply === 'working')
    return [element('p', 'dim status', icon('loading codicon-modifier-spin'), 'Solving…')];
  if (reply.kind === 'failure') return [element('p', 'callout', reply.message)];
  if (reply.kind === 'assessment') return describeAssessment(reply);
  return reply.kind === 'costs' ? describeCosts(reply) : describeScenario(reply);
}

function describeCosts(costs: ScenarioCosts): HTMLElement[] {
  const worst = costs.worst.map((own) => [
    opener(element('button', 'link', own.name), own.number),
    objectiveOfScenario(own),
    describeProbability(own.probability),
  ]);
  return [
    element(
      'section',
      '',
      element('h2', '', 'Objective by scenario'),
      element('p', 'dim', summarizeCosts(costs)),
      ...histogramOf(costs),
    ),
    element(
      'section',
      'worst',
      element('h2', '', 'The worst'),
      plainTable(worst, ['Scenario', 'Objective', 'Probability']),
    ),
  ];
}

/** A bar's height is its probability. A click shows its worst scenario. */
function histogramOf({ histogram, expected }: ScenarioCosts): HTMLElement[] {
  if (histogram.length === 0) return [];
  const tallest = Math.max(...histogram.map(({ probability }) => probability));
  const [least, most] = [histogram[0].from, histogram[histogram.length - 1].to];
  const bars = histogram.map(({ from, to, probability, count, worst }) => {
    const bar = opener(element('button', 'bin'), worst);
    bar.title =
      bar.ariaLabel = `${formatNumber(from, 6)} to ${formatNumber(to, 6)}: ${describeProbability(probability)}, ${countOf(count, 'scenario')}`;
    bar.style.height = `${(100 * probability) / tallest}%`;
    bar.disabled = count === 0;
    return bar;
  });
  const mean = element('div', 'mean', 'expected');
  mean.hidden = expected === null || !(expected > least && expected < most);
  mean.style.left = `${(100 * ((expected ?? 0) - least)) / (most - least)}%`;
  const ends = [least, (least + most) / 2, most].map((value) =>
    element('span', '', formatNumber(value, 6)),
  );
  return [
    element(
      'div',
      'histogram',
      element('span', 'dim tallest', describeProbability(tallest)),
      ...bars,
      mean,
    ),
    element('div', 'dim ends', ...ends),
  ];
}

function opener(made: HTMLButtonElement, number: number): HTMLButtonElement {
  made.addEventListener('click', () => send({ type: 'ask-scenario', scenario: `#${number}` }));
  return made;
}

function describeScenario(scenario: ScenarioValues): HTMLElement[] {
  const { name, probability, costs } = scenario;
  const figures = ` objective ${objectiveOfScenario(scenario)}, probability ${describeProbability(probability)}`;
  return [
    element('h2', '', `Scenario ${name}`, element('span', 'dim', figures)),
    ...(costs.length > 0 ? [costsSection(costs)] : []),
  ];
}

function describeAssessment(assessment: Assessment): HTMLElement[] {
  const { sample, intervals, notes } = assessment;
  const tableOf = (figures: readonly Figure[]): HTMLElement =>
    plainTable(
      figures.map(([label, value, meaning]) => [label, value, element('span', 'dim', meaning)]),
    );
  return [
    ...(sample ? [element('h3', '', `Of ${describeSample(sample)}`)] : []),
    tableOf(figuresOfAssessment(assessment)),
    ...(intervals
      ? [element('h3', '', titleOfIntervals(intervals)), tableOf(figuresOfIntervals(intervals))]
      : []),
    ...notes.map((note) => element('p', 'callout', note)),
  ];
}
