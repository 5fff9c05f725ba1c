import uPlot from 'uplot';
import { formatCount } from '../../../core/formats/counts';
import { formatGap, formatNumber, formatSeconds } from '../../../core/run/format-values';
import { type ChartDesign, colourOf, type Line } from './chart';
import { extent, focusedRange, type Stretch } from './series';

/** A log scale has no zero, so a closed gap is drawn this many times below the target. */
const FLOOR_BELOW_TARGET = 10;
const LOWEST_TARGET = 1e-8;
const HIGHEST_GAP = 10;

export const STEPPED = uPlot.paths.stepped?.({ align: 1 });
/** A line that is a single point would otherwise not show. */
export const MARKED_END: uPlot.Series.Points = {
  show: false,
  size: 6,
  filter: (plot, series) =>
    [plot.data[series].findLastIndex((value) => value !== null)].filter((last) => last >= 0),
};
const BARS = uPlot.paths.bars?.({ size: [0.7, 24, 1] });

type StretchAt = (index: number | null) => Stretch | undefined;

/** The legend shows the run's own numbers under the pointer, not those that were clamped or stacked for drawing. */
function legendOf(
  sampleAt: StretchAt,
  read: (sample: Stretch) => number | null | undefined,
  format: (value: number) => string,
): Line['value'] {
  return (_plot, _drawn, _series, index) => {
    const sample = sampleAt(index);
    const value = sample && read(sample);
    return typeof value === 'number' ? format(value) : '';
  };
}

export function boundsDesign(sampleAt: StretchAt, isZoomed: () => boolean): ChartDesign {
  const show = (value: number): string => formatNumber(value, 8);
  return {
    title: 'Bounds',
    className: 'bounds',
    lines: [
      {
        label: 'Best solution',
        colour: '--best',
        mark: 'diamond',
        paths: STEPPED,
        value: legendOf(sampleAt, ({ moment }) => moment.best, show),
      },
      {
        label: 'Bound',
        colour: '--bound',
        points: MARKED_END,
        paths: STEPPED,
        value: legendOf(sampleAt, ({ moment }) => moment.bound, show),
      },
      {
        label: 'Master, unproven',
        class: 'unproven',
        colour: '--unproven',
        dash: [5, 4],
        width: 1.5,
        spanGaps: true,
        value: legendOf(sampleAt, ({ moment }) => moment.event?.masterObjective, show),
      },
      {
        label: "Direct solve's bound",
        class: 'race',
        colour: '--race',
        dash: [2, 3],
        points: MARKED_END,
        paths: STEPPED,
        value: legendOf(sampleAt, ({ moment }) => moment.directBound, show),
      },
    ],
    // A band is filled only where its first series is above the second, and either may be.
    bands: [
      { series: [1, 2], fill: colourOf('--gap-area') },
      { series: [2, 1], fill: colourOf('--gap-area') },
    ],
    scale: {
      range: (plot) => focusedRange(plot.data.slice(1) as (number | null)[][], !isZoomed()),
    },
    axis: { values: (_, splits) => splits.map(show) },
  };
}

export function gapDesign(sampleAt: StretchAt): ChartDesign {
  return logGapDesign('Gap', 'gap', [
    {
      label: 'Gap',
      colour: '--gap',
      points: MARKED_END,
      paths: STEPPED,
      value: legendOf(sampleAt, ({ moment }) => moment.gap, formatGap),
    },
    {
      label: 'Target',
      colour: '--axis',
      dash: [2, 4],
      width: 1,
      value: (_, value) => (typeof value === 'number' ? formatGap(value) : ''),
    },
  ]);
}

export function logGapDesign(
  title: string,
  className: string,
  lines: readonly Line[],
): ChartDesign {
  return {
    title,
    className,
    lines,
    scale: {
      distr: 3,
      range: (plot) => {
        const [low, high] = extent(
          plot.data
            .slice(1)
            .flatMap((column) => [...column])
            .filter((value) => typeof value === 'number'),
        );
        return [
          10 ** Math.floor(Math.log10(Math.min(low, 0.01)) + 1e-9),
          10 ** Math.ceil(Math.log10(Math.max(high, 0.1))),
        ];
      },
    },
    axis: {
      splits: (plot, _axis, low, high) =>
        powersOfTen(low, high, Math.max(2, plot.bbox.height / devicePixelRatio / 18)),
      filter: (_, splits) => splits,
      values: (_, splits) => splits.map((gap) => `${formatNumber(100 * gap, 1)}%`),
    },
  };
}

export function drawableGap(gap: number | null, target: number): number | null {
  return gap === null
    ? null
    : Math.min(Math.max(gap, Math.max(target, LOWEST_TARGET) / FLOOR_BELOW_TARGET), HIGHEST_GAP);
}

/** The bars are stacked by drawing the total first, and the optimality cuts over it. */
export function cutsDesign(sampleAt: StretchAt): ChartDesign {
  const bar = { paths: BARS, width: 1 };
  return {
    title: 'Cuts added',
    className: 'cuts',
    lines: [
      {
        ...bar,
        label: 'Feasibility',
        colour: '--feasibility',
        mark: 'hollow',
        value: legendOf(sampleAt, ({ moment }) => moment.event?.feasibilityCuts, formatCount),
      },
      {
        ...bar,
        label: 'Optimality',
        colour: '--optimality',
        mark: 'filled',
        fill: colourOf('--optimality'),
        value: legendOf(sampleAt, ({ moment }) => moment.event?.optimalityCuts, formatCount),
      },
      {
        label: 'Of those, integer',
        class: 'integer',
        colour: '--integer',
        mark: 'diamond',
        paths: () => null,
        points: { show: true, size: 7, fill: colourOf('--integer') },
        value: legendOf(
          sampleAt,
          ({ moment }) => moment.event && (moment.event.integerCuts ?? 0),
          formatCount,
        ),
      },
    ],
    scale: { range: (_plot, _low, high) => [0, Math.max(high ?? 1, 1) * 1.05] },
    axis: {
      incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 50_000, 500_000],
    },
  };
}

export function timeDesign(sampleAt: StretchAt): ChartDesign {
  return {
    title: 'Time spent',
    className: 'time',
    lines: [
      {
        label: 'Master',
        colour: '--master',
        value: legendOf(sampleAt, ({ moment }) => moment.masterSeconds, formatSeconds),
      },
      {
        label: 'Blocks',
        colour: '--block',
        dash: [6, 3],
        value: legendOf(sampleAt, ({ moment }) => moment.blockSeconds, formatSeconds),
      },
    ],
    scale: { range: (_plot, _low, high) => [0, 1.05 * (high || 1)] },
    axis: { values: (_, splits) => splits.map((value) => `${formatNumber(value, 3)} s`) },
  };
}

function powersOfTen(low: number, high: number, most: number): number[] {
  const first = Math.round(Math.log10(low));
  const count = Math.round(Math.log10(high)) - first + 1;
  const step = Math.ceil(count / most);
  return Array.from(
    { length: Math.ceil(count / step) },
    (_, index) => 10 ** (first + index * step),
  );
}
