import { expect, it } from 'vitest';
import { findViolation } from '../../../core/model/check-solution';
import { lp } from '../../support/solve-here';

const model = lp('min / y + x / st / cap: x - 1e9 y <= 0 / bounds / x <= 8 / binary / y');

it.each([
  [[1, 8], undefined],
  [[0, 1e-7], undefined],
  [[0, 1e-3], 'row "cap" is missed by 0.00100'],
  [[1e-8, 5], '"y" = 1e-8 is not a whole number'],
  [[1, 8.1], '"x" = 8.1 is outside its bounds'],
  [[1, NaN], 'no sound value was found for "x"'],
])('judges the solution %j', (values, verdict) =>
  expect(findViolation(model, Float64Array.from(values))).toBe(verdict),
);

it.each([
  [[20, 28, 1], 'row "after" is missed by 4.00'],
  [[20, 32, 1], undefined],
])('lets no big-M widen the tolerance for %j', (values, verdict) => {
  const jobs = lp('min / a + b + z / st / after: a - b + 1e9 z <= 999999988 / binary / z');
  expect(findViolation(jobs, Float64Array.from(values))).toBe(verdict);
});
