import { TOLERANCES } from '../model/tolerances';

export const UNKNOWN = '-';
/** So a value of 1e-7 is always listed. */
const LARGEST_SCALE_OF_NOISE = 1e4;
/** Both must hold, so that a binary's 1 counts beside any amount, and so does a small value among small ones. */
const NEARLY_ZERO = { size: 0.01, share: 1e-6 };

/** At most `digits` significant digits, with no trailing zeros. */
export function formatNumber(value: number | null, digits = 10): string {
  if (value === null) return UNKNOWN;
  // Rounding 11816333781 to ten digits would show a 0 that is not its own.
  const isLong = digits >= 10 && Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e12;
  const rounded = isLong ? Math.round(value) : Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size >= 1e12 || size < 1e-4) ? rounded.toExponential() : String(rounded);
}

/** A variable's value or a row's slack, without the solver's rounding noise around 0. */
export function denoised(value: number): number {
  return Math.abs(value) < TOLERANCES.shownAsZero ? 0 : value;
}

/** Which of some values are worth listing: 6e-9 beside 10,000 is a rounding error, and not a decision. */
export function standingOutOf(values: readonly number[]): (value: number) => boolean {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const least = TOLERANCES.shownAsZero * Math.min(largest, LARGEST_SCALE_OF_NOISE);
  return (value) => Math.abs(value) >= least;
}

/** Which of some values are next to nothing: a solve to a gap leaves a capacity of 2e-5 beside one of 20,000. They are named apart, never hidden. */
export function nearlyZeroAmong(values: readonly number[]): (value: number) => boolean {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const limit = Math.min(NEARLY_ZERO.size, NEARLY_ZERO.share * largest);
  return (value) => Math.abs(value) < limit;
}

/** For a column of a table: the same number of decimals while the size stays the same. */
export function formatAligned(value: number | null): string {
  if (value === null) return UNKNOWN;
  const size = Math.abs(value);
  if (size !== 0 && (size >= 1e11 || size < 1e-2)) return value.toExponential(6);
  return value.toFixed(size >= 1e8 ? 0 : size >= 1e6 ? 2 : size >= 100 ? 4 : 6);
}

/** As a percentage. A gap that is not zero never shows as zero. */
export function formatGap(gap: number | null): string {
  if (gap === null) return UNKNOWN;
  const percent = 100 * gap;
  if (percent === 0) return '0%';
  if (percent < 1e-4) return '<0.0001%';
  if (percent >= 1e4) return '>9999%';
  return `${percent.toFixed(percent < 0.1 ? 4 : percent < 100 ? 2 : 0)}%`;
}

export function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(seconds < 100 ? 2 : 0)}s`;
}
