import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import type { IterationEvent, RunEvent } from '../../../core/run/events';
import { eventsAsLines } from '../../../core/run/exports';
import { readSavedRun } from '../../../core/run/saved-run';
import { RunSummary } from '../../../core/run/summary';
import { MOST_SINGLE_ITERATIONS, thinOut } from '../../../core/run/thin-out';
import { sampleRun } from '../../support/solve-here';

const events = await sampleRun();
const text = eventsAsLines(events);

it('reads back what was written, also with Windows line ends', async () => {
  expect(await readSavedRun(text)).toEqual(events);
  expect(await readSavedRun(`\uFEFF${text.replaceAll('\n', '\r\n')}`)).toEqual(events);
});

it('reads a file that is cut anywhere up to its last whole line', async () => {
  for (let length = text.indexOf('\n'); length < text.length; length += 37) {
    const whole = text.slice(0, length + 1).split('\n').length - 1;
    expect(await readSavedRun(text.slice(0, length))).toEqual(events.slice(0, whole));
  }
});

it('reads a file of version 1 that has only the first fields, and passes over a type that it does not know', async () => {
  const plain = readFileSync('test/core/run/version-1.jsonl', 'utf8');
  const read = await readSavedRun(plain.replace('\n', '\n{"type":"novelty"}\n'));
  expect(read).toMatchObject(
    plain
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
});

it.each([
  [text.replace('"formatVersion":1', '"formatVersion":2'), /version 2.*Update/],
  ['', /not a saved run/],
  ['Minimize\n', /not a saved run/],
  [text.replace('\n', '\n{oops\n'), /line 2 is not an event/],
  [text.replace('"rows":', '"rose":'), /line 2 .* field "rows"/],
  [text.replace('"columns":[0]', '"columns":[7]'), /do not fit/],
  [text + text, /second run/],
])('says what is wrong with a file (%#)', (faulty, message) =>
  expect(readSavedRun(faulty)).rejects.toThrow(message),
);

it('thins out the iterations of a very long run, and keeps their totals', () => {
  const first = events.find((event) => event.type === 'iteration') as IterationEvent;
  const batch = [0, 1, 2, 3].map((offset) => ({
    ...first,
    iteration: MOST_SINGLE_ITERATIONS + offset,
    optimalityCuts: 2,
    blockSeconds: 1,
    masterSeconds: 3,
  }));
  const totals = (some: RunEvent[]) => {
    const summary = new RunSummary();
    for (const event of some) summary.add(event);
    return { ...summary, bounds: null };
  };
  expect(thinOut(batch)).toHaveLength(2);
  expect(totals(thinOut(batch))).toEqual(totals(batch));
});
