import { expect, it } from 'vitest';
import { focusedRange, type Moment, sampleMoments } from '../../client/webview/convergence/series';
import { SolutionOrder } from '../../client/webview/convergence/solution-order';
import { times } from '../support/random';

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

it('draws 100,000 iterations from few of them, keeping the ends, the busiest and the value during a pause', () => {
  const moments = times(100_000, (index) => ({
    iteration: index + 1,
    seconds: index / 1000 + (index > 50_000 ? 500 : 0),
    event: { optimalityCuts: index === 777 ? 99 : 1, feasibilityCuts: 0 },
  })) as Moment[];
  const samples = sampleMoments(moments, 'seconds', undefined, 500);
  expect(samples.length).toBeLessThan(510);
  expect(samples.map(({ moment }) => moment.iteration)).toEqual(
    expect.arrayContaining([1, 50_001, 100_000]),
  );
  expect(samples.some(({ busiest }) => busiest?.optimalityCuts === 99)).toBe(true);
  expect(
    sampleMoments(moments, 'iteration', [10.5, 13.5], 500).map(({ moment }) => moment.iteration),
  ).toEqual([10, 11, 12, 13, 14]);
});

it('searches, filters and sorts a solution', async () => {
  const order = new SolutionOrder(['x10', 'X2', 'y', 'x1'], Float64Array.of(3, -1, 5, 1e-14));
  expect([...(await order.find({ search: '', isNonzerosOnly: true }))]).toEqual([0, 1, 2]);
  expect([
    ...(await order.find({
      search: 'x',
      isNonzerosOnly: false,
      sort: { by: 'name', isDescending: false },
    })),
  ]).toEqual([3, 1, 0]);
  expect([
    ...(await order.find({
      search: '1 x',
      isNonzerosOnly: false,
      sort: { by: 'value', isDescending: true },
    })),
  ]).toEqual([0, 3]);
});

it('sorts a long solution as the built-in sort does', async () => {
  const values = Float64Array.from(times(70_001, (index) => Math.sin(index)));
  const found = await new SolutionOrder([...values].map(String), values).find({
    search: '',
    isNonzerosOnly: false,
    sort: { by: 'value', isDescending: false },
  });
  expect(Float64Array.from(found, (column) => values[column])).toEqual(values.toSorted());
});
