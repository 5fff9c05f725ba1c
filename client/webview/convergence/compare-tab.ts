import { formatCount } from '../../../core/formats/counts';
import { isSameArray } from '../../../core/model/sparse-matrix';
import { formatGap, formatNumber, formatSeconds, UNKNOWN } from '../../../core/run/format-values';
import {
  COMPARED_METHODS,
  COMPARISON_SECONDS,
  METHOD_NAMES,
  METHODS,
} from '../../../core/run/options';
import type { RunSummary } from '../../../core/run/summary';
import { button, element } from '../shared/dom';
import { AxisControl } from './axis-control';
import { Chart, type Line, swatchOf } from './chart';
import { drawableGap, logGapDesign, MARKED_END, STEPPED } from './designs';
import { describeState } from './header';
import { describeMoves } from './moves';
import type { RunData } from './run-data';
import { send } from './send';
import { countUpTo, sampleMoments } from './series';

const SAMPLES_A_RUN = 300;
const DASHES = [undefined, [7, 3], [2, 3], [10, 3, 2, 3], [14, 5], [4, 6]];

/** A direct solve reports progress, but has no iterations of Benders. */
const FIGURES: readonly [title: string, read: (run: RunSummary, data: RunData) => string][] = [
  ['Gap', (_, { gap }) => formatGap(gap)],
  ['Time', (run) => formatSeconds(run.seconds)],
  ['Iterations', (run) => (run.method === 'direct' ? UNKNOWN : formatCount(run.iterations))],
  [
    'Time each',
    (run) =>
      run.method === 'direct' || run.iterations === 0
        ? UNKNOWN
        : `${formatNumber((1000 * (run.masterSeconds + run.blockSeconds)) / run.iterations, 3)} ms`,
  ],
  ['Best solution', (_, { objective }) => formatNumber(objective, 8)],
  ['Bound', (run) => formatNumber(run.bound, 8) + (run.bounds.proof === 'highs' ? ' (HiGHS)' : '')],
];

/** Runs methods against each other, and overlays the gaps of any runs. */
export class CompareTab {
  readonly root: HTMLElement;
  chart: Chart | undefined;
  readonly control: AxisControl;
  private readonly holder = element('div', 'charts');
  private readonly body = element('tbody');
  private readonly warning = element('p', 'callout');
  private readonly clear = button(
    'clear-all',
    'Clear',
    () => send({ type: 'clear-overlays' }),
    'secondary',
  );
  private readonly form = element('form', 'bar');
  private readonly seconds = element('input');
  private readonly moves = element('section', 'moves');
  private shownResults: unknown[] = [];
  private trueGaps: (number | null)[][] = [];
  private shownLabels = '';

  constructor(redraw: () => void) {
    this.control = new AxisControl('seconds', redraw);
    this.fillForm();
    const head = element(
      'tr',
      '',
      element('th', '', 'Run'),
      ...inPairs(
        'th',
        FIGURES.map(([title]) => title),
      ),
    );
    const table = element(
      'div',
      'comparison',
      element('table', '', element('thead', '', head), this.body),
    );
    table.tabIndex = 0;
    const overlay = button(
      'layers',
      'Overlay an earlier run…',
      () => send({ type: 'overlay' }),
      'secondary',
    );
    this.holder.append(this.control.root);
    this.root = element(
      'div',
      'compare',
      this.moves,
      this.form,
      this.holder,
      table,
      this.warning,
      element('div', 'actions', this.clear, overlay),
    );
  }

  /** The first of `shown` is the panel's own run. */
  show(shown: readonly RunData[], canSolve: boolean): void {
    const startOf = ({ summary }: RunData): string => summary.started?.startedAt ?? '';
    const runs = shown
      .filter(({ summary }) => summary.started)
      .sort((left, right) => startOf(left).localeCompare(startOf(right)));
    const labels = labelsOf(runs);
    const key = JSON.stringify([labels, runs.map(({ id }) => id)]);
    if (key !== this.shownLabels) this.rebuild(runs, labels);
    this.shownLabels = key;
    // It shows only until the user types a value.
    this.seconds.defaultValue = String(
      shown[0].summary.started?.options.timeLimit ?? COMPARISON_SECONDS,
    );
    this.form.hidden = !canSolve;
    this.clear.hidden = runs.length < 2;
    const isMixed =
      new Set(
        runs.flatMap(({ summary: { model } }) =>
          model ? [JSON.stringify([model.modelHash, model.sample])] : [],
        ),
      ).size > 1;
    this.warning.textContent = isMixed
      ? 'These runs are not all of the same model, so their objectives need not agree.'
      : '';
    runs.forEach((run, index) => {
      const row = this.body.children[index];
      const [name, cells] = [row.children[0], row.querySelectorAll('td > div')];
      (name.lastElementChild as HTMLElement).textContent = describeState(run).label;
      FIGURES.forEach(([, read], figure) => (cells[figure].textContent = read(run.summary, run)));
    });
    this.drawGaps(runs);
    const results = runs.map(({ answer }) => answer);
    if (!isSameArray(results, this.shownResults))
      this.moves.replaceChildren(...describeMoves(runs, labels));
    this.shownResults = results;
  }

  private drawGaps(runs: readonly RunData[]): void {
    const { axis, window } = this.control;
    const xs = runs.flatMap(({ moments }) =>
      sampleMoments(moments[axis], axis, window, SAMPLES_A_RUN).map(({ moment }) => moment[axis]),
    );
    const x = [...new Set(xs)].sort((left, right) => left - right);
    this.control.end = Math.max(0, ...runs.map(({ moments }) => moments[axis].at(-1)?.[axis] ?? 0));
    // A run's line ends where the run did.
    this.trueGaps = runs.map(({ moments: { [axis]: own } }) =>
      x.map((at) =>
        at <= (own.at(-1)?.[axis] ?? -1) ? (own[countUpTo(own, axis, at) - 1]?.gap ?? null) : null,
      ),
    );
    const target = Math.min(...runs.map(({ summary }) => summary.started?.options.gap ?? 0));
    this.chart?.show(
      x,
      ...this.trueGaps.map((gaps) => gaps.map((gap) => drawableGap(gap, target))),
    );
  }

  private rebuild(runs: readonly RunData[], labels: readonly string[]): void {
    const lines = labels.map((label, index): Line => ({
      label,
      colour: `--run-${index}`,
      dash: DASHES[index],
      paths: STEPPED,
      points: MARKED_END,
      value: (_plot, drawn, _series, at) =>
        typeof drawn === 'number' ? formatGap(this.trueGaps[index][at ?? -1] ?? null) : '',
    }));
    this.chart?.dispose();
    this.chart =
      lines.length > 0
        ? new Chart(logGapDesign('Gap', 'overlay', lines), this.control.share('comparison'))
        : undefined;
    this.holder.append(this.chart?.root ?? '');
    this.body.replaceChildren(
      ...runs.map(({ id }, index) => {
        const open = element('button', 'link', labels[index]);
        open.title = "Show this run's own charts";
        open.addEventListener('click', () => send({ type: 'open-overlay', id }));
        return element(
          'tr',
          '',
          element('th', '', swatchOf(lines[index]), open, element('div', 'dim')),
          ...inPairs(
            'td',
            FIGURES.map(() => ''),
          ),
        );
      }),
    );
  }

  private fillForm(): void {
    const boxes = METHOD_NAMES.map((value) =>
      Object.assign(element('input'), {
        type: 'checkbox',
        value,
        checked: COMPARED_METHODS.includes(value),
      }),
    );
    const labels = METHOD_NAMES.map((name, index) =>
      Object.assign(element('label', '', boxes[index], name), { title: METHODS[name] }),
    );
    const seconds = Object.assign(this.seconds, {
      type: 'number',
      min: '0.1',
      step: 'any',
      required: true,
    });
    const start = button('play', 'Compare methods', () => {
      const methods = METHOD_NAMES.filter((_, index) => boxes[index].checked);
      boxes[0].setCustomValidity(methods.length === 0 ? 'Choose at least one method.' : '');
      if (this.form.reportValidity())
        send({ type: 'compare', methods, timeLimit: seconds.valueAsNumber });
    });
    this.form.addEventListener('submit', (event) => event.preventDefault());
    this.form.append(
      ...labels,
      element('div', 'actions', element('label', '', seconds, 'seconds each'), start),
    );
  }
}

/** The method alone where that tells the runs apart; otherwise with the file or the time as well. */
function labelsOf(runs: readonly RunData[]): string[] {
  const hasManyFiles = new Set(runs.map(({ summary }) => summary.started?.file)).size > 1;
  const names = runs.map(({ summary }) =>
    hasManyFiles ? `${summary.started?.file}, ${summary.method}` : summary.method,
  );
  return names.map((name, index) => {
    const startedAt = runs[index].summary.started?.startedAt;
    return startedAt && names.indexOf(name) !== names.lastIndexOf(name)
      ? `${name} at ${new Date(startedAt).toLocaleTimeString()}`
      : name;
  });
}

/** Two figures to a cell, so that the table fits a narrow column. */
function inPairs(tag: 'th' | 'td', texts: readonly string[]): HTMLElement[] {
  return texts.flatMap((text, index) =>
    index % 2 === 0
      ? [element(tag, '', element('div', '', text), element('div', '', texts[index + 1]))]
      : [],
  );
}
