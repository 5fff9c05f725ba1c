import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { findViolation } from '../../../core/model/check-solution';
import type { RunEvent } from '../../../core/run/events';
import { generate } from '../../support/families';
import { modelOf } from '../../support/solve-here';
import { solveOnThreads } from '../../support/solve-on-threads';

const folder = mkdtempSync(join(tmpdir(), 'benders-faults-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Large enough for helper threads. */
const TEXT = generate('facility 25 50 100 2').toLp();

/**
 * The built solver, with a fault that strikes a thread of one role at its first simplex step after the
 * run has sent a message of some kind, at first a solution. Those steps count leading zeros.
 */
function runtimeWith(role: 'coordinator' | 'helper', fault: string, kind = 'solution') {
  const runtime = mkdtempSync(join(folder, 'runtime-'));
  copyFileSync('dist/highs.wasm', join(runtime, 'highs.wasm'));
  const script = `
    const threads = require('node:worker_threads');
    const flag = threads.getEnvironmentData('flag') ?? new Int32Array(new SharedArrayBuffer(4));
    threads.setEnvironmentData('flag', flag);
    const post = threads.parentPort.postMessage.bind(threads.parentPort);
    threads.parentPort.postMessage = (message) => (post(message), message.kind === '${kind}' && Atomics.store(flag, 0, 1));
    const { clz32 } = Math;
    if (threads.workerData.role === '${role}')
      Math.clz32 = (bits) => { if (Atomics.compareExchange(flag, 0, 1, 2) === 1) { ${fault} } return clz32(bits); };
    require(${JSON.stringify(resolve('dist/solver.js'))});`;
  writeFileSync(join(runtime, 'solver.js'), script);
  return runtime;
}

const ABORT = "throw new WebAssembly.RuntimeError('Aborted()');";

it.each([
  ['coordinator', 'process.exit(1);', /ended without a result/],
  ['helper', 'process.exit(1);', /thread that solves blocks ended/],
  ['coordinator', ABORT, /HiGHS aborted/],
  ['helper', ABORT, /HiGHS aborted/],
  ['coordinator', 'throw new RangeError("Array buffer allocation failed");', /out of memory/],
] as const)(
  'a %s that meets "%s" ends the run with its reason and its best solution',
  async (role, fault, reason) => {
    const result = await solveOnThreads(
      TEXT,
      { threads: 2, gap: 0, race: 'off' },
      undefined,
      runtimeWith(role, fault),
    );
    expect(result).toMatchObject({ status: 'failed', reason: expect.stringMatching(reason) });
    expect(
      findViolation(modelOf(TEXT), Float64Array.from(result.solution!.values)),
    ).toBeUndefined();
    expect(result.bound).toBeLessThanOrEqual(8298.4853);
  },
);

it('a solver that hangs is spoken for, and obeys Stop', async () => {
  const events: RunEvent[] = [];
  const result = await solveOnThreads(
    TEXT,
    { threads: 1, gap: 0 },
    (event) =>
      events.push(event) > 0 &&
      event.type === 'activity' &&
      events.some(({ type }) => type === 'bounds'),
    runtimeWith('coordinator', 'for (;;);'),
  );
  expect(result.status).toBe('cancelled');
  expect(result.solution).not.toBeNull();
  expect(events.findLast(({ type }) => type === 'activity')).toMatchObject({
    activity: expect.stringMatching(/^(master|blocks)$/),
  });
});

it.each([
  ['hangs', 'for (;;);', {}],
  ['crashes', 'process.exit(1);', { duals: true }],
])('an LP whose solver %s while it is finished stays optimal', async (_, fault, options) => {
  const result = await solveOnThreads(
    generate('year 1 6 1').toLp(),
    { ...options, threads: 1 },
    undefined,
    runtimeWith('coordinator', fault, 'reached'),
  );
  expect(result).toMatchObject({ status: 'optimal', approximate: true, prices: null });
  expect(result.gap).toBeLessThanOrEqual(1e-4);
  expect(result.solution).not.toBeNull();
});

it('a run that fills the memory outside its heap ends at the limit, with its best solution', async () => {
  const runtime = runtimeWith(
    'coordinator',
    'for (const kept = []; kept.length < 400; ) kept.push(new Uint8Array(2 ** 23).fill(1)); for (;;);',
  );
  const memoryLimit = process.memoryUsage.rss() / 2 ** 30 + 1;
  const result = await solveOnThreads(TEXT, { memoryLimit, race: 'off' }, undefined, runtime);
  expect(result).toMatchObject({
    status: 'failed',
    reason: expect.stringMatching(/^The memory limit of/),
  });
  expect(findViolation(modelOf(TEXT), Float64Array.from(result.solution!.values))).toBeUndefined();
});

it('a heap that really runs out is named, and the next solve works', async () => {
  const runtime = mkdtempSync(join(folder, 'runtime-'));
  copyFileSync('dist/highs.wasm', join(runtime, 'highs.wasm'));
  // A heap that cannot grow is to HiGHS what one at its limit is.
  const script = `WebAssembly.Memory.prototype.grow = () => { throw new RangeError(); }; require(${JSON.stringify(resolve('dist/solver.js'))});`;
  writeFileSync(join(runtime, 'solver.js'), script);
  // Split at its integers alone, it has one block, which is too large for our own simplex method.
  const text = generate('year 3 13 1 units').toLp();
  for (const method of ['tree', 'direct'] as const) {
    const result = await solveOnThreads(text, { method }, undefined, runtime);
    expect(result).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('heap of 2 GiB'),
    });
  }
  expect((await solveOnThreads(TEXT, {})).status).toBe('optimal');
});

// The limit is a promise about time, so this test has to look at the clock. It gets a second try on a busy machine.
it.each([
  ['reading', 'facility 25 50 100 2', 'auto', 0.05, 'started'],
  ['the root phase', 'facility 25 50 100 2', 'auto', 2, 'decomposition'],
  ['one long LP', 'facility 25 50 100 2', 'direct', 2, 'decomposition'],
  ['the tree', 'dense 16 649 144 12343 1', 'tree', 2, 'iteration'],
  ['the master', 'dense 88 649 628 97008 1', 'classic', 2, 'iteration'],
] as const)(
  'the time limit is kept to within a second in %s',
  { retry: 2 },
  async (_, family, method, timeLimit, reached) => {
    const events: RunEvent[] = [];
    const { status, seconds } = await solveOnThreads(
      generate(family).toLp(),
      { method, timeLimit, gap: 0 },
      (event) => events.push(event) < 0,
    );
    expect([status, events.some(({ type }) => type === reached)]).toEqual(['time-limit', true]);
    expect(seconds).toBeLessThan(timeLimit + 1);
  },
);
