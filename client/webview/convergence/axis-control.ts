import { element, iconButton } from '../shared/dom';
import type { SharedAxis } from './chart';
import type { Axis, Window } from './series';

const ZOOM_STEP = 2;
/** The narrowest windows. */
const LEAST_WIDTH: Record<Axis, number> = { iteration: 4, seconds: 0.004 };

/** The horizontal axis of some charts, by iteration or by time, and the buttons that change it. */
export class AxisControl {
  readonly root: HTMLElement;
  /** Absent while the whole run is shown. */
  window: Window | undefined;
  /** Where the run ends on the axis. */
  end = 0;
  /** What the buttons zoom in on, if not the middle. */
  focus: number | undefined;
  private readonly choices: HTMLButtonElement[];
  private readonly reset = iconButton('screen-full', 'Show the whole run', () =>
    this.zoom(undefined),
  );

  constructor(
    public axis: Axis,
    private readonly onChange: () => void,
  ) {
    this.choices = (['iteration', 'seconds'] as const).map((choice) => {
      const made = element('button', 'choice', choice === 'iteration' ? 'By iteration' : 'By time');
      made.value = choice;
      made.addEventListener('click', () => {
        this.axis = choice;
        this.zoom(undefined);
      });
      return made;
    });
    const zoomIn = iconButton('zoom-in', 'Zoom in, or drag across a chart', () =>
      this.zoomBy(ZOOM_STEP),
    );
    const zoomOut = iconButton('zoom-out', 'Zoom out', () => this.zoomBy(1 / ZOOM_STEP));
    this.root = element(
      'div',
      'bar',
      element('div', 'choices', ...this.choices),
      element('div', 'actions', zoomIn, zoomOut, this.reset),
    );
    this.showState();
  }

  share(name: string, pick?: SharedAxis['pick']): SharedAxis {
    return {
      name,
      pick,
      axis: () => this.axis,
      range: () => this.window ?? this.whole,
      zoom: (window) => this.zoom(window),
    };
  }

  zoom(window: Window | undefined): void {
    const [start, end] = this.whole;
    const width = window ? Math.max(LEAST_WIDTH[this.axis], window[1] - window[0]) : Infinity;
    const from = Math.max(start, Math.min(window?.[0] ?? 0, end - width));
    this.window = width < end - start ? [from, from + width] : undefined;
    this.showState();
    this.onChange();
  }

  /** Moves a zoomed window so that it holds `x`. */
  reveal(x: number): void {
    const [from, to] = this.window ?? [-Infinity, Infinity];
    if (x < from || x > to) this.zoom([x - (to - from) / 2, x + (to - from) / 2]);
  }

  private get whole(): Window {
    return this.axis === 'iteration'
      ? [0.5, Math.max(this.end, 5) + 0.5]
      : [0, 1.01 * Math.max(this.end, 0.01)];
  }

  private zoomBy(factor: number): void {
    const [from, to] = this.window ?? this.whole;
    const middle =
      this.focus !== undefined && this.focus >= from && this.focus <= to
        ? this.focus
        : (from + to) / 2;
    this.zoom([middle - (to - from) / factor / 2, middle + (to - from) / factor / 2]);
  }

  private showState(): void {
    for (const choice of this.choices) choice.ariaPressed = String(choice.value === this.axis);
    this.reset.disabled = this.window === undefined;
  }
}
