import { expect, it } from 'vitest';
import { shortLived, shortLivedIndices } from '../../../core/model/short-lived';
import { Random, times } from '../../support/random';

it('short-lived arrays start as zeros, and never overlap', () => {
  const random = new Random(1);
  const arrays = times(2000, (number) => {
    const length = random.integer(0, number % 50 === 0 ? 3000 : 40);
    const array = (random.integer(0, 1) ? shortLived : shortLivedIndices)(length);
    expect([array.length, array.some((value) => value !== 0)]).toEqual([length, false]);
    return array.fill(number + 1);
  });
  expect(arrays.filter((array, number) => array.some((value) => value !== number + 1))).toEqual([]);
});
