import { expect, it } from 'vitest';
import type { IterationEvent } from '../../../core/run/events';
import { formatGap } from '../../../core/run/format-values';
import { RunLog } from '../../../core/run/log-lines';

const ITERATION: IterationEvent = {
  type: 'iteration',
  iteration: 1,
  phase: 'root',
  seconds: 3.2,
  lower: 8251.1034,
  upper: 8298.4853,
  gap: 0.0057,
  optimalityCuts: 37,
  feasibilityCuts: 0,
  masterSeconds: 0.41,
  blockSeconds: 0.06,
};

it('keeps the columns aligned for values of any size', () => {
  const log = new RunLog();
  const values = [null, 0, -1.5e-7, 0.5, -99_999_999.99, -9.9e10, -1.2e19];
  const lines = values.flatMap((lower, index) =>
    log.linesFor({
      ...ITERATION,
      iteration: index + 1,
      lower,
      gap: lower && Math.abs(lower),
      seconds: 10 ** (index - 3),
    }),
  );
  expect(lines[2].trim().split(/ +/)).toEqual([
    '1',
    'root',
    '-',
    '8298.4853',
    '-',
    '37',
    '0',
    '0.41s',
    '0.06s',
    '0.00s',
  ]);
  expect(new Set(lines.slice(1).map((line) => line.length)).size).toBe(1);
});

it('never shows an open gap as closed', () => {
  expect([0, 1e-9, 5e-5, 0.0057].map(formatGap)).toEqual(['0%', '<0.0001%', '0.0050%', '0.57%']);
});
