import { countOf, formatCount, describeScenarios } from '../../../core/formats/counts';
import { formatGap, formatNumber } from '../../../core/run/format-values';
import type { RunSummary } from '../../../core/run/summary';
import {
  BOUND_LABELS,
  PROOF_SENTENCES,
  STATUS_ICONS,
  labelOfResult,
  describeActivity,
  describeApproximation,
  describeSample,
} from '../../../core/run/wording';
import { button, element, icon, iconButton } from '../shared/dom';
import type { RunData } from './run-data';
import { send } from './send';
import { Workers } from './workers';

const FIGURES: readonly [id: string, label: string, read: (run: RunData) => string][] = [
  ['best', 'Best solution', ({ objective }) => formatNumber(objective)],
  ['bound', 'Bound', ({ summary }) => formatNumber(summary.bound)],
  ['gap', 'Gap', ({ gap }) => formatGap(gap)],
  ['iterations', 'Iterations', ({ summary }) => formatCount(summary.iterations)],
  ['cuts', 'Cuts', ({ summary }) => formatCount(summary.optimalityCuts + summary.feasibilityCuts)],
];
const RACE_STATES = {
  running: 'a direct solve runs beside it',
  paused: 'the direct solve beside it waits',
  ended: 'with a direct solve beside it',
} as const;
const CLOCK_TICK_MILLISECONDS = 200;

/** The file, the state of its run, the Stop button and the headline figures. */
export class Header {
  readonly root: HTMLElement;
  private readonly title = element('h1');
  private readonly status = element('span', 'status');
  private readonly clock = element('span', 'clock');
  private readonly description = element('p', 'description');
  private readonly reason = element('p', 'reason callout');
  /** What a running solve is busy with, or how exact a finished one is. */
  private readonly footnote = element('p', 'footnote dim');
  private readonly change = element('p', 'change callout');
  private readonly figures = element('dl', 'figures');
  private readonly workers = new Workers();
  private readonly values: HTMLElement[];
  private readonly boundLabel = element('dt', 'bound-label');
  private readonly stopButton = button('debug-stop', 'Stop', () => send({ type: 'stop' }));
  private readonly continueButton = button('debug-continue', 'Continue', () =>
    send({ type: 'continue' }),
  );
  private readonly logButton = iconButton('output', 'Show the log', () =>
    send({ type: 'show-log' }),
  );
  private readonly structureButton = iconButton('type-hierarchy-sub', 'Show the structure', () =>
    send({ type: 'show-structure' }),
  );
  private readonly exportButton = iconButton('export', 'Export…', () => send({ type: 'export' }));
  /** When the run started on this page's clock, while it is running. */
  private startedAt: number | undefined;
  private shownRun: RunSummary | undefined;

  constructor() {
    this.status.setAttribute('role', 'status');
    this.continueButton.title = 'Solve again, from the best solution of this run';
    this.values = FIGURES.map(([id, label]) => {
      const value = element('dd', id);
      this.figures.append(
        element('div', '', id === 'bound' ? this.boundLabel : element('dt', '', label), value),
      );
      return value;
    });
    const state = element('div', 'state', this.status, this.clock);
    const bar = element(
      'div',
      'bar',
      this.title,
      state,
      element(
        'div',
        'actions',
        this.stopButton,
        this.continueButton,
        this.logButton,
        this.structureButton,
        this.exportButton,
      ),
    );
    this.root = element(
      'header',
      '',
      bar,
      this.description,
      this.reason,
      this.change,
      this.figures,
      this.footnote,
      this.workers.root,
    );
    setInterval(() => this.tick(), CLOCK_TICK_MILLISECONDS);
  }

  show(data: RunData, hasModel: boolean): void {
    const { summary: run, isRunning } = data;
    const { started, final } = run;
    this.title.textContent = started?.file ?? 'No solve yet';
    this.description.textContent = describe(run);
    this.reason.textContent =
      (final?.type === 'refused' ? final.message : data.answer?.reason) ?? '';
    this.change.textContent = data.change
      ? `${data.change} These figures are of the text that was solved.`
      : '';
    this.footnote.textContent = footnoteOf(data);
    this.structureButton.hidden = !hasModel;
    this.exportButton.hidden = run.model === undefined;
    this.stopButton.hidden = !isRunning;
    const isSettled =
      final?.type === 'refused' || /^(?:optimal|infeasible|unbounded)$/.test(final?.status ?? '');
    this.continueButton.hidden = isRunning || isSettled || !hasModel || run.model === undefined;
    this.figures.hidden =
      run.model === undefined ||
      (final?.type === 'finished' && /^(?:infeasible|unbounded)$/.test(final.status));
    this.figures.classList.toggle('direct', run.method === 'direct');
    FIGURES.forEach(([, , read], index) => (this.values[index].textContent = read(data)));
    this.workers.show(run, isRunning);
    const { proof } = run.bounds;
    this.boundLabel.textContent = proof ? BOUND_LABELS[proof] : 'Bound';
    this.boundLabel.title = proof ? `This bound is ${PROOF_SENTENCES[proof]}.` : '';
    if (started !== undefined) this.showStatus(data);

    // Events arrive late but never early, so the earliest estimate of the start is the best.
    const earlier = run === this.shownRun ? this.startedAt : undefined;
    this.shownRun = run;
    this.startedAt = isRunning
      ? Math.min(earlier ?? Infinity, performance.now() - 1000 * run.seconds)
      : undefined;
    this.clock.textContent = final?.type === 'finished' ? `${run.seconds.toFixed(1)} s` : '';
    this.tick();
  }

  private showStatus(run: RunData): void {
    const { name, iconName, label } = describeState(run);
    // Rebuilding it would make a screen reader repeat itself.
    if (this.status.textContent === label) return;
    this.status.dataset.status = name;
    this.status.replaceChildren(icon(iconName), label);
  }

  private tick(): void {
    if (this.startedAt === undefined) return;
    this.clock.textContent = `${((performance.now() - this.startedAt) / 1000).toFixed(1)} s`;
  }
}

export function describeState({ summary: { final }, isRunning }: RunData): {
  name: string;
  iconName: string;
  label: string;
} {
  // Nothing spins while a solve runs. Without a graphics card, as on a remote desktop, that takes most of a core from it.
  if (isRunning) return { name: 'running', iconName: 'pulse', label: 'Running' };
  if (final === undefined)
    return { name: 'cut-short', iconName: 'debug-disconnect', label: 'Cut short' };
  if (final.type === 'refused') return { name: 'failed', iconName: 'error', label: 'Not solved' };
  return { name: final.status, iconName: STATUS_ICONS[final.status], label: labelOfResult(final) };
}

function footnoteOf({ summary: { activity, final, started }, isRunning }: RunData): string {
  if (isRunning) return activity ? `Now: ${describeActivity(activity)}` : '';
  return final?.type === 'finished' && final.approximate
    ? describeApproximation(final.prices !== null, started?.lpGap === undefined)
    : '';
}

function describe({ started, model, decomposition, final, race }: RunSummary): string {
  if (started === undefined)
    return 'Open an LP, MPS or SMPS file, and choose "Solve with Benders".';
  if (model === undefined) return final ? '' : 'Reading the model…';
  const { sense, columns, scenarios, stages, sample } = model;
  const parts = [
    sense === 'maximize' ? 'Maximize' : 'Minimize',
    scenarios === undefined
      ? countOf(columns, 'variable')
      : sample
        ? describeSample(sample)
        : describeScenarios(scenarios),
    ...(stages ? [countOf(stages, 'stage')] : []),
  ];
  if (decomposition?.method === 'direct') parts.push('solved directly, not decomposed');
  else if (decomposition) {
    const { masterColumns, blocks, sourceTitle, method, shape } = decomposition;
    parts.push(
      `${shape?.counts ?? `${formatCount(masterColumns)} in the master`}, from ${sourceTitle}`,
      ...((scenarios === undefined || stages) && !shape ? [countOf(blocks, 'block')] : []),
      `method ${method}`,
      ...(race
        ? [
            final?.type === 'finished' && final.finishedBy === 'benders'
              ? 'finished by Benders, before the direct solve'
              : RACE_STATES[race.state],
          ]
        : []),
    );
  }
  // With no bound to show, the status itself is somebody's word.
  if (final?.type === 'finished' && final.bound === null && final.proof !== null)
    parts.push(final.proof === 'checked' ? 'proof checked' : "on HiGHS's word");
  return parts.join(' · ');
}
