import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { useCli } from '../support/cli';

const FILES = {
  // With y = 1, x = 8: 24 - 10 + 1.
  'site.lp': 'max\n 3 __proto__ - 10 y + 1\nst\n cap: __proto__ - 8 y <= 0\nbinary\n y\nend\n',
  'broken.lp': 'min\n x\nst\n c: x y >= 4\nend\n',
  'square.lp': 'min\n x\nst\n c: [ x ^ 2 ] <= 4\nend\n',
  'pure.lp': 'min\n 3 cap + a + b\nst\n ra: a + cap >= 2\n rb: b + cap >= 5\nend\n',
  'lone.dec': 'BLOCK 1\nr\n',
  'infeasible.lp': 'min\n x + y\nst\n x + y <= -1\nbinary\n y\nend\n',
};
const { folder, benders, written } = useCli(FILES);

describe('benders solve', () => {
  it('prints the table and the solution', () => {
    expect(benders('solve site.lp')).toEqual({
      status: 0,
      stderr: '',
      stdout: expect.stringMatching(/iter +phase[^]*y +1\n[^]*Objective +15\n/),
    });
  });

  it('prints one JSON object, and writes the solution and the events', () => {
    const { status, stdout, stderr } = benders(
      'solve site.lp --method classic --json --solution a.sol --events a.jsonl',
    );
    const result = JSON.parse(stdout);
    expect([status, stderr]).toEqual([0, expect.stringContaining('lower bound')]);
    expect(result).toMatchObject({
      status: 'optimal',
      objective: 15,
      bound: 15,
      gap: 0,
      method: 'classic',
      blocks: 1,
      feasibilityCuts: 0,
      seconds: expect.any(Number),
    });
    expect(Object.entries(result.solution)).toEqual([
      ['__proto__', 8],
      ['y', 1],
    ]);
    expect(written('a.sol')).toBe('# Objective value = 15\n__proto__ 8\ny 1\n');

    const events = written('a.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const iterations = events.filter(({ type }) => type === 'iteration');
    expect(events[0].formatVersion).toBe(1);
    expect(iterations).toHaveLength(result.iterations);
    // When maximising, the solution is the lower value. The first one leaves the site closed.
    expect(iterations[0]).toMatchObject({
      iteration: 1,
      lower: 1,
      upper: 25,
      gap: 24,
      optimalityCuts: 1,
    });
  });

  it('treats an infeasible model as a result', () => {
    const { status, stdout } = benders('solve infeasible.lp --json');
    expect([status, JSON.parse(stdout)]).toMatchObject([
      0,
      { status: 'infeasible', objective: null, gap: null, solution: null },
    ]);
  });

  it.each([
    ['solve broken.lp', 1, 'broken.lp:4:7: error missing-operator'],
    ['solve square.lp', 1, 'square.lp:4:5: information unsupported-quadratic: Quadratic terms'],
    ['solve absent.lp', 1, 'Cannot read absent.lp: there is no such file'],
    ['check absent.lp', 1, 'Cannot read absent.lp: there is no such file'],
    ['solve', 2, 'missing required argument'],
    ['solve site.lp --method best', 2, 'Allowed choices are auto'],
    ['solve site.lp --gap x', 2, '--gap must be a number, 0 or more'],
    ['solve site.lp --threads 0', 2, '--threads must be a whole number, 1 or more'],
    ['solve site.lp --solution no/a.sol', 2, 'Cannot write no/a.sol'],
    ['solve site.lp --events site.lp', 2, 'it is the model itself'],
  ])('"%s" exits with %d', (command, status, message) => {
    expect(benders(command)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });
});

describe('benders convert', () => {
  it('writes a file that solves to the same optimum, and says what it changed', () => {
    expect(benders('convert site.lp site.mps.gz')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Note: The objective's constant"),
    });
    expect(JSON.parse(benders('solve site.mps.gz --json').stdout).objective).toBe(15);
  });

  it.each([
    ['convert square.lp a.mps', 1, 'part of it would be lost'],
    ['convert site.lp a.txt', 2, 'must end in .lp or .mps'],
    ['convert site.lp site.lp', 2, 'it is the model itself'],
  ])('"%s" exits with %d', (command, status, message) => {
    expect(benders(command)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });
});

describe('benders check', () => {
  it('gives the size of a model with no error', () => {
    const { status, stdout } = benders('check site.lp --json');
    expect([status, JSON.parse(stdout)]).toEqual([
      0,
      {
        rows: 1,
        columns: 2,
        integers: 1,
        nonzeros: 2,
        diagnostics: [
          expect.objectContaining({ severity: 'information', code: 'objective-constant' }),
        ],
      },
    ]);
  });

  it('gives the place of an error', () => {
    const { status, stdout } = benders('check broken.lp --json');
    expect([status, JSON.parse(stdout).diagnostics]).toMatchObject([
      1,
      [{ severity: 'error', code: 'missing-operator', line: 4, column: 7 }],
    ]);
    expect(benders('check broken.lp').stdout).toMatch(
      /^broken\.lp:4:7: error missing-operator: Put/,
    );
  });
});

it('says why a model is infeasible, unless it is given no time for that', () => {
  const { stdout, stderr } = benders('solve infeasible.lp --json');
  expect(JSON.parse(stdout).conflict).toMatchObject({
    rows: [expect.any(String)],
    columns: ['x', 'y'],
    minimal: true,
  });
  expect(stderr).toMatch(/Conflict +1 row and 2 bounds[^]*x >= 0/);
  expect(JSON.parse(benders('solve infeasible.lp --json --conflict-time 0').stdout)).toMatchObject({
    status: 'infeasible',
    conflict: null,
  });
});

it('takes a gap as a percentage, and warns of one that was probably meant so', () => {
  expect(benders('solve site.lp --gap 5').stdout).toContain('A gap of 5 is 500%');
  expect(benders('solve site.lp --gap 5%')).toMatchObject({
    status: 0,
    stdout: expect.not.stringContaining('A gap of'),
  });
});

describe('partitions', () => {
  const json = (command: string) => JSON.parse(benders(`${command} --json`).stdout);

  it('solves a pure LP directly, points to a partition, and takes one from a flag', () => {
    expect(benders('solve pure.lp').stdout).toMatch(/nothing to split[^]*benders decompose/);
    expect(json('solve pure.lp --master c*')).toMatchObject({
      objective: 7,
      blocks: 2,
      method: 'auto',
      partition: 'flag',
    });
  });

  it.each(['dec', 'ann'])('exports a suggestion as .%s, and solves with it', (format) => {
    expect(json('decompose pure.lp')).toMatchObject({
      isSplit: false,
      suggestions: [{ patterns: ['cap'], blocks: 2 }],
    });
    expect(benders(`decompose pure.lp --suggestion 1 --export saved.${format}`).stdout).toContain(
      '1 master variable · 2 blocks',
    );
    expect(json(`solve pure.lp --partition saved.${format}`)).toMatchObject({
      objective: 7,
      blocks: 2,
      partition: format,
    });
  });

  it.each([
    ['solve pure.lp --master a --partition b.dec', 2],
    ['solve pure.lp --partition b.txt', 2],
    ['solve pure.lp --partition missing.dec', 1],
    ['decompose pure.lp --suggestion 9', 2],
    ['decompose pure.lp --export pure.lp', 2],
    ['decompose broken.lp', 1],
    ['solve lone.dec', 1],
    ['check lone.dec', 0],
  ])('%s ends with the code %d', (command, status) => expect(benders(command).status).toBe(status));

  it('labels the result of a sample everywhere', () => {
    const { stdout, stderr } = benders(
      'solve winter-gas.cor --sample 500 --seed 4 --json --solution s.sol',
    );
    expect(JSON.parse(stdout)).toMatchObject({ sample: { size: 500, seed: 4 }, blocks: 500 });
    expect(stderr).toContain('Optimal for a sample');
    expect(written('s.sol')).toContain(
      '# This is the result of a sample of 500 scenarios with seed 4',
    );
  });
});

it('refuses a model with more names than its heap holds, where the process would be aborted', () => {
  const terms = Array.from({ length: 2_000_000 }, (_, column) => `+ x${column}\n`);
  writeFileSync(join(folder, 'many.lp'), `min\n${terms.join('')}st\n x0 >= 1\nend\n`);
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--max-old-space-size=64', resolve('dist/cli.js'), 'solve', 'many.lp'],
    { cwd: folder, encoding: 'utf8' },
  );
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^Cannot read many.lp: it has at least .* variables/),
  ]);
});
