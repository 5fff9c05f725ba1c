import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readSavedRun } from '../../core/run/saved-run';
import { findProgram } from '../../scripts/find-program';
import { useCli } from '../support/cli';
import { until } from '../support/cluster';
import { generate } from '../support/families';
import { describeNeeding } from '../support/needs';
import { times } from '../support/random';

const CLI = resolve('dist/cli.js');
const SMALL = 'min\n x + 2 y\nst\n c: x + y >= 7\nend\n';
const { folder, benders, written } = useCli({
  'small.lp': SMALL,
  'typo.lp': SMALL.replace('x + y', 'x y'),
  'infeasible.lp': SMALL.replace('end', ' d: x + y <= 1\nend'),
  'wide.lp': `min\n ${times(2000, (index) => `x${index}`).join(' + ')}\nst\n x0 >= 7\nend\n`,
  // It does not end by itself.
  'hard.lp': generate('dense 88 649 628 97008 1').toLp(),
});
mkdirSync(join(folder, 'spare'));
benders('solve small.lp --events saved.jsonl');
const SAVED = written('saved.jsonl');

const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
const filesLike = (stem: string) => readdirSync(folder).filter((name) => name.startsWith(stem));
const lastEvent = async (name: string) => (await readSavedRun(written(name))).at(-1);

/** A line of the shell, in which `benders` is the command. Temporary files go to the folder `spare`. */
function shell(line: string) {
  const script = `benders() { "$NODE" "$CLI" "$@"; }; ${line}`;
  const env = { ...process.env, NODE: process.execPath, CLI, TMPDIR: 'spare' };
  return spawnSync('sh', ['-c', script], { cwd: folder, env, encoding: 'utf8' });
}

function start(words: string) {
  const child = spawn(process.execPath, [CLI, ...words.split(' ')], { cwd: folder });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].on('data', (chunk) => (output[name] += chunk));
  return { child, output, closed: once(child, 'close') };
}

describe('the file that a run starts from', () => {
  it.each([
    ['typo.lp', 1],
    ['absent.lp', 1],
    ['infeasible.lp', 0],
  ])('is left as it was by %s', (model, status) => {
    write('plan.jsonl', SAVED);
    expect(benders(`solve ${model} --start plan.jsonl --events ./plan.jsonl`)).toMatchObject({
      status,
      stderr: expect.stringContaining('plan.jsonl was left as it was'),
    });
    expect([written('plan.jsonl'), filesLike('plan.')]).toEqual([SAVED, ['plan.jsonl']]);
  });

  it('is replaced by a run with a solution', async () => {
    write('next.jsonl', SAVED);
    write('edited.lp', SMALL.replace('7', '9'));
    expect(benders('solve edited.lp --start next.jsonl --events next.jsonl').stderr).toBe('');
    expect(await lastEvent('next.jsonl')).toMatchObject({ objective: 9 });
    expect(filesLike('next.')).toEqual(['next.jsonl']);
  });

  it.skipIf(process.platform === 'win32')('is left as it was when the disk fills up', () => {
    write('tight.jsonl', SAVED);
    const { status } = shell(
      'ulimit -f 8; benders solve wide.lp --start tight.jsonl --events tight.jsonl',
    );
    expect([status, written('tight.jsonl'), filesLike('tight.')]).toEqual([
      2,
      SAVED,
      ['tight.jsonl'],
    ]);
  });

  it('holds a plan whenever the run is killed', async () => {
    write('killed.jsonl', SAVED);
    const { child, closed } = start('solve hard.lp --start killed.jsonl --events killed.jsonl');
    await until(() => written('killed.jsonl') !== SAVED);
    child.kill('SIGKILL');
    await closed;
    expect(written('killed.jsonl')).toContain('"type":"checkpoint"');
  });

  it.each(['--variables', '--rows'])('is not overwritten by the table of %s', (flag) => {
    expect(benders(`solve small.lp --start saved.jsonl ${flag} saved.jsonl`).status).toBe(2);
    expect(written('saved.jsonl')).toBe(SAVED);
  });
});

describe('an earlier result in the file of --events', () => {
  it('is set aside for a run that finds less, whose own events the file then holds', async () => {
    write('old.jsonl', SAVED);
    expect(benders('solve infeasible.lp --events old.jsonl').stderr).toContain('old.earlier.jsonl');
    const verdict = written('old.jsonl');
    expect(await lastEvent('old.jsonl')).toMatchObject({ status: 'infeasible' });
    for (let run = 0; run < 2; run++) benders('solve typo.lp --events old.jsonl');
    expect(await lastEvent('old.jsonl')).toMatchObject({ type: 'refused' });
    expect(filesLike('old.earlier').map(written)).toEqual([verdict, SAVED]);
  });

  it('gives way to a solution', () => {
    write('again.jsonl', SAVED);
    expect(benders('solve small.lp --events again.jsonl').stderr).toBe('');
    expect(filesLike('again.')).toEqual(['again.jsonl']);
  });
});

describe.skipIf(process.platform === 'win32')('under a shell', () => {
  it('two targets are told to be one through a link', () => {
    symlinkSync('.', join(folder, 'here'));
    expect(benders('solve small.lp --events both --solution here/both')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('two different files'),
    });
  });

  it('a target that standard output is added to keeps what it has', () => {
    write('all.txt', 'earlier\n');
    shell('benders solve small.lp --events /dev/stdout >> all.txt');
    shell('benders solve small.lp --solution all.txt >> all.txt');
    expect(written('all.txt')).toMatch(/^earlier\n[^]*"finished"[^]*Optimal[^]*\nx 7\n/);
  });

  it('a result that is cut short on its way to a file is a fault, and is given whole', () => {
    const { status, stderr } = shell('ulimit -f 8; benders solve wide.lp --json > cut.json');
    expect([status, stderr]).toEqual([2, expect.stringContaining('Cannot write standard output')]);
    expect(JSON.parse(/^\{.*/m.exec(stderr)![0]).objective).toBe(7);
  });

  it('SIGHUP stops a solve, which writes its files', async () => {
    const { child, output, closed } = start('solve hard.lp --solution hup.sol --events hup.jsonl');
    await until(() => output.stdout.includes('%'));
    child.kill('SIGHUP');
    expect(await closed).toEqual([0, null]);
    expect(await lastEvent('hup.jsonl')).toMatchObject({ status: 'cancelled' });
    expect(written('hup.sol')).toMatch(/^# Objective/);
  });
});

it('a log that nobody reads does not cost the JSON', async () => {
  const { child, output, closed } = start('solve small.lp --json');
  child.stderr.destroy();
  expect([await closed, JSON.parse(output.stdout).objective]).toEqual([[0, null], 7]);
});

it('a closed pipe does not change what check has found', async () => {
  const { child, output, closed } = start('check typo.lp');
  child.stdout.destroy();
  expect([await closed, output.stderr]).toEqual([[1, null], '']);
});

describe.skipIf(!existsSync('/dev/full'))('a full disk', () => {
  const FULL =
    'error: Cannot write standard output: the disk is full. The rest goes to standard error.\n';

  it.each([
    ['solve small.lp', /Objective +7/],
    ['check small.lp', /0 errors/],
    ['decompose small.lp --json', /"isSplit"/],
    ['convert small.lp small.mps', /Wrote small\.mps/],
    ['solve --help', /Usage/],
    ['-v', /Benders Studio/],
  ])('under "%s" is named, and the output is still given', (words, result) => {
    const { status, stderr } = shell(`benders ${words} > /dev/full`);
    expect([status, stderr.slice(0, FULL.length)]).toEqual([2, FULL]);
    expect(stderr).toMatch(result);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('under the language server ends it', () => {
    const request = '{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}';
    write('request', `Content-Length: ${request.length}\r\n\r\n${request}`);
    // Its input stays open until it has ended.
    const line = 'mkfifo in; exec 3<>in; cat request >&3; benders lsp <in > /dev/full';
    expect(shell(line)).toMatchObject({ status: 2, stderr: FULL });
  });

  it('under both outputs does not cost the files', () => {
    expect(shell('benders solve small.lp --solution quiet.sol > /dev/full 2>&1').status).toBe(2);
    expect(written('quiet.sol')).toContain('x 7');
  });

  it('under both outputs ends a solve that has no file to write', () => {
    expect(shell('benders solve hard.lp > /dev/full 2>&1').status).toBe(2);
  });

  it.each(['--solution', '--events'])('under %s costs neither it nor the other files', (flag) => {
    const table = `${flag.slice(2)}.csv`;
    const { status, stderr } = shell(
      `benders solve small.lp ${flag} /dev/full --variables ${table}`,
    );
    expect([status, written(table)]).toEqual([2, expect.stringContaining('x,7')]);
    const spare = /the disk is full\. The result is in (\S+) instead/.exec(stderr)![1];
    expect(written(spare)).toMatch(/^x 7$|"finished".*"objective":7/m);
    expect(benders(`solve small.lp --start ${spare}`).status).toBe(0);
  });
});

// Node cannot make a terminal, so Python does, and gives the exit code.
const CLOSE_TERMINAL = `
import os, pty, sys
child, terminal = pty.fork()
if child == 0: os.execv(sys.argv[1], sys.argv[1:])
log = b''
while b'%' not in log: log += os.read(terminal, 9999)
os.close(terminal)
print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))`;

describeNeeding(
  'python3',
  process.platform !== 'win32' && findProgram('python3') !== undefined,
  'a terminal that is closed',
  () => {
    it('stops the solve, which writes its solution and ends in order', () => {
      const words = [process.execPath, CLI, 'solve', 'hard.lp', '--solution', 'closed.sol'];
      const options = { cwd: folder, encoding: 'utf8' } as const;
      expect(spawnSync('python3', ['-c', CLOSE_TERMINAL, ...words], options).stdout).toBe('0\n');
      expect(written('closed.sol')).toMatch(/^# Objective/);
    });
  },
);
