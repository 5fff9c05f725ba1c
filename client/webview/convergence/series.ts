import type { RunEvent } from '../../../core/run/events';
import type { RunSummary } from '../../../core/run/summary';

type Column = (number | null)[];

/** The iterations of a run as the columns that the charts draw. */
export class RunSeries {
  readonly iterations: number[] = [];
  readonly best: Column = [];
  readonly bound: Column = [];
  readonly gap: Column = [];
  readonly optimalityCuts: number[] = [];
  readonly feasibilityCuts: number[] = [];

  /** `summary` must already hold the event. */
  add(event: RunEvent, summary: RunSummary): void {
    if (event.type !== 'iteration') return;
    this.iterations.push(event.iteration);
    this.best.push(summary.objective);
    this.bound.push(summary.bound);
    this.gap.push(event.gap);
    this.optimalityCuts.push(event.optimalityCuts);
    this.feasibilityCuts.push(event.feasibilityCuts);
  }
}

/** How many times wider than the latest part of the run the chart's range may be. */
const MOST_WIDENING = 6;
const LEAST_RELATIVE_HEIGHT = 0.01;

/**
 * The vertical range for the bounds. The first bounds are often wild, and would flatten the rest,
 * so values far outside those of the last three quarters of the run are left off the chart.
 */
export function focusedRange(columns: readonly Column[]): [number, number] {
  const known = (from: number): number[] =>
    columns.flatMap((column) => column.slice(from)).filter((value) => value !== null);
  const recent = known(Math.ceil((columns[0].length - 1) / 4));
  if (recent.length === 0) return [0, 1];

  const [low, high] = extent(recent);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const reach = (MOST_WIDENING / 2) * Math.max(high - low, LEAST_RELATIVE_HEIGHT * size);
  const [least, most] = extent(
    known(0).filter((value) => value >= low - reach && value <= high + reach),
  );
  const margin = 0.08 * (most - least) || LEAST_RELATIVE_HEIGHT * size || 1;
  return [least - margin, most + margin];
}

export function extent(values: readonly number[]): [number, number] {
  return values.reduce<[number, number]>(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
}
