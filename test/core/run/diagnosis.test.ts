import { expect, it } from 'vitest';
import { diagnose } from '../../../core/run/diagnosis';
import { RunSummary } from '../../../core/run/summary';
import { sampleRun } from '../../support/solve-here';

const events = await sampleRun();

function diagnosisOf(figures: Partial<RunSummary>, options = {}, split = {}) {
  const run = new RunSummary();
  for (const event of events) run.add(event);
  run.started = { ...run.started!, options: { ...run.started!.options, ...options } };
  run.decomposition = {
    ...run.decomposition!,
    method: 'auto',
    blocks: 10,
    largestBlockColumns: 0,
    ...split,
  };
  return diagnose(
    Object.assign(run, { seconds: 100, secondsWhenNear: 99, feasibilityCuts: 0, ...figures }),
  );
}

const IN_MASTER = { masterSeconds: 94, blockSeconds: 6 };
const IN_BLOCKS = { masterSeconds: 6, blockSeconds: 94 };

it.each([
  [
    diagnosisOf(IN_MASTER, {}, { method: 'classic' }),
    /master took 94%.*anew/,
    { option: 'method', value: 'auto' },
  ],
  [
    diagnosisOf(IN_BLOCKS, { threads: 1 }),
    /blocks 94%.*single thread/,
    { option: 'threads', value: null },
  ],
  [
    diagnosisOf(IN_BLOCKS, { cuts: 'aggregated' }),
    /fewer rounds/,
    { option: 'cuts', value: 'per-block' },
  ],
  [
    diagnosisOf({ ...IN_MASTER, secondsWhenNear: 20 }),
    /within 1% after 20.00s, and 80%/,
    { option: 'gap', value: 0.01 },
  ],
  [
    diagnosisOf(IN_BLOCKS, {}, { largestBlockColumns: 2 }),
    /One block holds 100%/,
    { suggestion: 'suggest-decomposition' },
  ],
])('names the cause and a remedy (%#)', (diagnosis, message, remedy) => {
  expect(diagnosis).toMatchObject({ message: expect.stringMatching(message), remedy });
});

it('offers no remedy for a quick or a sound run, and says nothing of a direct one', () => {
  expect(
    diagnosisOf({ ...IN_MASTER, seconds: 1 }, {}, { method: 'classic' })!.remedy,
  ).toBeUndefined();
  expect(diagnosisOf(IN_BLOCKS)).toEqual({
    message: "The master took 6% of the iterations' time, and the blocks 94%.",
  });
  expect(diagnosisOf(IN_MASTER, {}, { method: 'direct' })).toBeUndefined();
});
