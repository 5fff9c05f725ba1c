import { TOLERANCES } from '../model/tolerances';
import type { Bounds } from './events';

export const NO_BOUNDS: Bounds = { lower: null, upper: null, gap: null };

export function relativeGapOf(best: number, bound: number): number {
  return (best - bound) / Math.max(Math.abs(best), TOLERANCES.gapDenominator);
}

/** A solution may lean on the rows' tolerances, and so pass a true bound by this much. The run's gap has no part in it. */
export function allowedCrossing(best: number): number {
  return TOLERANCES.boundCrossing * Math.max(1, Math.abs(best));
}

/** The best solution of several solves of one model, and the best of their bounds that it does not refute. */
export function bestOfBounds(all: readonly Bounds[], isMaximizing: boolean): Bounds {
  const sides = all.map((bounds) => asMinimized(bounds, isMaximizing));
  const best = Math.min(...sides.map((side) => side.best));
  const strongest = sides
    .filter((side) => side.bound > -Infinity && !isPast(side.bound, best))
    .sort((left, right) => right.bound - left.bound)
    .at(0);
  const bound = Math.min(best, strongest?.bound ?? -Infinity);
  const finite = (value: number): number | null => (Number.isFinite(value) ? value + 0 : null);
  return {
    lower: finite(isMaximizing ? -best : bound),
    upper: finite(isMaximizing ? -bound : best),
    gap: finite(relativeGapOf(best, bound)),
    ...(strongest && { proof: strongest.proof }),
  };
}

/** Whether the solution of `other` is better than the bound of `own` allows. */
export function isRefuted(own: Bounds, other: Bounds, isMaximizing: boolean): boolean {
  return isPast(asMinimized(own, isMaximizing).bound, asMinimized(other, isMaximizing).best);
}

function isPast(bound: number, best: number): boolean {
  return bound > best + TOLERANCES.roundingGap * Math.max(1, Math.abs(best));
}

function asMinimized(
  { lower, upper, proof }: Bounds,
  isMaximizing: boolean,
): { best: number; bound: number } & Pick<Bounds, 'proof'> {
  return isMaximizing
    ? { best: -(lower ?? -Infinity), bound: -(upper ?? Infinity), proof }
    : { best: upper ?? Infinity, bound: lower ?? -Infinity, proof };
}
