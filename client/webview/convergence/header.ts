import {
  countOf,
  formatCount,
  formatGap,
  formatNumber,
  STATUS_ICONS,
  STATUS_LABELS,
} from '../../../core/run/format-values';
import type { RunSummary } from '../../../core/run/summary';
import type { FromPage } from '../../../core/run/view-messages';
import { button, element, icon } from '../shared/dom';

const FIGURES: readonly [id: string, label: string, read: (run: RunSummary) => string][] = [
  ['best', 'Best solution', (run) => formatNumber(run.objective)],
  ['bound', 'Proven bound', (run) => formatNumber(run.bound)],
  ['gap', 'Gap', (run) => formatGap(run.bounds.gap)],
  ['iterations', 'Iterations', (run) => formatCount(run.iterations)],
  ['cuts', 'Cuts', (run) => formatCount(run.optimalityCuts + run.feasibilityCuts)],
];
const CLOCK_TICK_MILLISECONDS = 200;

/** The file, the state of its run, the Stop button and the headline figures. */
export class Header {
  readonly root: HTMLElement;
  private readonly title = element('h1');
  private readonly status = element('span', 'status');
  private readonly clock = element('span', 'clock');
  private readonly description = element('p', 'description');
  private readonly reason = element('p', 'reason');
  private readonly figures = element('dl', 'figures');
  private readonly values: HTMLElement[];
  private readonly stopButton: HTMLButtonElement;
  /** When the run started on this page's clock, while it is running. */
  private startedAt: number | undefined;
  private shownRun: RunSummary | undefined;

  constructor(send: (message: FromPage) => void) {
    this.stopButton = button('debug-stop', 'Stop', () => send({ type: 'stop' }));
    const logButton = button('output', 'Log', () => send({ type: 'show-log' }), 'secondary');
    this.status.setAttribute('role', 'status');
    this.values = FIGURES.map(([id, label]) => {
      const value = element('dd', id);
      this.figures.append(element('div', '', element('dt', '', label), value));
      return value;
    });
    const state = element('div', 'state', this.status, this.clock);
    const bar = element(
      'div',
      'bar',
      this.title,
      state,
      element('div', 'actions', this.stopButton, logButton),
    );
    this.root = element('header', '', bar, this.description, this.reason, this.figures);
    setInterval(() => this.tick(), CLOCK_TICK_MILLISECONDS);
  }

  show(run: RunSummary): void {
    const { started, final } = run;
    const isRunning = started !== undefined && final === undefined;
    this.title.textContent = started?.file ?? 'No solve yet';
    this.description.textContent = describe(run);
    this.reason.textContent = (final?.type === 'refused' ? final.message : final?.reason) ?? '';
    this.stopButton.hidden = !isRunning;
    this.figures.hidden = run.model === undefined;
    FIGURES.forEach(([, , read], index) => (this.values[index].textContent = read(run)));
    if (started !== undefined) this.showStatus(run);

    // Events arrive late but never early, so the earliest estimate of the start is the best.
    const earlier = run === this.shownRun ? this.startedAt : undefined;
    this.shownRun = run;
    this.startedAt = isRunning
      ? Math.min(earlier ?? Infinity, performance.now() - 1000 * run.seconds)
      : undefined;
    this.clock.textContent = final?.type === 'finished' ? `${run.seconds.toFixed(1)} s` : '';
    this.tick();
  }

  private showStatus({ final }: RunSummary): void {
    let [name, iconName, label] = ['running', 'loading codicon-modifier-spin', 'Running'];
    if (final?.type === 'refused') [name, iconName, label] = ['failed', 'error', 'Not solved'];
    else if (final)
      [name, iconName, label] = [
        final.status,
        STATUS_ICONS[final.status],
        STATUS_LABELS[final.status],
      ];
    // Rebuilding it would restart the spinner, and make a screen reader repeat itself.
    if (this.status.textContent === label) return;
    this.status.dataset.status = name;
    this.status.replaceChildren(icon(iconName), label);
  }

  private tick(): void {
    if (this.startedAt === undefined) return;
    this.clock.textContent = `${((performance.now() - this.startedAt) / 1000).toFixed(1)} s`;
  }
}

function describe({ started, model, decomposition, final }: RunSummary): string {
  if (started === undefined) return 'Open an LP or MPS file, and choose "Solve with Benders".';
  if (model === undefined) return final ? '' : 'Reading the model…';
  const size = `${model.sense === 'maximize' ? 'Maximize' : 'Minimize'} · ${countOf(model.columns, 'variable')}`;
  if (decomposition === undefined) return size;
  if (decomposition.method === 'direct') return `${size} · solved directly, not decomposed`;
  return `${size}, ${formatCount(decomposition.masterColumns)} in the master · ${countOf(decomposition.blocks, 'block')} · method ${decomposition.method}`;
}
