import { countOf, formatCount } from '../../../core/formats/counts';
import type { FinishedEvent } from '../../../core/run/events';
import { denoised, formatNumber } from '../../../core/run/format-values';
import {
  describeBound,
  describeConflict,
  describeRunaway,
  RUNAWAY,
} from '../../../core/run/wording';
import { button, element, oncePerFrame } from '../shared/dom';
import { Table } from '../shared/table';
import type { RunData } from './run-data';
import { send, sourceLink } from './send';
import { SolutionOrder, type SolutionQuery } from './solution-order';

const MOST_LISTED = 500;

/** The values of the variables; or, for a model that has none, the conflict or the variables that run away. */
export class SolutionTab {
  readonly root: HTMLElement;
  private readonly explanation = element('div', 'explanation');
  private readonly search = element('input');
  private readonly nonzeros = element('input');
  private readonly count = element('span', 'dim count');
  private readonly goButton = button(
    'go-to-file',
    'Go to source',
    () => this.reveal(this.table.selected),
    'secondary',
  );
  private readonly values: HTMLElement;
  private readonly table: Table;
  private solution: RunData['solution'];
  private order: SolutionOrder | undefined;
  private sort: SolutionQuery['sort'];
  private explained: unknown;
  private isFirstStage = false;
  private queries = 0;

  constructor() {
    const { search, nonzeros } = this;
    this.table = new Table({
      label: 'The solution',
      className: 'solution',
      columns: [
        {
          title: 'Variable',
          width: 14,
          isText: true,
          text: (column) => this.solution?.names[column] ?? '',
        },
        {
          title: 'Value',
          width: 14,
          text: (column) => formatNumber(denoised(this.solution?.values[column] ?? 0)),
        },
      ],
      onSelect: () => (this.goButton.disabled = false),
      onOpen: (column) => this.reveal(column),
      onSort: (column, isDescending) => {
        this.sort = { by: column === 0 ? 'name' : 'value', isDescending };
        void this.query();
      },
    });
    Object.assign(search, {
      type: 'search',
      placeholder: 'Search names',
      ariaLabel: 'Search names',
    });
    Object.assign(nonzeros, { type: 'checkbox', checked: true });
    for (const input of [search, nonzeros])
      input.addEventListener(
        'input',
        oncePerFrame(() => void this.query()),
      );
    this.values = element(
      'div',
      'values',
      element('div', 'bar', search, element('label', '', nonzeros, 'Non-zeros only')),
      this.table.root,
      element('div', 'bar', this.count, element('div', 'actions', this.goButton)),
    );
    this.root = element('div', 'result', this.explanation, this.values);
  }

  show(run: RunData): void {
    const { solution, summary, isRunning } = run;
    const result = summary.final?.type === 'finished' ? summary.final : undefined;
    const state = solution ?? result ?? isRunning;
    if (state === this.explained) return;
    this.explained = state;
    this.values.hidden = solution === undefined;
    this.explanation.replaceChildren(...(solution ? [] : explain(result, isRunning)));
    this.isFirstStage = summary.model?.scenarios !== undefined;
    this.table.show(0);
    this.solution = solution;
    this.order = solution && new SolutionOrder(solution.names, solution.values);
    void this.query();
  }

  private async query(): Promise<void> {
    const number = ++this.queries;
    this.count.textContent = 'Sorting…';
    const found =
      (await this.order?.find({
        search: this.search.value,
        isNonzerosOnly: this.nonzeros.checked,
        sort: this.sort,
      })) ?? new Int32Array(0);
    if (number !== this.queries) return;
    this.table.show(found.length, (position) => found[position]);
    this.table.select(-1);
    this.table.root.scrollTop = 0;
    this.goButton.disabled = true;
    this.count.textContent = `${formatCount(found.length)} of ${countOf(this.solution?.values.length ?? 0, this.isFirstStage ? 'first-stage variable' : 'variable')}`;
  }

  private reveal(column: number | undefined): void {
    if (column !== undefined) send({ type: 'reveal', column: this.solution?.names[column] });
  }
}

function explain(result: FinishedEvent | undefined, isRunning: boolean): Node[] {
  const list = <Item>(
    title: string,
    items: readonly Item[],
    describe: (item: Item) => (Node | string)[],
  ): Node[] =>
    items.length === 0
      ? []
      : [
          element('h3', '', title),
          element(
            'ul',
            '',
            ...items.slice(0, MOST_LISTED).map((item) => element('li', '', ...describe(item))),
          ),
          element(
            'p',
            'dim',
            items.length > MOST_LISTED
              ? `And ${formatCount(items.length - MOST_LISTED)} more, which an export of the whole run lists.`
              : '',
          ),
        ];
  if (result?.conflict) {
    return [
      element('p', '', describeConflict(result.conflict)),
      ...list('Rows', result.conflict.rows, (row) => [sourceLink(row, { row })]),
      ...list('Bounds', result.conflict.bounds, (bound) => [
        sourceLink(describeBound(bound), { column: bound.column }),
      ]),
    ];
  }
  if (result?.runaway)
    return [
      element('p', '', RUNAWAY),
      ...list('Variables', result.runaway, ({ column, rate }) => [
        sourceLink(column, { column }),
        ` ${describeRunaway(rate)}`,
      ]),
    ];
  return [
    element(
      'p',
      'dim',
      isRunning
        ? 'The best solution is shown here when the run ends or is stopped.'
        : 'This run has no solution.',
    ),
  ];
}
