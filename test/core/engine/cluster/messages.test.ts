import * as is from 'valibot';
import { describe, expect, it } from 'vitest';
import { extractBlocks } from '../../../../core/engine/blocks/block-data';
import { readAddress } from '../../../../core/engine/cluster/address';
import { HeldBlocks } from '../../../../core/engine/cluster/held-blocks';
import type { Job } from '../../../../core/engine/cluster/job';
import { JOB, readReply } from '../../../../core/engine/cluster/job-schemas';
import { ANY_FLOATS, decode, encode, INTS } from '../../../../core/engine/cluster/wire';
import { highs, lp, planModel } from '../../../support/solve-here';

const { model, decomposition } = planModel(
  lp('min / y + x + 4 s / st / cap: x - 8 y <= 0 / dem: x + s >= 5 / general / y'),
);
const blocks = extractBlocks(model, decomposition.master.columns, decomposition.blocks);
const job: Job = {
  run: 'run-0123456789abcdef',
  set: 1,
  openSets: Int32Array.of(1),
  share: Int32Array.of(0),
  round: 1,
  withholdsSolutions: false,
  blocks: [{ block: 0, data: blocks[0] }],
  masterSize: 1,
  columns: Int32Array.of(0),
  request: { point: Float64Array.of(0.25), isDirection: false, wantsSolution: true },
};
const reply = new HeldBlocks(highs).solve(job);

/** As it arrives, with one field changed. */
function sent(message: unknown, path = '', value?: unknown) {
  const data = JSON.parse(JSON.stringify(encode(message)));
  const keys = path.split('.');
  if (path) keys.slice(0, -1).reduce((own, key) => own[key], data)[keys.at(-1)!] = encode(value);
  return data;
}

describe('a long array', () => {
  const length = 5000;

  it('arrives to the bit, in less room', () => {
    const integers = Int32Array.from({ length }, (_, at) => [2 ** 31 - 1, -(2 ** 31), at][at % 3]);
    const floats = Float64Array.from({ length }, (_, at) => [-0, 0.1, NaN, -Infinity][at % 4]);
    expect(decode(INTS, encode(integers))).toEqual(integers);
    expect(decode(ANY_FLOATS, encode(floats))).toEqual(floats);
    expect(String(encode(floats)).length).toBeLessThan(length);
  });

  it('is refused if it is damaged, or the message unpacks to more than its limit', () => {
    const text = String(encode(new Float64Array(2 ** 20)));
    expect(() => decode(ANY_FLOATS, text.slice(0, 99))).toThrow();
    expect(decode(is.array(ANY_FLOATS), Array(2).fill(text))).toHaveLength(2);
    expect(() => decode(is.array(ANY_FLOATS), Array(33).fill(text))).toThrow(/"32".*too large/);
  });
});

describe('a job', () => {
  it('arrives as it was sent', () => {
    expect(decode(JOB, sent(job))).toEqual(job);
  });

  it.each<[string, unknown]>([
    ['run', 'other:queue'],
    ['script', 'process.exit()'],
    ['masterSize', 1e12],
    ['columns', Int32Array.of(1)],
    ['request.point', Float64Array.of(NaN)],
    ['request.point', Float64Array.of(1, 2)],
    ['request.point', new Uint8Array(7)],
    ['blocks.0.block', 1e7],
    ['blocks.0.data.linked', Int32Array.of(5)],
    ['blocks.0.data.program.matrix.starts', Int32Array.of(0, 2 ** 30)],
    ['blocks.0.data.program.matrix.indices', Int32Array.of(0, 2)],
    ['blocks.0.data.program.cost', Float64Array.of(1, Infinity)],
  ])('is refused with a wrong %s', (path, value) => {
    expect(() => decode(JOB, sent(job, path, value))).toThrow(/missing or wrong|do not fit/);
  });

  it('makes its thread let go of the blocks and sets that it no longer names', () => {
    const later = { ...job, blocks: [{ block: 0 }] };
    for (const change of [{ share: new Int32Array(0) }, { set: 2, openSets: Int32Array.of(2) }]) {
      const held = new HeldBlocks(highs);
      held.solve(job);
      expect(held.solve(later).kind).toBe('solved');
      held.solve({ ...job, blocks: [], ...change });
      expect(held.solve(later).kind).toBe('forgotten');
    }
  });
});

describe('a reply', () => {
  it('may withhold the solution, until it is asked for in the same round', () => {
    const held = new HeldBlocks(highs);
    const solutionOf = (change: Partial<Job>, y: number) => {
      const own = held.solve({
        ...job,
        ...change,
        request: { ...job.request, point: Float64Array.of(y) },
      });
      return own.kind === 'solved' && own.blocks[0].answer.solution?.join();
    };
    expect(solutionOf({ withholdsSolutions: true }, 0.25)).toBeUndefined();
    expect(solutionOf({}, 0.25)).toBe('2,3');
    expect(solutionOf({ round: 2 }, 0.5)).toBe('4,1');
  });

  it('has the cost and the cut', () => {
    // x = 8 y = 2 and s = 3, and the cost is 20 - 24 y.
    const cut = { constant: 20, slope: { values: Float64Array.of(-24) } };
    expect(readReply(sent(reply), job, blocks)).toMatchObject({
      blocks: [{ answer: { value: 14, cuts: [cut] } }],
    });
  });

  it.each<[string, unknown]>([
    ['blocks', []],
    ['blocks.0.answer.value', NaN],
    ['blocks.0.answer.bound', Infinity],
    ['blocks.0.answer.cuts', []],
    ['blocks.0.answer.solution', Float64Array.of(1)],
    ['blocks.0.answer.cuts.0.block', 1],
    ['blocks.0.answer.cuts.0.uncertainty', -1],
    ['blocks.0.answer.cuts.0.slope.indices', Int32Array.of(1)],
    ['blocks.0.answer.cuts.0.slope.values', Float64Array.of(Infinity)],
  ])('is refused with a wrong %s', (path, value) => {
    expect(readReply(sent(reply, path, value), job, blocks).kind).toBe('failed');
  });
});

describe("a cluster's address", () => {
  it('may have a user, a database and TLS', () => {
    expect(readAddress('rediss://planner@[::1]/3')).toEqual({
      host: '::1',
      port: 6379,
      database: 3,
      hasTls: true,
      username: 'planner',
    });
  });

  it.each([
    'redis://:secret@127.0.0.1',
    'redis://127.0.0.1?password=secret',
    'redis://:secret#@127.0.0.1',
    'http://secret',
    'secret:6379',
  ])('is refused as %s, and not repeated', (text) => {
    expect(() => readAddress(text)).toThrow(/^must (?!.*secret)/);
  });
});
