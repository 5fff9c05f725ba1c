import uPlot from 'uplot';
import { formatCount } from '../../../core/formats/counts';
import { formatNumber } from '../../../core/run/format-values';
import { element, themeValue } from '../shared/dom';
import type { Axis, Window } from './series';

const WHOLE_STEPS = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((power) =>
  [1, 2, 5].map((digit) => digit * 10 ** power),
);
const TIME_STEPS = WHOLE_STEPS.map((step) => step / 1000);
/** In pixels: a shorter drag is a click. */
const SHORTEST_DRAG = 6;

export interface Line extends uPlot.Series {
  readonly label: string;
  /** The name of a CSS variable. */
  readonly colour: string;
  /** How the legend shows it, where a line would be wrong. */
  readonly mark?: 'filled' | 'hollow' | 'diamond';
}

export interface ChartDesign {
  readonly title: string;
  readonly className: string;
  readonly lines: readonly Line[];
  readonly scale: uPlot.Scale;
  readonly axis: uPlot.Axis;
  readonly bands?: uPlot.Band[];
  /** Draws more on top of the lines. */
  readonly decorate?: (plot: uPlot) => void;
}

/** What charts that lie one above the other have in common. */
export interface SharedAxis {
  readonly name: string;
  readonly axis: () => Axis;
  readonly range: () => Window;
  /** With nothing, back to the whole run. */
  readonly zoom: (window: Window | undefined) => void;
  /** A click on the point with this index. */
  readonly pick?: (index: number) => void;
}

/** One plot in the theme's colours, which fills the space that CSS gives it. */
export class Chart {
  readonly root: HTMLElement;
  readonly heading: HTMLElement;
  readonly plot: uPlot;
  private readonly observer: ResizeObserver;

  constructor(
    readonly design: ChartDesign,
    shared: SharedAxis,
  ) {
    const { title, className, lines } = design;
    const area = element('div', 'plot');
    const legend = element('div', 'legend');
    this.heading = element('h2', '', title);
    this.root = element(
      'section',
      `chart ${className}`,
      element('div', 'caption', this.heading, legend),
      area,
    );
    area.role = 'img';
    area.ariaLabel = `${title}. The table below has the same numbers.`;

    this.plot = new uPlot(
      { ...optionsFor(design, shared), legend: { mount: (_, table) => legend.append(table) } },
      [[], ...lines.map(() => [])],
      area,
    );
    legend
      .querySelectorAll('.u-marker')
      .forEach((marker, index) =>
        marker.replaceWith(index === 0 ? '' : swatchOf(lines[index - 1])),
      );
    this.plot.over.addEventListener('dblclick', () => shared.zoom(undefined));
    this.plot.over.addEventListener(
      'click',
      () => typeof this.plot.cursor.idx === 'number' && shared.pick?.(this.plot.cursor.idx),
    );
    this.observer = new ResizeObserver(
      () =>
        area.clientWidth > 0 &&
        this.plot.setSize({ width: area.clientWidth, height: area.clientHeight }),
    );
    this.observer.observe(area);
  }

  show(x: number[], ...columns: (number | null)[][]): void {
    this.plot.setData([x, ...columns]);
  }

  dispose(): void {
    this.observer.disconnect();
    this.plot.destroy();
    this.root.remove();
  }
}

/** Looks the colour up at each draw, so that the chart follows a change of theme. */
export function colourOf(name: string): () => string {
  return () => themeValue(name);
}

/** Lines differ by their dashes and marks as well as by colour. */
export function swatchOf({ colour, dash, mark }: Line): SVGElement {
  const make = (tag: string, attributes: Record<string, string>): SVGElement => {
    const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  };
  const swatch = make('svg', { class: 'swatch', viewBox: '0 0 22 10', 'aria-hidden': 'true' });
  const shape = make('path', {
    d: shapeOfSwatch(mark),
    'stroke-dasharray': dash?.join(' ') ?? 'none',
  });
  Object.assign(shape.style, {
    stroke: `var(${colour})`,
    fill: mark === 'filled' || mark === 'diamond' ? `var(${colour})` : 'none',
  });
  swatch.append(shape);
  return swatch;
}

/** As an SVG path, 22 wide and 10 high. */
export function shapeOfSwatch(mark: Line['mark']): string {
  if (mark === 'diamond') return 'M0 5H22M11 2L14 5L11 8L8 5Z';
  return mark ? 'M10 1H18V9H10Z' : 'M0 5H22';
}

export function axisStyle(): uPlot.Axis {
  return {
    stroke: colourOf('--axis'),
    font: `11px ${themeValue('--vscode-font-family')}`,
    grid: { stroke: colourOf('--grid'), width: 1 },
    ticks: { show: false },
  };
}

function optionsFor(
  { className, lines, scale, axis, bands, decorate }: ChartDesign,
  shared: SharedAxis,
): uPlot.Options {
  const isByTime = (): boolean => shared.axis() === 'seconds';
  const label = (value: number): string =>
    isByTime() ? `${formatNumber(value, 4)} s` : formatCount(value);
  const zoomToSelection = (plot: uPlot): void => {
    const { left, width } = plot.select;
    if (width < SHORTEST_DRAG) return;
    shared.zoom([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')]);
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  };
  return {
    width: 0,
    height: 0,
    padding: [className === 'bounds' ? 14 : 8, 24, 0, 0],
    scales: { x: { time: false, range: () => [...shared.range()] }, y: scale },
    axes: [
      {
        ...axisStyle(),
        size: 22,
        space: 62,
        incrs: () => (isByTime() ? TIME_STEPS : WHOLE_STEPS),
        values: (_, splits) => splits.map(label),
      },
      { ...axisStyle(), size: 68, space: 22, ...axis },
    ],
    series: [
      {
        label: 'At',
        value: (_, value) =>
          typeof value === 'number' ? `${isByTime() ? '' : '#'}${label(value)}` : '',
      },
      ...lines.map((line) => ({
        width: 2,
        points: { show: false },
        ...line,
        stroke: colourOf(line.colour),
      })),
    ],
    bands,
    hooks: { setSelect: [zoomToSelection], draw: decorate ? [decorate] : [] },
    cursor: {
      sync: {
        key: shared.name,
        setSeries: false,
        filters: {
          pub: (type, plot) => type === 'mousemove' && plot.select.width === 0,
          sub: () => true,
        },
      },
      y: false,
      drag: { x: true, y: false, setScale: false, dist: SHORTEST_DRAG },
    },
  };
}
