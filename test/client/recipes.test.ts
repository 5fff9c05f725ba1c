import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { useCli } from '../support/cli';
import { describeNeeding } from '../support/needs';

/** Debian's packages are only in Debian's own Python. */
const PYTHON = ['/usr/bin/python3', 'python3'].find(
  (python) => spawnSync(python, ['-c', 'import pulp']).status === 0,
);
const { folder } = useCli({});

function recipeUnder(heading: string) {
  const [, section] = readFileSync('docs/other-programs.md', 'utf8').split(`\n## ${heading}\n`);
  return /```\w+\n([^]*?)```/.exec(section)![1];
}

describeNeeding('python3-pulp', PYTHON !== undefined, "the manual's recipe for PuLP", () => {
  it('gives the capacity, the cost and the price', () => {
    const command = `#!/bin/sh\nexec "${process.execPath}" "${resolve('dist/cli.js')}" "$@"\n`;
    writeFileSync(join(folder, 'benders'), command, { mode: 0o755 });
    const printed = execFileSync(PYTHON!, ['-c', recipeUnder('PuLP')], {
      cwd: folder,
      env: { ...process.env, PATH: folder + delimiter + process.env.PATH },
      encoding: 'utf8',
      stdio: 'pipe',
    });
    expect(printed.split(' ').map(Number)).toEqual(
      [2, 12, 2].map((value) => expect.closeTo(value, 6)),
    );
  });
});

it("the manual's use of the library works", () => {
  const words = ['--input-type=module', '-e', recipeUnder('As a Node library')];
  expect(execFileSync(process.execPath, words, { encoding: 'utf8', stdio: 'pipe' })).toMatch(
    /^optimal \d[^]*size_/,
  );
});
