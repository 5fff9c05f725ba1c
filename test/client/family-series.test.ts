import { expect, it } from 'vitest';
import { aligned, seriesOf, stacked } from '../../client/webview/convergence/family-series';
import { findFamilies } from '../../core/model/families';

const [FLOW] = findFamilies(['f(a,10)', 'f(a,9)', 'f(b,9)', 'f(ab,11)']);

it('makes a series of the members that differ in one index alone', () => {
  const { series, count } = seriesOf(FLOW, 1, '', 2);
  expect([count, ...series.map(({ label, members }) => [label, ...members])]).toEqual([
    3,
    ['f(a,*)', 1, 0, -1],
    ['f(b,*)', 2, -1, -1],
  ]);
  expect(seriesOf(FLOW, 1, 'B,', 9).series.map(({ label }) => label)).toEqual([
    'f(b,*)',
    'f(ab,*)',
  ]);
});

const curve = (along: string[], values: number[], parts?: number[]) => ({
  label: '',
  along,
  values: Float64Array.from(values),
  parts: parts && Int32Array.from(parts),
});

it('puts curves on one axis, and a boundary between two blocks', () => {
  expect(
    aligned([
      curve(['2', '10'], [1, NaN]),
      curve(['1', '2', '3', '4'], [5, 6, 7, 8], [1, 1, 0, 2]),
    ]),
  ).toEqual({
    xs: [1, 2, 3, 4, 10],
    labels: undefined,
    columns: [
      [null, 1, null, null, null],
      [5, 6, 7, 8, null],
    ],
    boundaries: [3],
  });
  expect(aligned([curve(['may', 'june'], [1, 2])])).toMatchObject({
    xs: [0, 1],
    labels: ['may', 'june'],
  });
});

it('piles what is positive up, and what is negative down', () =>
  expect(
    stacked([
      [1, -2],
      [null, 3],
      [4, -5],
    ]),
  ).toEqual({
    up: [
      [1, 0],
      [1, 3],
      [5, 3],
    ],
    down: [
      [0, -2],
      [0, -2],
      [0, -7],
    ],
  }));
