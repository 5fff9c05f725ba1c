import { countOf, formatCount } from '../../../core/formats/counts';
import { denoised, formatNumber } from '../../../core/run/format-values';
import { button, element, oncePerFrame } from '../shared/dom';
import { Table } from '../shared/table';
import type { NamedValues, RunData } from './run-data';
import { send } from './send';
import { SolutionOrder, type SolutionQuery } from './solution-order';

export interface ListDesign {
  readonly label: string;
  readonly className: string;
  /** Of the names, the values, and the other numbers where there are any. */
  readonly headings: readonly [string, string, string];
  readonly place: 'column' | 'row';
}

/** Names with their numbers, to search and sort. A double click goes to the source. */
export class ValuesList {
  readonly root: HTMLElement;
  private readonly search = element('input');
  private readonly nonzeros = element('input');
  private readonly count = element('span', 'dim count');
  private readonly goButton = button(
    'go-to-file',
    'Go to source',
    () => this.reveal(this.table.selected),
    'secondary',
  );
  private table: Table;
  private shown: NamedValues | undefined;
  private noun = '';
  private order: SolutionOrder | undefined;
  private sort: SolutionQuery['sort'];
  private queries = 0;

  constructor(private readonly design: ListDesign) {
    const { search, nonzeros } = this;
    this.table = this.makeTable(false);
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
    this.root = element(
      'div',
      'values',
      element('div', 'bar', search, element('label', '', nonzeros, 'Non-zeros only')),
      this.table.root,
      element('div', 'bar', this.count, element('div', 'actions', this.goButton)),
    );
  }

  show(values: NamedValues | undefined, noun: string): void {
    this.root.hidden = values === undefined;
    if (values === this.shown) return;
    const hasOthers = values?.others !== undefined;
    this.table.show(0);
    if (hasOthers !== (this.shown?.others !== undefined)) {
      const { root } = this.table;
      root.replaceWith((this.table = this.makeTable(hasOthers)).root);
      this.sort = undefined;
    }
    [this.shown, this.noun] = [values, noun];
    this.order = values && new SolutionOrder(values.names, values.values, values.others);
    void this.query();
  }

  private makeTable(hasOthers: boolean): Table {
    const { label, className, headings } = this.design;
    const numbers = (hasOthers ? (['values', 'others'] as const) : (['values'] as const)).map(
      (key, at) => ({
        title: headings[at + 1],
        width: 14,
        text: (item: number) => formatValue(this.shown?.[key]?.[item]),
      }),
    );
    return new Table({
      label,
      className,
      columns: [
        {
          title: headings[0],
          width: 14,
          isText: true,
          text: (item) => this.shown?.names[item] ?? '',
        },
        ...numbers,
      ],
      onSelect: () => (this.goButton.disabled = false),
      onOpen: (item) => this.reveal(item),
      onSort: (column, isDescending) => {
        this.sort = { by: (['name', 'value', 'other'] as const)[column], isDescending };
        void this.query();
      },
    });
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
    this.count.textContent = `${formatCount(found.length)} of ${countOf(this.shown?.values.length ?? 0, this.noun)}`;
  }

  private reveal(item: number | undefined): void {
    if (item !== undefined) send({ type: 'reveal', [this.design.place]: this.shown?.names[item] });
  }
}

/** What a tab says while it has no values to show. */
export function whyNoValues({ isRunning, hasSolution, answer }: RunData): string {
  if (isRunning) return 'The values are shown here when the run ends or is stopped.';
  if (hasSolution) return 'Loading the values…';
  return answer?.decisions
    ? "This run saved only its master's variables."
    : 'This run has no solution.';
}

/** Nothing for a number that is missing. */
export function formatValue(value: number | undefined, digits?: number): string {
  return value === undefined || Number.isNaN(value) ? '' : formatNumber(denoised(value), digits);
}
