import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';

it.each(['lp', 'mps'])('the %s grammar gives the scopes that its sample marks', (language) => {
  const tool = createRequire(import.meta.url).resolve('vscode-tmgrammar-test/dist/unit.js');
  const { status, stdout } = spawnSync(
    process.execPath,
    [tool, `test/syntaxes/scopes.${language}`],
    { encoding: 'utf8' },
  );
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: expect.stringContaining('run successfuly'),
  });
});
