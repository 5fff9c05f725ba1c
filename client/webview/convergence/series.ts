import { countLeading } from '../../../core/model/binary-search';
import type { IterationEvent } from '../../../core/run/events';

export type Axis = 'iteration' | 'seconds';
export type Window = readonly [from: number, to: number];
type Column = readonly (number | null)[];

/** The state of a run at one point of a chart. The times are totals. */
export interface Moment {
  readonly iteration: number;
  readonly seconds: number;
  readonly best: number | null;
  readonly bound: number | null;
  readonly gap: number | null;
  /** Present while a direct solve runs beside Benders. `bound` is then Benders' own. */
  readonly directBound?: number | null;
  readonly masterSeconds: number;
  readonly blockSeconds: number;
  /** Absent within an iteration. */
  readonly event: IterationEvent | undefined;
  /** That of the latest iteration among the run's. */
  readonly position: number;
}

/** A moment that stands for those since the sample before it. */
export interface Stretch {
  readonly moment: Moment;
  /** Of those, the iteration with the most cuts. */
  readonly busiest: IterationEvent | undefined;
}

/**
 * About `most` moments that draw the same picture within the window as all of them would, because
 * the bounds and times only ever move one way. One on either side lets the lines run to the edges.
 */
export function sampleMoments(
  moments: readonly Moment[],
  axis: Axis,
  window: Window | undefined,
  most: number,
): Stretch[] {
  const first = window ? Math.max(0, countUpTo(moments, axis, window[0]) - 1) : 0;
  const last = window
    ? Math.min(moments.length - 1, countUpTo(moments, axis, window[1]))
    : moments.length - 1;
  const cutsOf = (event: IterationEvent | undefined): number =>
    event ? event.optimalityCuts + event.feasibilityCuts : -1;
  const step = last - first < most ? 0 : (moments[last][axis] - moments[first][axis]) / most;
  const samples: Stretch[] = [];
  let busiest: IterationEvent | undefined;
  for (let index = first, next = -Infinity; index <= last; index++) {
    const moment = moments[index];
    if (cutsOf(moment.event) > cutsOf(busiest)) busiest = moment.event;
    // The last moment before a long pause is kept, or the whole pause would be drawn with an older value.
    if (index > first && index < last && moments[index + 1][axis] < next) continue;
    samples.push({ moment, busiest });
    busiest = undefined;
    next = (moments[index + 1]?.[axis] ?? 0) + step;
  }
  return samples;
}

/** How many of the moments are at or before `limit`. */
export function countUpTo(moments: readonly Moment[], axis: Axis, limit: number): number {
  return countLeading(moments.length, (index) => moments[index][axis] <= limit);
}

/** How many times wider than the latest part of the run the chart's range may be. */
const MOST_WIDENING = 6;
const LEAST_RELATIVE_HEIGHT = 0.01;

/**
 * The vertical range for the bounds. The first bounds are often wild, and would flatten the rest,
 * so values far outside those of the last three quarters of the run are left off the chart.
 */
export function focusedRange(columns: readonly Column[], leavesOutWild = true): [number, number] {
  const known = (from: number): number[] =>
    columns.flatMap((column) => column.slice(from)).filter((value) => value !== null);
  const recent = known(leavesOutWild ? Math.ceil((columns[0].length - 1) / 4) : 0);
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
