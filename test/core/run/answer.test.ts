import { describe, expect, it } from 'vitest';
import { answerOf, describeShare, findMoves, withRestSummed } from '../../../core/run/answer';
import { describeAnswer } from '../../../core/run/answer-lines';
import { listValues } from '../../../core/run/answer-lines';
import type { FinishedEvent } from '../../../core/run/events';
import { readStart } from '../../../core/run/read-start';
import { tidyCsv } from '../../../core/run/tidy-csv';
import { times } from '../../support/random';

const OUTLINE = {
  names: 'gas_0_1\ngas_0_2\ngas_1_1\nsize\n=x(a,-1)\n=x(b,2)',
  cost: Float64Array.of(1, 1, 2, 10, 0, 0),
  objectiveConstant: 5,
  master: Int32Array.of(3),
  decisions: Int32Array.of(3),
  parts: undefined,
  hasLaterStages: false,
};
const VALUES = Float64Array.of(3, 4, 4, 8, 1, 0);
const result = { ...answerOf(OUTLINE, VALUES, 100), prices: null, sample: null } as FinishedEvent;

describe('an answer', () => {
  it('has the decisions first, and then the objective by family', () =>
    expect(describeAnswer(result, false).slice(1, 9)).toEqual([
      'Decisions (1 of 1 master variable not 0)',
      '  size  8',
      '',
      'Objective by family',
      '  size        80   80.0%',
      '  gas_*_*     15   15.0%',
      '  (constant)  5     5.0%',
      '',
    ]));

  it('gives what is left of the objective to the later stages', () =>
    expect(answerOf({ ...OUTLINE, hasLaterStages: true }, VALUES, 130).costs!.at(-1)).toEqual({
      family: '(later stages, expected)',
      value: 30,
    }));

  it('keeps the sum when it has too many families to list', () => {
    const shares = [
      ...times(20, (at) => ({ family: `f${at}`, value: 1 })),
      { family: '(constant)', value: 7 },
    ];
    expect(withRestSummed(shares, 3).map(({ value }) => value)).toEqual([1, 19, 7]);
  });

  it('gives no shares where costs and earnings cancel', () =>
    expect(
      describeShare(5, [
        { family: 'a', value: 5 },
        { family: 'b', value: -4 },
      ]),
    ).toBe(''));

  it('is tidy CSV, in which no name is a formula', () => {
    expect(tidyCsv(result, 'variables')!.split('\r\n')).toEqual([
      'family,index1,index2,variable,value',
      'gas_*_*,0,1,gas_0_1,3',
      'gas_*_*,0,2,gas_0_2,4',
      'gas_*_*,1,1,gas_1_1,4',
      'size,,,size,8',
      `"'=x(*,*)",a,-1,"'=x(a,-1)",1`,
      `"'=x(*,*)",b,2,"'=x(b,2)",0`,
      '',
    ]);
    expect(tidyCsv(result, 'variables', 'size')).toBe('family,variable,value\r\nsize,size,8\r\n');
    expect(tidyCsv(result, 'rows')).toBeUndefined();
  });
});

it('finds the decisions that moved, the furthest first', () =>
  expect(
    findMoves([
      { names: ['a', 'b', 'c', 'gone'], values: [100, 1000, 5, 1] },
      { names: ['a', 'b', 'c'], values: [101, 1000.0000001, 0] },
    ]),
  ).toEqual([
    { name: 'c', values: [5, 0] },
    { name: 'a', values: [100, 101] },
    { name: 'gone', values: [1, null] },
  ]));

describe('a start', () => {
  const read = async (text: string) => {
    const { names, values } = await readStart('s', text);
    return [names, ...values];
  };
  const STARTED = '{"type":"started","formatVersion":1,"file":"m.lp","options":{}}\n';
  const checkpoint = (value: number) =>
    `{"type":"checkpoint","seconds":2,"names":["x"],"values":[${value}]}\n`;

  it.each([
    '# Objective value = 3\nx 1\nmy y -2.5e1\n',
    'solution status: optimal\r\nobjective value: 3\r\nx    1 \t(obj:4)\r\nmy y\t-25 (obj:0)',
    '=obj= 3\n\n  x +1.\nmy y -25.0\n',
  ])('is read from the .sol file %j', async (text) =>
    expect(await read(text)).toEqual(['x\nmy y', 1, -25]),
  );

  it('is the latest checkpoint of a run that was cut short', async () =>
    expect(await read(`${STARTED}${checkpoint(1)}${checkpoint(2)}{"type":"iter`)).toEqual([
      'x',
      2,
    ]));

  it.each([
    ['x 1\ny one\n', 'line 2 is "y one"'],
    ['x 1,5\n', 'line 1'],
    ['x 1e999\n', 'line 1'],
    ['# nothing\n', 'no values'],
    [STARTED, 'no values'],
    ['{"type":"bounds"}\n', 'not a saved run'],
  ])('is refused with the cause: %j', (text, cause) => expect(read(text)).rejects.toThrow(cause));
});

it('lists no rounding error as a decision, but a small value among small ones', () => {
  const listed = (values: number[]) =>
    listValues('Built', { names: ['a', 'b'], values }).length - 1;
  expect(
    [
      [9000, 6e-9],
      [1e9, 1e-6],
      [0.5, 6e-9],
    ].map(listed),
  ).toEqual([1, 2, 2]);
});

describe('a value that is next to nothing', () => {
  const names = ['gas', 'wind', 'open'];

  it('is named apart from what is built', () =>
    expect(listValues('Built', { names, values: [2e7, 1.55e-5, 1] })).toEqual([
      'Built (2 of 3 variables not 0)',
      '  gas   20000000',
      '  open  1',
      '  1 more is nearly 0: wind 1.55e-5',
    ]));

  it('has not moved from 0', () =>
    expect(
      findMoves([
        { names, values: [9000, 1.55e-5, 1.55e-5] },
        { names, values: [9000, 0, 1] },
      ]).map(({ name }) => name),
    ).toEqual(['open']));
});
