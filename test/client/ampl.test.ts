import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readAmplOptions } from '../../client/cli/ampl-options';
import { readSource } from '../../core/formats/read-model';
import { dot, lineTimes } from '../../core/model/sparse-matrix';
import manifest from '../../package.json';
import { useCli } from '../support/cli';
import { describeNeeding } from '../support/needs';
import { randomNl, SMALL_NL, smallNlWith, writeNl } from '../support/nl-files';
import { times } from '../support/random';

const HEADERS = '/usr/include/ampl-netlib-solvers';
const { folder, benders, written } = useCli({ 'm.nl': SMALL_NL, 'm.col': 'a\nb\ncap\n' });

describe('the convention of AMPL solvers', () => {
  it('gives the version, and lists the options', () => {
    expect(benders('-v').stdout).toBe(`Benders Studio ${manifest.version}\n`);
    expect(benders('-=').stdout).toMatch(/^timelimit +Stop/m);
  });

  it('takes options in their usual spellings, those of the command last', () => {
    expect(
      readAmplOptions('mipgap 0.5 time_limit = 7 master="a b" duals=0', [
        'GAP=25%',
        'partition=a b.dec',
      ]),
    ).toEqual({
      ...{ gap: 0.25, timeLimit: 7, master: 'a b', duals: false, partition: 'a b.dec' },
    });
    expect(benders('m -AMPL colour=1')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"colour"'),
    });
    expect(benders('m -AMPL timelimit=soon').stderr).toMatch(/timelimit must be a number/);
  });

  it('reads the variable benders_options, and the stub with or without .nl', () => {
    const { stdout } = spawnSync(process.execPath, [resolve('dist/cli.js'), 'm.nl', '-AMPL'], {
      cwd: folder,
      env: { ...process.env, benders_options: 'master=cap method=classic' },
      encoding: 'utf8',
    });
    expect(stdout).toMatch(/Blocks +2[^]*Method +classic/);
    expect(benders('m -AMPL outlev=0')).toMatchObject({ status: 0, stdout: '' });
    expect(written('m.sol')).toMatch(
      /^Benders Studio .*: optimal solution; objective 13;.*\n\nOptions\n/,
    );
    expect(benders('gone -AMPL')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Cannot read gone.nl'),
    });
  });
});

describeNeeding('libamplsolver-dev', existsSync(HEADERS), 'the AMPL solver library', () => {
  const program = join(folder, 'asl-referee');
  const ask = (...words: string[]) =>
    JSON.parse(execFileSync(program, words, { cwd: folder, encoding: 'utf8' }) || '{}');
  const put = (text: string) => writeFileSync(join(folder, 'r.nl'), text, 'latin1');
  beforeAll(() => {
    execFileSync('g++', [
      'test/support/asl-referee.cpp',
      '-I',
      HEADERS,
      '-o',
      program,
      '-lamplsolver',
    ]);
  });

  it('reads random files as we do, in text and both byte orders, and in the binary form that it writes', () => {
    for (let seed = 0; seed < 90; seed++) {
      put(writeNl(randomNl(seed), (['text', 'little', 'big'] as const)[seed % 3]));
      const { levels, bounds, sides, isMaximizing } = ask('model', 'r');
      ask('binary', 'r', 'again');
      const [first, again] = ['r.nl', 'again.nl'].map((name) =>
        readSource({ name, content: readFileSync(join(folder, name)) }),
      );
      expect(again.text[0]).toBe('b');
      expect([again.diagnostics, again.model, again.nl], `seed ${seed}`).toEqual([
        [],
        first.model,
        first.nl,
      ]);

      const { model } = first;
      const [columns, rows] = [model.cost.length, model.rowLower.length];
      // We move a row's constant to its sides.
      const ours = times(columns + 1, (unit) => {
        const point = Float64Array.from(model.cost, (_, column) => Number(column === unit - 1));
        const own = times(rows, (row) => levels[row] + lineTimes(model.matrix, row, point));
        return [...own, model.objectiveConstant + dot(model.cost, point)];
      });
      const pairs = (lower: Float64Array, upper: Float64Array, shifts: number[] = []) =>
        [...lower].flatMap((side, at) => [side, upper[at]].map((own) => own + (shifts[at] ?? 0)));
      const plain = (numbers: number[]) => numbers.map((number) => number + 0);
      expect(
        [
          plain(ours.flat()),
          pairs(model.columnLower, model.columnUpper),
          pairs(model.rowLower, model.rowUpper, levels),
        ],
        `seed ${seed}`,
      ).toEqual([levels, bounds, sides].map(plain));
      expect(model.sense).toBe(isMaximizing ? 'maximize' : 'minimize');
    }
  });

  const near = (numbers: number[]) => numbers.map((number) => expect.closeTo(number, 6));
  const best = { code: 0, values: near([0, 3, 2]), duals: near([1, 2]) };
  const maximizing = smallNlWith(['O0 0', 'O0 1'], ['G0 3/0 2/1 2/2 3', 'G0 3/0 -2/1 -2/2 -3']);
  it.each([
    ['an optimum', SMALL_NL, '', best],
    ['blocks', smallNlWith(['C0', 'S0 2 benders/0 1/1 2/C0']), ' gap=0', best],
    ['a maximum', maximizing, '', { ...best, duals: near([-1, -2]) }],
    ['a bound tolerance', smallNlWith(['g3 1 1 0', 'g3 1 3 0 1e-7']), '', best],
    ['no duals', SMALL_NL, ' duals=0', { ...best, duals: [] }],
  ])('reads our answer to %s', (_, text, options, expected) => {
    put(text);
    expect(benders(`r -AMPL${options}`).status).toBe(0);
    expect(ask('solution', 'r')).toEqual(expected);
  });

  // Its reader skips the code of a file with no values, so here its writer is the referee.
  it.each([
    [200, smallNlWith(['b/2 0/2 0/2 0', 'b/4 0/2 0/4 0']), ''],
    [300, smallNlWith(['O0 0', 'O0 1']), ''],
    [470, SMALL_NL, ' timelimit=0'],
    [510, smallNlWith(['O0 0/n1', 'O0 0/o44/n1']), ''],
  ])('writes the ending %d as we do', (code, text, options) => {
    const afterMessage = () => written('r.sol').split('\n\n')[1];
    put(text);
    ask('ending', 'r', String(code));
    const theirs = afterMessage();
    rmSync(join(folder, 'r.sol'));
    expect(benders(`r -AMPL${options}`).status).toBe(Number(code === 510));
    expect(afterMessage()).toBe(theirs);
  });

  it('reads our answer to its binary form', () => {
    ask('binary', 'm', 'packed');
    benders('packed -AMPL');
    expect(ask('solution', 'packed')).toEqual(best);
  });
});
