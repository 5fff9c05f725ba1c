import { countOf, formatCount } from '../../../core/formats/counts';
import type { Family } from '../../../core/model/families';
import { fromRunLengths } from '../../../core/model/run-lengths';
import type { Members } from '../../../core/run/tidy-csv';
import { checkbox, element, iconButton, oncePerFrame, selectBox, setOptions } from '../shared/dom';
import { Table } from '../shared/table';
import { FamilyPlot, MOST_CURVES } from './family-plot';
import { type Curve, findFamiliesInSlices, type Series, seriesOf } from './family-series';
import type { NamedValues, RunData } from './run-data';
import { send } from './send';
import { formatValue, whyNoValues } from './values-list';

const MOST_FAMILIES = 1000;
const MOST_SERIES = 40;
const FIRST_PLOTTED = 6;

/** A family, with one kind of its numbers. */
interface Choice {
  readonly family: Family;
  readonly members: Members;
  readonly names: readonly string[];
  readonly numbers: Float64Array;
  readonly parts: Int32Array | undefined;
  /** Empty for the variables' values. */
  readonly quantity: string;
}

/** A curve, with the family's title, the index and the series's own label that find it in another run. */
interface Plotted {
  readonly curve: Curve;
  readonly title: string;
  readonly along: number;
  readonly own: string;
}

/** One family as a table by its indices, and a plot of series from any families. */
export class FamiliesTab {
  private readonly remark = element('p', 'dim remark');
  private readonly family = selectBox('Family', () => this.chooseFamily());
  private readonly along = selectBox('Along the index', () => this.chooseSeries(true));
  private readonly isStacked = checkbox(() => this.drawPlot());
  private readonly keeps = checkbox(() => {});
  private readonly search = element('input');
  private readonly boxes = element('div', 'series');
  private readonly plot = new FamilyPlot();
  private readonly holder = element('div', 'values');
  private readonly content: HTMLElement;
  readonly root: HTMLElement;
  private choices: Choice[] = [];
  private series: Series[] = [];
  private readonly plotted = new Map<string, Plotted>();
  private shown: NamedValues | undefined;

  constructor() {
    const { search } = this;
    Object.assign(search, { type: 'search', placeholder: 'Find series', ariaLabel: 'Find series' });
    search.addEventListener(
      'input',
      oncePerFrame(() => this.chooseSeries(false)),
    );
    const save = iconButton('export', 'Export this family as CSV', () =>
      send({
        type: 'export-family',
        members: this.choice.members,
        label: this.choice.family.label,
      }),
    );
    const keep = Object.assign(element('label', '', this.keeps, 'Keep series'), {
      title: 'They stay in the plot when you choose another family.',
    });
    this.content = element(
      'div',
      'result',
      element(
        'div',
        'bar',
        this.family,
        this.along,
        element('div', 'actions', keep, element('label', '', this.isStacked, 'Stacked'), save),
      ),
      element('div', 'bar', search, this.boxes),
      this.plot.root,
      this.holder,
    );
    this.root = element('div', 'result families', this.remark, this.content);
  }

  show(run: RunData): void {
    const { solution, rows } = run;
    this.plot.redraw();
    if (solution === undefined) this.explain(whyNoValues(run));
    else if (solution !== this.shown) void this.load(solution, rows);
    this.shown = solution;
  }

  private get choice(): Choice {
    return this.choices[this.family.selectedIndex];
  }

  private explain(text: string): void {
    this.remark.textContent = text;
    this.content.hidden = text !== '';
  }

  /** The family and the series that were chosen stay so, with the new run's numbers. */
  private async load(solution: NamedValues, rows: NamedValues | undefined): Promise<void> {
    this.explain('Grouping the names…');
    const choices = [
      ...(await choicesOf(solution, 'variables')),
      ...(rows ? await choicesOf(rows, 'rows') : []),
    ];
    if (solution !== this.shown) return;
    this.explain(
      choices.length > 0
        ? ''
        : 'No names follow a pattern with an index, such as gas_0_17 or flow(a,b,17).',
    );
    if (choices.length === 0) return;
    const earlier = this.choices.length > 0 ? titleOf(this.choice) : undefined;
    const sizeOf = ({ family }: Choice): number =>
      Math.max(...family.indices.map(({ labels }) => labels.length));
    const longest = choices.reduce((most, choice) =>
      sizeOf(choice) > sizeOf(most) ? choice : most,
    );
    this.choices = choices;
    setOptions(
      this.family,
      choices.map((choice) => `${titleOf(choice)} (${formatCount(choice.family.members.length)})`),
    );
    const same = choices.find((choice) => titleOf(choice) === earlier);
    this.family.selectedIndex = choices.indexOf(same ?? longest);
    this.plotAgain();
    this.chooseFamily(same !== undefined && this.plotted.size > 0);
  }

  /** A series that the new run lacks is left out. */
  private plotAgain(): void {
    const earlier = [...this.plotted.values()];
    this.plotted.clear();
    for (const { title, along, own } of earlier) {
      const choice = this.choices.find((candidate) => titleOf(candidate) === title);
      if (choice === undefined || along >= choice.family.indices.length) continue;
      const { series } = seriesOf(choice.family, along, own, Infinity);
      const again = series.find(({ label }) => label === own);
      if (again) this.setPlotted(again, true, choice, along);
    }
  }

  /** `isAsBefore`: it is the same family in a new run, so the index and the search stay. */
  private chooseFamily(isAsBefore = false): void {
    const earlierIndex = this.along.selectedIndex;
    const { indices } = this.choice.family;
    const sizes = indices.map(({ labels }) => labels.length);
    setOptions(
      this.along,
      indices.map(
        ({ labels }, index) => `along index ${index + 1}: ${labels[0]} … ${labels.at(-1)}`,
      ),
    );
    this.along.selectedIndex = isAsBefore ? earlierIndex : sizes.lastIndexOf(Math.max(...sizes));
    this.along.hidden = indices.length === 1;
    if (!isAsBefore) this.search.value = '';
    this.chooseSeries(!isAsBefore);
  }

  private chooseSeries(isNew: boolean): void {
    const { series, count } = seriesOf(
      this.choice.family,
      this.along.selectedIndex,
      this.search.value.trim(),
      MOST_SERIES,
    );
    this.series = series;
    if (isNew) this.search.hidden = count <= FIRST_PLOTTED;
    // Beside kept series, only a lone one can be known to be wanted.
    const isKeeping = this.keeps.checked && this.plotted.size > 0;
    if (isNew && !isKeeping) this.plotted.clear();
    for (const own of isNew && (!isKeeping || count === 1) ? series.slice(0, FIRST_PLOTTED) : [])
      this.setPlotted(own, true);
    this.boxes.replaceChildren(
      ...series.map((own) => {
        const box = checkbox(() => {
          box.checked = this.setPlotted(own, box.checked);
          this.drawPlot();
        });
        box.checked = this.plotted.has(titleOf(this.choice, own.label));
        return element('label', '', box, own.label);
      }),
      element(
        'span',
        'dim',
        count > series.length
          ? `and ${countOf(count - series.length, 'more series', 'more series')}`
          : '',
      ),
    );
    this.drawTable();
    this.drawPlot();
  }

  /** Returns whether it is plotted now: no more are than can be told apart. */
  private setPlotted(
    { label: own, members }: Series,
    isWanted: boolean,
    choice = this.choice,
    along = this.along.selectedIndex,
  ): boolean {
    const { plotted } = this;
    const label = titleOf(choice, own);
    plotted.delete(label);
    if (!isWanted || plotted.size === MOST_CURVES) return false;
    plotted.set(label, {
      title: titleOf(choice),
      along,
      own,
      curve: {
        label,
        along: choice.family.indices[along].labels,
        values: Float64Array.from(members, (member) => choice.numbers[member] ?? NaN),
        parts: choice.parts && members.map((member) => choice.parts?.[member] ?? 0),
      },
    });
    return true;
  }

  private drawPlot(): void {
    this.plot.show(
      Array.from(this.plotted.values(), ({ curve }) => curve),
      this.isStacked.checked,
    );
  }

  private drawTable(): void {
    const { choice, series } = this;
    const { labels } = choice.family.indices[this.along.selectedIndex];
    const table = new Table({
      label: titleOf(choice),
      className: 'family',
      columns: [
        {
          title: `Index ${this.along.selectedIndex + 1}`,
          width: 8,
          isText: true,
          text: (at) => labels[at],
        },
        ...series.map(({ label, members }) => ({
          title: label,
          width: Math.max(11, label.length + 1),
          text: (at: number) => formatValue(choice.numbers[members[at]], 7),
        })),
      ],
      onOpen: (at) => {
        const member = series.map(({ members }) => members[at]).find((own) => own >= 0) ?? -1;
        send({
          type: 'reveal',
          [choice.members === 'rows' ? 'row' : 'column']: choice.names[member],
        });
      },
    });
    this.holder.replaceChildren(table.root);
    table.show(labels.length);
  }
}

/** Of a great many families, the largest. */
async function choicesOf(
  { names, values, others, parts: runs }: NamedValues,
  members: Members,
): Promise<Choice[]> {
  const all = (await findFamiliesInSlices(names)).filter(({ indices }) => indices.length > 0);
  const families =
    all.length <= MOST_FAMILIES
      ? all
      : all
          .sort((left, right) => right.members.length - left.members.length)
          .slice(0, MOST_FAMILIES);
  const parts = runs && fromRunLengths(runs, names.length);
  const of = (quantity: string, numbers: Float64Array): Choice[] =>
    families.map((family) => ({ family, members, names, numbers, parts, quantity }));
  return members === 'rows'
    ? of('dual', values)
    : [...of('', values), ...(others ? of('reduced cost', others) : [])];
}

function titleOf({ family, quantity }: Choice, label = family.label): string {
  return quantity === '' ? label : `${quantity} of ${label}`;
}
