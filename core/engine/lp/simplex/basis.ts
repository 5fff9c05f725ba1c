import type { Basis } from '../highs';

/**
 * Where each variable stands: the columns first, and then a slack s = -(A x) for each row. For a
 * variable at a bound, the number is also the way in which it can move.
 */
export type Places = Int8Array;

export const BASIC = 0;
export const AT_LOWER = 1;
export const AT_UPPER = -1;
/** A variable with no bound that is not in the basis. */
export const AT_ZERO = 2;

/** HiGHS's statuses speak of a row's activity, whose sides are the other way round from its slack's. */
const COLUMN_PLACES = [AT_LOWER, BASIC, AT_UPPER, AT_ZERO, AT_LOWER];
const ROW_PLACES = [AT_UPPER, BASIC, AT_LOWER, AT_ZERO, AT_LOWER];

export function asHighsBasis(places: Places, columns: number): Basis {
  return {
    columns: Int32Array.from(places.subarray(0, columns), (place) => COLUMN_PLACES.indexOf(place)),
    rows: Int32Array.from(places.subarray(columns), (place) => ROW_PLACES.indexOf(place)),
  };
}

export function asPlaces({ columns, rows }: Basis): Places {
  const places = new Int8Array(columns.length + rows.length);
  columns.forEach((status, column) => (places[column] = COLUMN_PLACES[status]));
  rows.forEach((status, row) => (places[columns.length + row] = ROW_PLACES[status]));
  return places;
}

/** A hash of which variables are basic, as a small integer. */
export function keyOfBasis(places: Places): number {
  let key = 0;
  for (let variable = 0; variable < places.length; variable++)
    if (places[variable] === BASIC) key = Math.imul(key ^ (key >>> 15) ^ variable, 0x2c1b3c6d) + 1;
  return key >> 2;
}

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** A number between 0 and 1 that differs from one variable to the next, for breaking ties. */
export function scatter(variable: number): number {
  return (variable * GOLDEN_RATIO) % 1;
}
