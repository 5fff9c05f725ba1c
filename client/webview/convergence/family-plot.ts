import uPlot from 'uplot';
import { formatNumber } from '../../../core/run/format-values';
import { element, themeValue } from '../shared/dom';
import { axisStyle, type Line, swatchOf } from './chart';
import { aligned, type Curve, stacked } from './family-series';
import { drawBoundaries } from './marks';
import { formatValue } from './values-list';

export const MOST_CURVES = 12;
const COLOURS = 6;
const DASHES = [undefined, [6, 3]];
/** With no more points than this, each is marked. */
const MOST_MARKED = 60;

/** Series along an index, as lines or stacked, with the boundaries of the blocks. Drag to zoom. */
export class FamilyPlot {
  private readonly area = element('div', 'plot');
  private readonly legend = element('div', 'series-legend');
  readonly root = element('section', 'family-plot', this.legend, this.area);
  private plot: uPlot | undefined;

  constructor() {
    Object.assign(this.area, {
      role: 'img',
      ariaLabel: 'The chosen series. The table below has the same numbers.',
    });
    new ResizeObserver(() => this.area.clientWidth > 0 && this.plot?.setSize(this.size)).observe(
      this.area,
    );
  }

  /** The zoom stays while the axis does. */
  show(curves: readonly Curve[], isStacked: boolean): void {
    const { xs, labels, columns, boundaries } = aligned(curves);
    const earlier = this.plot;
    const isSameAxis = earlier?.data[0].length === xs.length && earlier.data[0][0] === xs[0];
    const zoom = isSameAxis ? { min: earlier.scales.x.min, max: earlier.scales.x.max } : undefined;
    earlier?.destroy();
    const lines = curves.map(({ label }, index): Line => ({
      label,
      colour: `--series-${index}`,
      dash: isStacked ? undefined : DASHES[Math.floor(index / COLOURS)],
      mark: isStacked ? 'filled' : undefined,
    }));
    const showValuesAt = this.fillLegend(lines, boundaries.length > 0, (at) => [
      labels?.[at] ?? String(xs[at]),
      ...columns.map((column) => formatValue(column[at] ?? undefined, 6)),
    ]);
    const drawn = isStacked
      ? areasOf(lines, columns)
      : lines.map((line, index) => ({ line, column: columns[index] }));
    const options: uPlot.Options = {
      ...this.size,
      padding: [8, 24, 0, 0],
      legend: { show: false },
      scales: { x: { time: false } },
      axes: [
        {
          ...axisStyle(),
          size: 22,
          space: 62,
          values: (_, splits) =>
            splits.map((x) =>
              labels
                ? (labels[x] ?? '')
                : Number.isInteger(x) || !xs.every(Number.isInteger)
                  ? formatNumber(x)
                  : '',
            ),
        },
        {
          ...axisStyle(),
          size: 68,
          space: 26,
          values: (_, splits) => splits.map((value) => formatNumber(value, 6)),
        },
      ],
      series: [{}, ...drawn.map(({ line }) => seriesOf(line, isStacked, xs.length))],
      cursor: { y: false, points: { show: false }, drag: { x: true, y: false } },
      hooks: {
        setCursor: [({ cursor }) => showValuesAt(cursor.idx ?? undefined)],
        draw: [(plot) => drawBoundaries(plot, boundaries)],
      },
    };
    this.plot = new uPlot(options, [xs, ...drawn.map(({ column }) => column)], this.area);
    if (zoom?.min != null && zoom.max != null)
      this.plot.setScale('x', { min: zoom.min, max: zoom.max });
  }

  /** For a change of theme. */
  redraw(): void {
    this.plot?.redraw(false);
  }

  private get size(): { width: number; height: number } {
    return { width: this.area.clientWidth, height: this.area.clientHeight };
  }

  private fillLegend(
    lines: readonly Line[],
    hasBoundaries: boolean,
    textsAt: (at: number) => string[],
  ): (at: number | undefined) => void {
    const values = [element('strong'), ...lines.map(() => element('strong'))];
    const boundary: Line = { label: 'Block boundary', colour: '--axis', dash: [2, 3] };
    this.legend.replaceChildren(
      ...lines.map((line, index) =>
        element('span', '', swatchOf(line), line.label, values[index + 1]),
      ),
      hasBoundaries ? element('span', 'dim', swatchOf(boundary), boundary.label) : '',
      element('span', 'at', values[0]),
    );
    return (at) => {
      const texts = at === undefined ? [] : textsAt(at);
      values.forEach(
        (value, index) =>
          (value.textContent = index === 0 && texts[0] ? `at ${texts[0]}` : (texts[index] ?? '')),
      );
    };
  }
}

/** Each area reaches down to 0, so the outermost is drawn first. */
function areasOf(
  lines: readonly Line[],
  columns: (number | null)[][],
): { line: Line; column: number[] }[] {
  const { up, down } = stacked(columns);
  const areas = (piles: number[][], way: number): { line: Line; column: number[] }[] =>
    lines
      .flatMap((line, index) =>
        columns[index].some((value) => way * (value ?? 0) > 0)
          ? [{ line, column: piles[index] }]
          : [],
      )
      .reverse();
  return [...areas(up, 1), ...areas(down, -1)];
}

function seriesOf({ colour, dash }: Line, isStacked: boolean, points: number): uPlot.Series {
  const paint = (): string => themeValue(colour);
  return isStacked
    ? { stroke: paint, fill: paint, fillTo: 0, width: 0, points: { show: false } }
    : {
        stroke: paint,
        dash,
        width: points > MOST_MARKED ? 1 : 2,
        points: { show: points <= MOST_MARKED, fill: paint },
      };
}
