import { execSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import manifest from '../../package.json';
import { PACKED } from '../support/packed';

const folder = mkdtempSync(join(tmpdir(), 'benders-install-'));
afterAll(() => rmSync(folder, { recursive: true }));

// What npm tells the scripts that it runs must not reach the npm that is under test.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(?:registry|cache|userconfig)$)/i.test(name),
  ),
);
const run = (command: string, cwd = folder) =>
  execSync(command, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function expectWorkingCommand(source: string, name: string) {
  const prefix = join(folder, name);
  run(
    `npm install --global --prefix "${prefix}" --prefer-offline --no-audit --no-fund "${source}"`,
  );
  const benders = `"${join(prefix, process.platform === 'win32' ? '' : 'bin', 'benders')}"`;
  expect(run(`${benders} --version`).trim()).toBe(manifest.version);
  expect(run(`${benders} --help`)).toMatch(/solve[^]*check[^]*decompose[^]*convert[^]*lsp/);
  expect(
    JSON.parse(run(`${benders} solve "${resolve('examples/lot-sizing.lp')}" --json`)).objective,
  ).toBeCloseTo(4047);
  // The readers of xz and of saved runs are in chunks that are loaded late.
  writeFileSync(join(folder, 'm.lp.xz'), PACKED.xz);
  run(`${benders} solve m.lp.xz --events m.jsonl`);
  expect(run(`${benders} solve m.lp.xz --start m.jsonl`)).toMatch(/Objective +26/);
  // This limit is in the cluster's own script, and is checked before any connection.
  expect(() => run(`${benders} worker --cluster redis://127.0.0.1:1 --threads 9999`)).toThrow(
    /at most 1024/,
  );
}

it('installs from a packed tarball', () => {
  // Packing would build again, under the feet of the other tests.
  const [{ filename }] = JSON.parse(
    run(`npm pack --ignore-scripts --json --pack-destination "${folder}"`, '.'),
  );
  expectWorkingCommand(join(folder, filename), 'from-tarball');

  // A program beside the global packages finds the library, as an ES module and as CommonJS.
  const user = join(folder, 'from-tarball', process.platform === 'win32' ? '' : 'lib');
  const program = `import { solve, type SolveResult } from 'benders-studio';
    // @ts-expect-error: the types must be there.
    void (() => solve('m.lp', { gap: 'small' }));
    void solve({ text: 'min\\n x\\nst\\n x >= 7\\nend' }).then(({ objective }: SolveResult) => console.log(String(objective)));`;
  for (const ending of ['mts', 'cts']) writeFileSync(join(user, `use.${ending}`), program);
  run(
    `node "${resolve('node_modules/typescript/bin/tsc')}" --strict --module node16 use.mts use.cts`,
    user,
  );
  expect(run('node use.mjs && node use.cjs', user)).toBe('7\n7\n');
});

it('installs from a git URL', { timeout: 600_000 }, () => {
  const repository = join(folder, 'repository');
  mkdirSync(repository);
  for (const name of readdirSync('.'))
    if (!/^(?:\.git|node_modules|dist|out|\.code-server|\.vscode-test)$|\.vsix$/.test(name))
      cpSync(name, join(repository, name), { recursive: true });
  run(
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm test',
    repository,
  );
  expectWorkingCommand(`git+${pathToFileURL(repository)}`, 'from-git');
});

it('packs an extension of under 4 MB, with all that its manifest names', () => {
  expect(statSync('benders-studio.vsix').size).toBeLessThan(4e6);
  const packed = run('npx vsce ls --no-dependencies', '.').split(/\r?\n/);
  const named = [
    ...JSON.stringify(manifest).matchAll(/"(?:\.\/)?((?:dist|media|syntaxes)\/[^"]+)"/g),
  ].map(([, path]) => path);
  expect(packed).toEqual(
    expect.arrayContaining([
      ...named,
      'LICENSE',
      'dist/THIRD-PARTY-NOTICES.txt',
      'examples/winter-gas.sto',
    ]),
  );
  expect(named.every(existsSync)).toBe(true);
});

it('gives the licences of what it bundles', () => {
  const notices = readFileSync('dist/THIRD-PARTY-NOTICES.txt', 'utf8');
  for (const name of [
    'highs',
    'uplot',
    '@vscode/codicons',
    'saxes',
    'commander',
    'vscode-languageclient',
  ])
    expect(notices).toContain(`\n${name} `);
});

it("bundles no client of any network protocol, but in the cluster's own script", () => {
  for (const name of readdirSync('dist', { recursive: true, encoding: 'utf8' }).filter(
    (file) => file.endsWith('.js') && file !== 'cluster.js',
  ))
    expect(
      readFileSync(join('dist', name), 'utf8').match(
        /require\(["'](?:node:)?(?:https?|http2|tls|dns|dgram)["']\)/,
      ),
      name,
    ).toBeNull();
});

it('describes every setting', () => {
  for (const setting of Object.values(manifest.contributes.configuration.properties))
    expect(
      ('description' in setting ? setting.description : setting.markdownDescription).length,
    ).toBeGreaterThan(20);
});
