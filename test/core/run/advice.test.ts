import { expect, it } from 'vitest';
import { Adviser } from '../../../core/run/advice';
import { RunSummary } from '../../../core/run/summary';

/** What is said over a minute in which the gap follows `gapAt`, with 10 master variables and 1000 others. */
function adviceFor(
  gapAt: (seconds: number) => number | null,
  { masterSeconds = 0.1, largestBlockColumns = 10, method = 'auto' as 'auto' | 'direct' } = {},
) {
  const run = new RunSummary();
  const adviser = new Adviser();
  run.add({
    type: 'model',
    seconds: 0,
    sense: 'minimize',
    rows: 1,
    columns: 1010,
    integers: 10,
    nonzeros: 1,
    warnings: [],
  });
  run.add({
    type: 'decomposition',
    method,
    masterColumns: 10,
    masterRows: 0,
    blocks: 5,
    largestBlockColumns,
    largestBlockRows: 1,
  });
  return Array.from({ length: 60 }, (_, seconds) => {
    const work = {
      optimalityCuts: 1,
      feasibilityCuts: 0,
      masterSeconds,
      blockSeconds: 1 - masterSeconds,
    };
    run.add({
      type: 'iteration',
      iteration: seconds + 1,
      phase: 'tree',
      seconds,
      lower: 0,
      upper: null,
      gap: gapAt(seconds),
      ...work,
    });
    return adviser.review(run, seconds)?.message ?? [];
  }).flat();
}

it('says once that a stuck master is the hard part', () => {
  expect(adviceFor(() => 0.2, { masterSeconds: 0.94 })).toEqual([
    expect.stringMatching(/after 10 s the gap is 20.00%.*takes 94% of the time/),
  ]);
});

it('blames one block that is nearly the whole model', () => {
  expect(adviceFor(() => null, { largestBlockColumns: 980 })).toEqual([
    expect.stringMatching(/no solution yet. One block holds 98%/),
  ]);
});

it('is silent while the gap closes, while many blocks share the time, and on a direct solve', () => {
  expect(adviceFor((seconds) => 1 - seconds / 60, { masterSeconds: 0.94 })).toEqual([]);
  expect(adviceFor(() => 0.2)).toEqual([]);
  expect(adviceFor(() => 0.2, { masterSeconds: 1, method: 'direct' })).toEqual([]);
});
