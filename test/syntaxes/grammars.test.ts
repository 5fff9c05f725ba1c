import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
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

// In Oniguruma, x{1,9}+ is not possessive but (x{1,9})+, which takes exponential time in a name's length.
it.each(readdirSync('syntaxes').filter((name) => name.includes('tmLanguage')))(
  '%s repeats no counted repeat',
  (name) => {
    expect(readFileSync(`syntaxes/${name}`, 'utf8').match(/.{0,20}\{\d*,\d*\}\+/g)).toBeNull();
  },
);
