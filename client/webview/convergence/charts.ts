import uPlot from 'uplot';
import { formatCount, formatGap, formatNumber } from '../../../core/run/format-values';
import type { RunSummary } from '../../../core/run/summary';
import { Chart, type ChartDesign, colour } from './chart';
import { element } from '../shared/dom';
import { extent, focusedRange, type RunSeries } from './series';

/** A log scale has no zero, so a closed gap is drawn this many times below the target. */
const FLOOR_BELOW_TARGET = 10;
const LOWEST_TARGET = 1e-8;
const HIGHEST_GAP = 10;

const stepped = uPlot.paths.stepped?.({ align: 1 });
const bars = uPlot.paths.bars?.({ size: [0.7, 24] });

/** The bounds, the gap and the cuts of a run. */
export class Charts {
  private series: RunSeries | undefined;
  private readonly bounds = new Chart(boundsDesign());
  private readonly gap = new Chart(gapDesign((index) => this.series?.gap[index] ?? null));
  private readonly cuts = new Chart(cutsDesign((index) => this.series?.feasibilityCuts[index]));
  readonly root = element('main', '', this.bounds.root, this.gap.root, this.cuts.root);

  show(series: RunSeries, run: RunSummary): void {
    const { iterations, optimalityCuts, feasibilityCuts } = series;
    this.series = series;
    this.root.hidden = run.model === undefined;
    this.cuts.root.hidden = run.method === 'direct';

    const target = run.started?.options.gap ?? 0;
    const floor = Math.max(target, LOWEST_TARGET) / FLOOR_BELOW_TARGET;
    const gaps = series.gap.map((gap) =>
      gap === null ? null : Math.min(Math.max(gap, floor), HIGHEST_GAP),
    );
    this.bounds.show([iterations, series.best, series.bound]);
    this.gap.show([iterations, gaps, iterations.map(() => target || null)]);
    this.cuts.show([
      iterations,
      optimalityCuts.map((count, index) => count + feasibilityCuts[index]),
      optimalityCuts,
    ]);
  }
}

function boundsDesign(): ChartDesign {
  const line = {
    paths: stepped,
    width: 2,
    value: (_: uPlot, value: number | null) => (value === null ? '' : formatNumber(value, 8)),
  };
  return {
    title: 'Bounds',
    className: 'bounds',
    series: [
      {
        ...line,
        label: 'Best solution',
        stroke: colour('--best'),
        points: { fill: colour('--best') },
      },
      {
        ...line,
        label: 'Proven bound',
        stroke: colour('--bound'),
        dash: [6, 3],
        points: { fill: colour('--vscode-editor-background') },
      },
    ],
    // A band is filled only where its first series is above the second, and either may be.
    bands: [
      { series: [1, 2], fill: colour('--gap-area') },
      { series: [2, 1], fill: colour('--gap-area') },
    ],
    scale: { range: (plot) => focusedRange(plot.data.slice(1) as (number | null)[][]) },
    axis: { values: (_, splits) => splits.map((value) => formatNumber(value, 8)) },
  };
}

function gapDesign(trueGapAt: (index: number) => number | null): ChartDesign {
  const show = (gap: number | null): string => (gap === null ? '' : formatGap(gap));
  return {
    title: 'Gap',
    className: 'gap',
    series: [
      {
        label: 'Gap',
        stroke: colour('--gap'),
        points: { fill: colour('--gap') },
        width: 2,
        paths: stepped,
        value: (_plot, _drawn, _series, index) => show(trueGapAt(index ?? -1)),
      },
      {
        label: 'Target',
        stroke: colour('--axis'),
        dash: [2, 4],
        points: { show: false },
        value: (_, value) => show(value),
      },
    ],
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
      splits: (_plot, _axis, low, high) => powersOfTen(low, high),
      filter: (_, splits) => splits,
      values: (_, splits) => splits.map((gap) => `${formatNumber(100 * gap, 1)}%`),
    },
  };
}

/** The bars are stacked by drawing the total first, and the optimality cuts over it. */
function cutsDesign(feasibilityCutsAt: (index: number) => number | undefined): ChartDesign {
  const bar = { paths: bars, points: { show: false }, width: 1 };
  const show = (count: number | null | undefined): string =>
    typeof count === 'number' ? formatCount(count) : '';
  return {
    title: 'Cuts added',
    className: 'cuts',
    series: [
      {
        ...bar,
        label: 'Feasibility',
        stroke: colour('--feasibility'),
        value: (_plot, _total, _series, index) => show(feasibilityCutsAt(index ?? -1)),
      },
      {
        ...bar,
        label: 'Optimality',
        stroke: colour('--optimality'),
        fill: colour('--optimality'),
        value: (_, count) => show(count),
      },
    ],
    scale: { range: (_plot, _low, high) => [0, Math.max(high ?? 1, 1) * 1.05] },
    axis: {
      incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 50_000, 500_000],
    },
  };
}

/** At most six, so that the labels never touch. */
function powersOfTen(low: number, high: number): number[] {
  const first = Math.round(Math.log10(low));
  const count = Math.round(Math.log10(high)) - first + 1;
  const step = Math.ceil(count / 6);
  return Array.from(
    { length: Math.ceil(count / step) },
    (_, index) => 10 ** (first + index * step),
  );
}
