import { element, icon, oncePerFrame } from './dom';

/** Items are numbers, so that a table of a million needs no object for each. */
export interface TableColumn {
  readonly title: string;
  /** In widths of a digit. */
  readonly width: number;
  readonly isText?: boolean;
  readonly text: (item: number) => string;
}

export interface TableDesign {
  readonly label: string;
  readonly className: string;
  readonly columns: readonly TableColumn[];
  readonly onSelect?: (item: number) => void;
  /** A double click, or Enter. */
  readonly onOpen?: (item: number) => void;
  /** A click on a heading. */
  readonly onSort?: (column: number, isDescending: boolean) => void;
}

const ROW_HEIGHT = 22;
/** Browsers limit the height of an element. A longer table scrolls more than a pixel for each pixel. */
const TALLEST = 8_000_000;

/** A table that makes elements only for the rows in view. */
export class Table {
  readonly root: HTMLElement;
  selected: number | undefined;
  private readonly space = element('div', 'space');
  private readonly body = element('div', 'rows');
  private readonly headings: HTMLElement[];
  private count = 0;
  private itemAt = (position: number): number => position;
  private position = -1;
  private readonly redraw = oncePerFrame(() => this.draw());

  constructor(private readonly design: TableDesign) {
    this.headings = design.columns.map((column, index) => this.heading(column, index));
    const head = withRole('row', element('div', 'row head', ...this.headings));
    this.space.append(element('div', 'window', head, this.body));
    this.root = withRole('grid', element('div', `table ${design.className}`, this.space));
    this.root.tabIndex = 0;
    this.root.ariaLabel = design.label;
    this.root.style.setProperty(
      '--columns',
      design.columns
        .map(({ width, isText }) => `minmax(${width}ch, ${isText ? 2 * width : width}fr)`)
        .join(' '),
    );
    this.root.addEventListener('scroll', this.redraw);
    this.root.addEventListener('keydown', (event) => this.pressKey(event));
    this.body.addEventListener('pointerdown', ({ target }) => {
      const row = (target as HTMLElement).closest<HTMLElement>('.row');
      if (row) this.choose(Number(row.dataset.position));
    });
    this.body.addEventListener('dblclick', () => this.open());
    new ResizeObserver(this.redraw).observe(this.root);
  }

  /** `itemAt` gives the item of each position, and is the position itself if left out. */
  show(count: number, itemAt = (position: number): number => position): void {
    this.count = count;
    this.itemAt = itemAt;
    this.root.ariaRowCount = String(count + 1);
    this.space.style.height = `${Math.min(TALLEST, (count + 1) * ROW_HEIGHT)}px`;
    this.redraw();
  }

  /** Marks a row and brings it into view, without telling `onSelect`. -1 marks none. */
  select(position: number): void {
    this.position = position;
    this.selected = position < 0 ? undefined : this.itemAt(position);
    if (position >= 0) this.scrollTo(position);
    this.redraw();
  }

  scrollTo(position: number): void {
    const { first, visible, hidden, room } = this.measure();
    if (position >= first && position < first + visible) return;
    this.root.scrollTop = Math.ceil(
      (room * (position < first ? position : position - visible + 1)) / Math.max(1, hidden),
    );
  }

  private measure(): { first: number; visible: number; hidden: number; room: number } {
    const { clientHeight, scrollHeight, scrollTop } = this.root;
    const visible = Math.max(1, Math.floor(clientHeight / ROW_HEIGHT) - 1);
    const [hidden, room] = [Math.max(0, this.count - visible), scrollHeight - clientHeight];
    return {
      first: room > 0 ? Math.min(hidden, Math.round((hidden * scrollTop) / room)) : 0,
      visible,
      hidden,
      room,
    };
  }

  private draw(): void {
    const { body, design } = this;
    const { first, visible } = this.measure();
    const shown = Math.min(visible, this.count - first);
    // Rows are reused: one that is replaced between the two halves of a click would swallow it.
    while (body.children.length > shown) body.lastElementChild?.remove();
    while (body.children.length < shown) {
      const cells = design.columns.map(({ isText }) =>
        withRole('gridcell', element('div', isText ? 'text' : '')),
      );
      body.append(withRole('row', element('div', 'row', ...cells)));
    }
    this.root.removeAttribute('aria-activedescendant');
    ([...body.children] as HTMLElement[]).forEach((row, index) => {
      const item = this.itemAt(first + index);
      row.dataset.position = String(first + index);
      row.id = `${design.className}-${index}`;
      row.ariaRowIndex = String(first + index + 2);
      row.ariaSelected = String(item === this.selected);
      if (item === this.selected) this.root.setAttribute('aria-activedescendant', row.id);
      design.columns.forEach(({ text, isText }, column) => {
        const cell = row.children[column] as HTMLElement;
        const content = text(item);
        if (cell.textContent !== content) cell.textContent = content;
        if (isText) cell.title = content;
      });
    });
  }

  private heading({ title, isText }: TableColumn, index: number): HTMLElement {
    const { onSort } = this.design;
    const heading = withRole('columnheader', element('div', isText ? 'text' : ''));
    if (onSort === undefined) {
      heading.append(title);
      return heading;
    }
    const sort = element('button', 'plain', title, icon('arrow-up'));
    sort.addEventListener('click', () => {
      const isDescending = heading.ariaSort === 'ascending';
      for (const other of this.headings) other.ariaSort = null;
      heading.ariaSort = isDescending ? 'descending' : 'ascending';
      onSort(index, isDescending);
    });
    heading.append(sort);
    return heading;
  }

  private pressKey(event: KeyboardEvent): void {
    if (event.target !== this.root) return;
    const { visible } = this.measure();
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: visible,
      PageUp: -visible,
      Home: -Infinity,
      End: Infinity,
    };
    if (event.key === 'Enter') this.open();
    if (!(event.key in steps) || this.count === 0) return;
    event.preventDefault();
    this.choose(Math.min(this.count - 1, Math.max(0, this.position + steps[event.key])));
  }

  private choose(position: number): void {
    this.select(position);
    this.design.onSelect?.(this.itemAt(position));
  }

  private open(): void {
    if (this.selected !== undefined) this.design.onOpen?.(this.selected);
  }
}

function withRole(role: string, made: HTMLElement): HTMLElement {
  made.role = role;
  return made;
}
