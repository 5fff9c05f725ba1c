import {
  quotientDown,
  quotientUp,
  sumDown,
  sumUp,
  UpperSum,
} from '../../../model/directed-rounding';
import type { Columns } from '../../../model/model';
import { nearDivisor } from '../../../model/near-divisor';
import { type SparseVector } from '../../../model/sparse-matrix';
import { TOLERANCES } from '../../../model/tolerances';
import type { Cut } from '../../blocks/cut';

/** A cut must lie this far from the point, in the space of x. */
const LEAST_DISTANCE = 0.005;
/** Nearer an integer than this, rounding the right-hand side is not numerically safe. */
const LEAST_FRACTION = 0.01;
const MOST_DIVISORS = 8;
const WIDEST_COEFFICIENT_RANGE = 1e6;

/** The row `terms · x <= limit`. */
export interface Knapsack {
  readonly terms: SparseVector;
  readonly limit: number;
}

/**
 * The mixed-integer rounding (MIR) of a row that cuts a fractional point off furthest, if any does. From
 * "the open sites must hold 6.4 sites' worth" it concludes that 7 must be open.
 *
 * Each x is written as its distance t >= 0 from one of its bounds, and the row is divided by some
 * δ > 0, which gives Σ a t <= b. With f the fractional part of b, every solution has
 *
 *   Σ over integers (⌊a⌋ + max(0, frac(a) - f) / (1 - f)) t + Σ over others min(0, a) / (1 - f) t <= ⌊b⌋.
 */
export function findMirCut(
  row: Knapsack,
  point: Float64Array,
  columns: Columns,
): Omit<Cut, 'block'> | undefined {
  const rounding = new MixedIntegerRounding(row, point, columns);
  const interior = rounding.interiorIntegers();
  if (interior.length === 0) return undefined;
  // Branching alone never learns that 2 x - 2 y is even, so this cut is taken however shallow it is.
  const step = rounding.stepOfUnboundedIntegers();
  if (step !== undefined && rounding.round(step) > 0) return rounding.asCut(step);

  let best = { divisor: NaN, distance: 0 };
  const improves = (divisor: number): boolean => {
    const distance = rounding.round(divisor);
    if (!(distance > best.distance + TOLERANCES.cutViolation)) return false;
    best = { divisor, distance };
    return true;
  };
  const sizes = new Set(interior.map((entry) => Math.abs(row.terms.values[entry])));
  for (const size of [...sizes].slice(0, MOST_DIVISORS)) improves(size);
  if (best.distance === 0) return undefined;
  for (const divisor of [best.divisor / 2, best.divisor / 4, best.divisor / 8]) improves(divisor);
  for (const entry of interior.slice(0, 4 * MOST_DIVISORS)) {
    rounding.switchBound(entry);
    if (!improves(best.divisor)) rounding.switchBound(entry);
  }
  if (best.distance < LEAST_DISTANCE) return undefined;
  return rounding.asCut(best.divisor);
}

class MixedIntegerRounding {
  /** For each entry, 1 where t = x - lower and -1 where t = upper - x. */
  private readonly signs: Int8Array;
  /** For each entry, that bound, or 0 in place of an infinite one. */
  private readonly origins: Float64Array;
  /** The entries whose t may not be 0 at the point come first. */
  private order: number[] = [];
  private readonly awayCount: number;

  constructor(
    private readonly row: Knapsack,
    private readonly point: Float64Array,
    private readonly columns: Columns,
  ) {
    const { indices } = row.terms;
    const { columnLower, columnUpper } = columns;
    this.signs = new Int8Array(indices.length);
    this.origins = new Float64Array(indices.length);
    const atBounds: number[] = [];
    for (let entry = 0; entry < indices.length; entry++) {
      const column = indices[entry];
      const value = point[column];
      this.choose(entry, value - columnLower[column] <= columnUpper[column] - value ? 1 : -1);
      (value === this.origins[entry] ? atBounds : this.order).push(entry);
    }
    this.awayCount = this.order.length;
    this.order = this.order.concat(atBounds);
  }

  /** The greatest common divisor of the coefficients of the integers that lack a bound, if they have one. */
  stepOfUnboundedIntegers(): number | undefined {
    const { indices, values } = this.row.terms;
    const { columnLower, columnUpper, isInteger } = this.columns;
    const sizes = values
      .filter(
        (_, entry) =>
          isInteger[indices[entry]] &&
          columnUpper[indices[entry]] - columnLower[indices[entry]] === Infinity,
      )
      .map(Math.abs);
    return sizes.length < 2 ? undefined : nearDivisor(sizes, WIDEST_COEFFICIENT_RANGE);
  }

  /** The entries of the integers that are at neither bound. */
  interiorIntegers(): number[] {
    const { indices } = this.row.terms;
    const interior = [];
    for (let entry = 0; entry < indices.length; entry++) {
      const isAway =
        Math.abs(this.point[indices[entry]] - this.origins[entry]) > TOLERANCES.integrality;
      if (isAway && this.columns.isInteger[indices[entry]]) interior.push(entry);
    }
    return interior;
  }

  switchBound(entry: number): void {
    this.choose(entry, -this.signs[entry]);
  }

  /** How far the rounding of the row divided by `divisor` cuts the point off, or 0 if it is not safe. */
  round(divisor: number): number {
    const { indices, values } = this.row.terms;
    let limit = this.row.limit;
    let magnitude = Math.abs(limit);
    for (let entry = 0; entry < indices.length; entry++) {
      limit -= values[entry] * this.origins[entry];
      magnitude += Math.abs(values[entry] * this.origins[entry]);
    }
    const side = Math.floor(limit / divisor);
    const fraction = limit / divisor - side;
    const isSafe =
      fraction > LEAST_FRACTION &&
      fraction < 1 - LEAST_FRACTION &&
      magnitude < WIDEST_COEFFICIENT_RANGE * divisor;
    if (!isSafe) return 0;

    let violation = -side;
    let squaredLength = 0;
    for (let rank = 0; rank < indices.length; rank++) {
      if (rank === this.awayCount && violation <= 0) return 0;
      const entry = this.order[rank];
      const sign = this.signs[entry];
      let value = (sign * values[entry]) / divisor;
      if (!Number.isFinite(this.bound(entry))) {
        // t may be negative, so the term must be an integer as it stands.
        const isIntegral =
          Math.abs(value - Math.round(value)) <= TOLERANCES.cancellation * Math.abs(value);
        if (!isIntegral || !this.columns.isInteger[indices[entry]]) return 0;
        value = Math.round(value);
      }
      const floor = Math.floor(value);
      const coefficient = this.columns.isInteger[indices[entry]]
        ? floor + Math.max(0, value - floor - fraction) / (1 - fraction)
        : Math.min(0, value) / (1 - fraction);
      violation += coefficient * sign * (this.point[indices[entry]] - this.origins[entry]);
      squaredLength += coefficient * coefficient;
    }
    return squaredLength > 0 ? violation / Math.sqrt(squaredLength) : 0;
  }

  /** The same rounding in x again, with each number rounded so that the cut can only get weaker. */
  asCut(divisor: number): Omit<Cut, 'block'> {
    const { terms } = this.row;
    const shifted = new UpperSum().add(this.row.limit);
    terms.values.forEach((value, entry) => shifted.add(-value, this.origins[entry]));
    const quotient = quotientUp(shifted.value, divisor);
    const side = Math.floor(quotient);
    const fraction = sumUp(quotient, -side);
    const limit = new UpperSum().add(side);
    const slope = terms.values.map((own, entry) => {
      const value = quotientDown(this.signs[entry] * own, divisor);
      let coefficient = Math.round(value);
      if (!this.columns.isInteger[terms.indices[entry]])
        coefficient = quotientDown(Math.min(0, value), sumDown(1, -fraction));
      else if (Number.isFinite(this.bound(entry))) {
        const floor = Math.floor(value);
        const excess = Math.max(0, sumDown(sumDown(value, -floor), -fraction));
        coefficient = sumDown(floor, quotientDown(excess, sumUp(1, -fraction)));
      }
      limit.add(coefficient * this.signs[entry], this.origins[entry]);
      return coefficient * this.signs[entry];
    });
    const constant = 0 - limit.value;
    const indices = this.row.terms.indices.filter((_, entry) => slope[entry] !== 0);
    return {
      kind: 'feasibility',
      constant,
      slope: { indices, values: slope.filter((value) => value !== 0) },
    };
  }

  private choose(entry: number, sign: number): void {
    this.signs[entry] = sign;
    const bound = this.bound(entry);
    this.origins[entry] = Number.isFinite(bound) ? bound : 0;
  }

  private bound(entry: number): number {
    const column = this.row.terms.indices[entry];
    return this.signs[entry] > 0
      ? this.columns.columnLower[column]
      : this.columns.columnUpper[column];
  }
}
