import { formatCount } from '../../../core/formats/counts';
import { MASTER, numberOfBlock } from '../../../core/model/parts';
import { formatNumber } from '../../../core/run/format-values';
import { element, iconButton, oncePerFrame, onThemeChange } from '../shared/dom';
import type { Matrix, Order } from './matrix';
import { paint, type Scene } from './paint';
import { Viewport } from './viewport';

const ZOOM_STEP = 1.6;
const PAN_STEP = 0.2;
/** The pointer takes a nonzero this many pixels away, and a press that moves further is a drag. */
const REACH = 4;

interface Cell {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

/** The matrix in one order of its rows and columns, with zoom, names under the pointer, and a click for the source. */
export class MatrixView {
  readonly root: HTMLElement;
  private readonly canvas = element('canvas');
  private readonly tip = element('div', 'tip');
  private readonly range = element('p', 'range');
  private readonly down = new Viewport();
  private readonly across = new Viewport();
  private scene: Scene | undefined;
  private image: ImageData | undefined;
  private entries = new Int32Array(0);
  private press: { x: number; y: number; hasMoved: boolean } | undefined;
  private readonly redraw = oncePerFrame(() => this.draw());

  constructor(
    title: string,
    className: string,
    private readonly reveal: (row: string, column: string) => void,
  ) {
    const { canvas } = this;
    const tools = element(
      'div',
      'actions',
      iconButton('zoom-in', 'Zoom in (+)', () => this.zoom(ZOOM_STEP)),
      iconButton('zoom-out', 'Zoom out (-)', () => this.zoom(1 / ZOOM_STEP)),
      iconButton('screen-full', 'Show all (0)', () => this.zoom(0)),
    );
    this.root = element(
      'section',
      `matrix ${className}`,
      element('div', 'bar', element('h2', '', title), tools),
      element('div', 'frame', canvas, this.tip),
      this.range,
    );
    this.tip.hidden = true;
    canvas.tabIndex = 0;
    canvas.role = 'img';
    canvas.ariaLabel = `${title}. Plus and minus zoom, the arrows move, and Enter goes to the source of what is in the middle.`;
    canvas.addEventListener('wheel', (event) => this.turnWheel(event), { passive: false });
    canvas.addEventListener('pointerdown', ({ offsetX: x, offsetY: y, pointerId }) => {
      this.press = { x, y, hasMoved: false };
      canvas.setPointerCapture(pointerId);
    });
    canvas.addEventListener('pointermove', (event) => this.movePointer(event));
    canvas.addEventListener('pointerup', ({ offsetX, offsetY, button }) => {
      if (this.press?.hasMoved === false && button === 0) this.revealAt(offsetX, offsetY);
      this.press = undefined;
    });
    canvas.addEventListener('pointerleave', () => (this.tip.hidden = true));
    canvas.addEventListener('keydown', (event) => this.pressKey(event));
    new ResizeObserver(this.redraw).observe(canvas);
    onThemeChange(this.redraw);
  }

  show(matrix: Matrix, rows: Order, columns: Order): void {
    const { down, across } = this;
    down.resize(rows.memberAt.length);
    across.resize(columns.memberAt.length);
    this.scene = { matrix, rows, columns, down, across, selected: undefined };
    this.redraw();
  }

  select(selected: number | undefined): void {
    this.scene &&= { ...this.scene, selected };
    this.redraw();
  }

  private draw(): void {
    const { canvas, scene, down, across } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    const context = canvas.getContext('2d');
    if (scene === undefined || context === null || width * height === 0) return;
    if (this.image?.width !== width || this.image.height !== height) {
      Object.assign(canvas, { width, height });
      this.image = new ImageData(width, height);
      this.entries = new Int32Array(width * height);
    }
    paint(context, this.image, this.entries, scene);
    const describe = (view: Viewport, { memberAt }: Order, what: string): string =>
      view.isWhole
        ? `${formatCount(memberAt.length)} ${what}`
        : `${what} ${formatCount(Math.floor(view.start) + 1)} to ${formatCount(Math.ceil(view.at(1) - 1e-9))}`;
    this.range.textContent = `${describe(down, scene.rows, 'rows')} down, ${describe(across, scene.columns, 'variables')} across`;
  }

  private zoom(factor: number, x = 0.5, y = 0.5): void {
    this.across.zoom(factor, x);
    this.down.zoom(factor, y);
    this.tip.hidden = true;
    this.redraw();
  }

  private turnWheel(event: WheelEvent): void {
    // With nothing to zoom out of, the wheel scrolls the page.
    if (event.deltaY >= 0 && this.down.isWhole && this.across.isWhole) return;
    event.preventDefault();
    const { clientWidth, clientHeight } = this.canvas;
    this.zoom(
      ZOOM_STEP ** (-event.deltaY / 100),
      event.offsetX / clientWidth,
      event.offsetY / clientHeight,
    );
  }

  private pan(x: number, y: number): void {
    this.across.pan(x);
    this.down.pan(y);
    this.redraw();
  }

  private movePointer({ offsetX: x, offsetY: y }: PointerEvent): void {
    const { press, canvas } = this;
    if (press === undefined || (!press.hasMoved && Math.hypot(x - press.x, y - press.y) <= REACH))
      return this.showTip(x, y);
    this.pan((press.x - x) / canvas.clientWidth, (press.y - y) / canvas.clientHeight);
    this.press = { x, y, hasMoved: true };
    this.tip.hidden = true;
  }

  private pressKey(event: KeyboardEvent): void {
    const actions: Record<string, (() => void) | undefined> = {
      '+': () => this.zoom(ZOOM_STEP),
      '=': () => this.zoom(ZOOM_STEP),
      '-': () => this.zoom(1 / ZOOM_STEP),
      '0': () => this.zoom(0),
      ArrowLeft: () => this.pan(-PAN_STEP, 0),
      ArrowRight: () => this.pan(PAN_STEP, 0),
      ArrowUp: () => this.pan(0, -PAN_STEP),
      ArrowDown: () => this.pan(0, PAN_STEP),
      Enter: () => this.revealAt(this.canvas.clientWidth / 2, this.canvas.clientHeight / 2),
    };
    const action = event.ctrlKey || event.metaKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  private revealAt(x: number, y: number): void {
    const cell = this.cellAt(x, y);
    if (cell && this.scene)
      this.reveal(this.scene.matrix.rowNames[cell.row], this.scene.matrix.columnNames[cell.column]);
  }

  private showTip(x: number, y: number): void {
    const { tip, canvas, scene } = this;
    const cell = this.cellAt(x, y);
    tip.hidden = cell === undefined;
    if (cell === undefined || scene === undefined) return;
    const { rowNames, columnNames, partOfRow, partOfColumn, firstBudget, blockNumbers } =
      scene.matrix;
    const line = (label: string, value: string, part?: number): HTMLElement =>
      element(
        'div',
        '',
        element('span', 'dim', `${label} `),
        element('b', '', value),
        element(
          'span',
          'dim',
          part === undefined
            ? ''
            : part === MASTER
              ? ' in the master'
              : ` in block ${formatCount(numberOfBlock(part, blockNumbers))}`,
        ),
      );
    tip.replaceChildren(
      line('Row', rowNames[cell.row], partOfRow[cell.row]),
      line(
        cell.column < firstBudget ? 'Variable' : 'Budget',
        columnNames[cell.column],
        partOfColumn[cell.column],
      ),
      line('Coefficient', formatNumber(cell.value, 6)),
    );
    tip.style.left = `${Math.max(0, Math.min(x + 12, canvas.clientWidth - tip.offsetWidth))}px`;
    tip.style.top = `${y > canvas.clientHeight / 2 ? y - tip.offsetHeight - 12 : y + 16}px`;
  }

  /** The nearest nonzero within reach, or else the empty cell under the point. */
  private cellAt(x: number, y: number): Cell | undefined {
    const { scene, canvas, down, across } = this;
    if (scene === undefined) return undefined;
    const { starts, indices, values } = scene.matrix;
    const entry = this.entryNear(
      Math.floor(x * devicePixelRatio),
      Math.floor(y * devicePixelRatio),
    );
    if (entry >= 0)
      return {
        row: starts.findIndex((start) => start > entry) - 1,
        column: indices[entry],
        value: values[entry],
      };
    const row = scene.rows.memberAt[Math.floor(down.at(y / canvas.clientHeight))] as
      number | undefined;
    const column = scene.columns.memberAt[Math.floor(across.at(x / canvas.clientWidth))] as
      number | undefined;
    return row === undefined || column === undefined ? undefined : { row, column, value: 0 };
  }

  private entryNear(x: number, y: number): number {
    const { width, height } = this.canvas;
    let nearest = { entry: -1, distance: Infinity };
    for (let line = Math.max(0, y - REACH); line <= Math.min(height - 1, y + REACH); line++) {
      for (let at = Math.max(0, x - REACH); at <= Math.min(width - 1, x + REACH); at++) {
        const [entry, distance] = [
          this.entries[line * width + at] - 1,
          Math.hypot(at - x, line - y),
        ];
        if (entry >= 0 && distance < nearest.distance) nearest = { entry, distance };
      }
    }
    return nearest.entry;
  }
}
