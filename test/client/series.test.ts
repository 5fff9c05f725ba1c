import { expect, it } from 'vitest';
import { focusedRange } from '../../client/webview/convergence/series';

it('leaves wild first bounds off the chart, and keeps the rest', () => {
  const [low, high] = focusedRange([
    [null, 1e7, 110, 105, 105, 101, 101, 100],
    [-1e9, 80, 90, 95, 97, 99, 99, 100],
  ]);
  expect([low > 70 && low < 80, high > 110 && high < 120]).toEqual([true, true]);
});

it('has a height even when the bounds are equal or missing', () => {
  expect([focusedRange([[0], [0]]), focusedRange([[null], [null]])]).toEqual([
    [-1, 1],
    [0, 1],
  ]);
});
