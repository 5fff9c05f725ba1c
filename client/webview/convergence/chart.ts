import uPlot from 'uplot';
import { element, themeValue } from '../shared/dom';

const AXIS_WIDTH = 68;
const WHOLE_STEPS = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((power) =>
  [1, 2, 5].map((digit) => digit * 10 ** power),
);

export interface ChartDesign {
  readonly title: string;
  readonly className: string;
  readonly series: uPlot.Series[];
  readonly scale: uPlot.Scale;
  readonly axis: uPlot.Axis;
  readonly bands?: uPlot.Band[];
}

/** One plot over the iterations, in the theme's colours, which fills the space that CSS gives it. */
export class Chart {
  readonly root: HTMLElement;
  private readonly plot: uPlot;

  constructor({ title, className, series, scale, axis, bands }: ChartDesign) {
    const area = element('div', 'plot');
    const legend = element('div', 'legend');
    this.root = element(
      'section',
      `chart ${className}`,
      element('div', 'caption', element('h2', '', title), legend),
      area,
    );
    area.setAttribute('role', 'img');
    area.setAttribute(
      'aria-label',
      `${title}, by iteration. The log has the same numbers as a table.`,
    );

    const axisStyle: uPlot.Axis = {
      stroke: colour('--axis'),
      font: `11px ${themeValue('--vscode-font-family')}`,
      grid: { stroke: colour('--grid'), width: 1 },
      ticks: { show: false },
    };
    const options: uPlot.Options = {
      width: 0,
      height: 0,
      padding: [8, 12, 0, 0],
      scales: {
        x: {
          time: false,
          range: (_, low, high) => [(low ?? 1) - 0.5, Math.max(high ?? 1, 5) + 0.5],
        },
        y: scale,
      },
      axes: [
        { ...axisStyle, incrs: WHOLE_STEPS, size: 24 },
        { ...axisStyle, size: AXIS_WIDTH, space: 26, ...axis },
      ],
      series: [{ label: 'Iteration', value: (_, value) => value ?? '' }, ...series],
      bands,
      legend: { mount: (_, table) => legend.append(table) },
      cursor: {
        sync: { key: 'iterations', setSeries: false },
        y: false,
        drag: { x: false, y: false },
      },
    };
    this.plot = new uPlot(options, [[], ...series.map(() => [])], area);
    new ResizeObserver(() =>
      this.plot.setSize({ width: area.clientWidth, height: area.clientHeight }),
    ).observe(area);
  }

  show(data: uPlot.AlignedData): void {
    this.plot.setData(data);
  }
}

/** Looks the colour up at each draw, so that the chart follows a change of theme. */
export function colour(name: string): () => string {
  return () => themeValue(name);
}
