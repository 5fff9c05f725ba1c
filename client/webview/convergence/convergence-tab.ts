import { formatCount } from '../../../core/formats/counts';
import type { RunAnswer } from '../../../core/run/checkpoint';
import type { IterationEvent } from '../../../core/run/events';
import { formatAligned, formatGap, formatSeconds } from '../../../core/run/format-values';
import { describeSteps } from '../../../core/run/wording';
import { element } from '../shared/dom';
import { Table, type TableColumn } from '../shared/table';
import { answerInBrief } from './answer-view';
import { Charts } from './charts';
import { describeIteration, describeLimit } from './iteration-detail';
import { RunData } from './run-data';

/** The charts, the table of iterations that is tied to them, and the detail of the selected one. */
export class ConvergenceTab {
  readonly root: HTMLElement;
  readonly charts: Charts;
  private readonly table: Table;
  private readonly detail = element('section', 'detail');
  private readonly notices = element('ul', 'notices');
  private readonly limit = element('p', 'callout');
  private readonly steps = element('p', 'callout steps');
  private readonly brief = element('div', 'brief');
  private run = new RunData();
  private answered: RunAnswer | undefined;

  constructor(
    private readonly redraw: () => void,
    private readonly openSolution: () => void,
  ) {
    const column = (
      title: string,
      width: number,
      text: (event: IterationEvent) => string,
    ): TableColumn => ({
      title,
      width,
      text: (position) => text(this.run.iterations[position]),
    });
    this.table = new Table({
      label: 'Iterations',
      className: 'iterations',
      columns: [
        column('#', 6, ({ iteration }) => formatCount(iteration)),
        column('Lower', 12, ({ lower }) => formatAligned(lower)),
        column('Upper', 12, ({ upper }) => formatAligned(upper)),
        column('Gap', 10, ({ gap }) => formatGap(gap)),
        column('Cuts', 7, ({ optimalityCuts, feasibilityCuts }) =>
          feasibilityCuts > 0 ? `${optimalityCuts} + ${feasibilityCuts}` : String(optimalityCuts),
        ),
        column('Phase', 7, ({ phase }) => phase),
        column('Master', 7, ({ masterSeconds }) => formatSeconds(masterSeconds)),
        column('Blocks', 7, ({ blockSeconds }) => formatSeconds(blockSeconds)),
        column('Time', 7, ({ seconds }) => formatSeconds(seconds)),
      ],
      onSelect: (position) => this.select(position),
    });
    this.charts = new Charts(redraw, (position) => {
      if (position >= this.run.iterations.length) return;
      this.table.select(position);
      this.select(position);
      // In a narrow column the cuts are far below. While zoomed, this may be half of the double click that zooms out.
      if (this.charts.control.window === undefined)
        (this.detail.querySelector('.cut') ?? this.detail).scrollIntoView({
          block: 'nearest',
          behavior: 'smooth',
        });
    });
    const inspector = element(
      'div',
      'inspector',
      this.table.root,
      this.limit,
      this.detail,
      this.notices,
    );
    this.root = element(
      'div',
      'result',
      this.brief,
      element('div', 'convergence', this.steps, this.charts.root, inspector),
    );
  }

  show(run: RunData): void {
    const { table, notices } = this;
    if (run !== this.run) {
      this.run = run;
      table.select(-1);
      notices.replaceChildren();
      this.detail.replaceChildren(
        element(
          'p',
          'dim',
          `Select an iteration, here or in a chart, to see its cuts. ${describeLimit(new RunData())}`,
        ),
      );
    }
    if (run.answer !== this.answered)
      this.brief.replaceChildren(
        ...(run.answer ? answerInBrief(run.answer, this.openSolution) : []),
      );
    this.answered = run.answer;
    // An LP that is solved directly has no bounds on its way, so its steps stand in place of empty charts.
    const { method, isLp, steps, bounds } = run.summary;
    const isWholeLp = run.isRunning && method === 'direct' && isLp && bounds.gap === null;
    this.steps.textContent = isWholeLp
      ? `HiGHS is solving the whole LP${steps ? `: ${describeSteps(steps)} so far` : ''}. The bounds come when it ends.`
      : '';
    this.root.lastElementChild?.classList.toggle('whole-lp', isWholeLp);
    this.charts.show(run);
    table.show(run.iterations.length);
    // The table follows a running solve until the user takes hold of it.
    if (run.isRunning && table.selected === undefined && !table.root.matches(':hover'))
      table.scrollTo(run.iterations.length - 1);
    this.limit.textContent = run.detailLimit ? describeLimit(run) : '';
    const plain = run.notices.filter(({ suggestion }) => suggestion === undefined);
    notices.append(
      ...plain.slice(notices.children.length).map(({ message }) => element('li', '', message)),
    );
  }

  private select(position: number): void {
    this.charts.select(position);
    this.detail.replaceChildren(
      ...describeIteration(this.run, this.run.iterations[position].iteration),
    );
    this.redraw();
  }
}
