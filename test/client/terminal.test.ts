import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { generate } from '../support/families';
import { times } from '../support/random';

const CLI = resolve('dist/cli.js');
const folder = mkdtempSync(join(tmpdir(), 'benders-terminal-'));
afterAll(() => rmSync(folder, { recursive: true }));
const write = (name: string, content: string | Buffer) =>
  writeFileSync(join(folder, name), content);
const benders = (words: string, flags: string[] = []) =>
  spawnSync(process.execPath, [...flags, CLI, ...words.split(' ')], {
    cwd: folder,
    // A result that cannot be written goes there.
    env: { ...process.env, TMPDIR: folder },
    encoding: 'utf8',
    timeout: 60_000,
  });
const onPosix = it.skipIf(process.platform === 'win32');

const SMALL = 'min\n x + y\nst\n c: x + y >= 1\nbinary\n y\nend\n';
write('small.lp', SMALL);
write('hard.lp', generate('dense 88 649 628 97008 1').toLp());

/** Starts a solve that will not end by itself, and waits until its log shows a gap. */
async function startLongSolve(logStream: 'stdout' | 'stderr', ...flags: string[]) {
  const child = spawn(process.execPath, [CLI, 'solve', 'hard.lp', ...flags], { cwd: folder });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].on('data', (chunk) => (output[name] += chunk));
  while (!output[logStream].includes('%')) await once(child[logStream], 'data');
  return { child, output };
}

onPosix('Ctrl-C prints the result so far', async () => {
  const { child, output } = await startLongSolve('stderr', '--json');
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(JSON.parse(output.stdout)).toMatchObject({
    status: 'cancelled',
    objective: expect.any(Number),
    solution: expect.any(Object),
  });
});

it('a closed pipe ends it quietly', async () => {
  const { child, output } = await startLongSolve('stdout');
  child.stdout.destroy();
  expect([await once(child, 'close'), output.stderr]).toEqual([[0, null], '']);
});

it('a closed pipe does not cost a solution file that was asked for', async () => {
  const { child } = await startLongSolve(
    'stdout',
    '--solution',
    'piped.sol',
    '--iteration-limit',
    '60',
  );
  child.stdout.destroy();
  await once(child, 'close');
  expect(readFileSync(join(folder, 'piped.sol'), 'utf8')).toMatch(/^# Objective/);
});

it('control characters in a name do not reach the terminal', () => {
  write('escape.mps', 'ROWS\n N o\n G r\nCOLUMNS\n a\u001B[2Jb o 1 r 1\nRHS\n B r 1\nENDATA\n');
  const { stdout, stderr } = benders('solve escape.mps');
  expect(stdout + stderr).toContain('a\uFFFD[2Jb');
});

describe('an export', () => {
  it.each([
    '--solution nowhere/a.sol',
    '--events small.lp/a',
    '--solution .',
    '--solution hard.lp',
    '--events ./hard.lp',
    '--events a --solution a',
  ])('to "%s" is refused before the solve', (flags) =>
    expect(benders(`solve hard.lp ${flags}`)).toMatchObject({ status: 2, stdout: '' }),
  );

  onPosix('does not overwrite the model through a link', () => {
    symlinkSync('small.lp', join(folder, 'link.sol'));
    expect([
      benders('solve small.lp --solution link.sol').status,
      readFileSync(join(folder, 'small.lp'), 'utf8'),
    ]).toEqual([2, SMALL]);
  });

  onPosix('that fails halfway leaves the earlier file, and no draft', () => {
    write('kept.lp', 'earlier');
    const { status, stderr } = spawnSync(
      'sh',
      [
        '-c',
        'trap "" XFSZ; ulimit -f 8; exec "$@"',
        'sh',
        process.execPath,
        CLI,
        'convert',
        'hard.lp',
        'kept.lp',
      ],
      { cwd: folder, encoding: 'utf8' },
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining('Cannot write kept.lp')]);
    expect([
      readFileSync(join(folder, 'kept.lp'), 'utf8'),
      readdirSync(folder).filter((name) => name.endsWith('.part')),
    ]).toEqual(['earlier', []]);
  });

  it.skipIf(!existsSync('/dev/full'))('of events to a full disk does not cost the result', () => {
    expect(benders('solve small.lp --events /dev/full')).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('Optimal'),
      stderr: expect.stringContaining('the disk is full'),
    });
  });
});

describe('past a limit, with a heap of 200 MB, the refusal names it and the memory stays small', () => {
  const columns = times(60, (index) => `y${index}`);
  const cases: [string, () => void, RegExp, number?][] = [
    [
      'large.lp',
      () => (write('large.lp', ''), truncateSync(join(folder, 'large.lp'), 600 * 2 ** 20)),
      /500 MiB of text, which is the limit/,
    ],
    // Many gzip members in a row, so that the last four bytes do not give the size away.
    [
      'bomb.lp.gz',
      () =>
        write('bomb.lp.gz', Buffer.concat(Array(500).fill(gzipSync(Buffer.alloc(2 ** 24, ' '))))),
      /500 MiB of text, which is the limit/,
      750,
    ],
    [
      'name.lp',
      () => write('name.lp', `min\n ${'x'.repeat(5e6)}\nend\n`),
      /10000 characters, which is the limit/,
    ],
    [
      'deep.lp',
      () => (write('deep.lp', SMALL), write('deep.ann', '<a>'.repeat(1e6))),
      /32 deep, which is the limit/,
    ],
    [
      'entity.lp',
      () => (
        write('entity.lp', SMALL),
        write('entity.ann', '<!DOCTYPE a [<!ENTITY e SYSTEM "small.lp">]><a b="&e;"/>')
      ),
      /Entities are not resolved/,
    ],
    [
      'stars.lp',
      () =>
        write(
          'stars.lp',
          `\\ @master *${'a'.repeat(9000)}b\nmin\n ${times(20, (index) => 'a'.repeat(9000 + index)).join(' + ')}\nend\n`,
        ),
      /steps, which is the limit/,
    ],
    [
      'many.cor',
      () => {
        write(
          'many.cor',
          `ROWS\n N o\n G r\nCOLUMNS\n x o 1\n${columns.map((name) => ` ${name} r 1\n`).join('')}ENDATA\n`,
        );
        write('many.tim', 'TIME\nPERIODS\n x o a\n y0 r b\nENDATA\n');
        write(
          'many.sto',
          `STOCH\nINDEP DISCRETE\n${columns.map((name) => ` ${name} o 1 0.5\n ${name} o 2 0.5\n`).join('')}ENDATA\n`,
        );
      },
      /1.2e18 scenarios, and the limit is 10,000,000[^]*--sample/,
    ],
  ];

  it.each(cases)('%s', (name, make, message, megabytes = 300) => {
    make();
    write(
      'peak.cjs',
      "process.on('exit', () => require('node:worker_threads').isMainThread && console.error('peak', process.resourceUsage().maxRSS));",
    );
    const { status, stderr } = benders(`solve ${name}`, [
      '--max-old-space-size=200',
      '--require',
      './peak.cjs',
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(Number(/peak (\d+)/.exec(stderr)![1]) / 1024).toBeLessThan(megabytes);
  });
});
