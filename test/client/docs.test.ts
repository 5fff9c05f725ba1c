import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import manifest from '../../package.json';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];
const read = (page: string) => readFileSync(page, 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'benders-docs-'));
cpSync('examples', join(folder, 'examples'), { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

it.each(PAGES.flatMap((page) => read(page).match(/^benders \w+ examples.*/gm) ?? []))(
  'the command "%s" works',
  (command) => {
    expect(
      execSync(command.replace('benders', `"${process.execPath}" "${resolve('dist/cli.js')}"`), {
        cwd: folder,
        encoding: 'utf8',
      }),
    ).not.toBe('');
  },
);

it.each(PAGES)('every link of %s leads to a page and a heading', (page) => {
  for (const [link, path, anchor] of read(page).matchAll(
    /\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g,
  )) {
    const target = path === '' ? page : join(dirname(page), path);
    expect(existsSync(target), link).toBe(true);
    const headings =
      anchor &&
      read(target)
        .match(/^#+ .*/gm)!
        .map((heading) =>
          heading
            .toLowerCase()
            .replace(/^#+ |[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );
    if (anchor) expect(headings, link).toContain(anchor);
  }
});

it('lists every command and setting', () => {
  const { commands, configuration } = manifest.contributes;
  const ids = [...commands.map(({ command }) => command), ...Object.keys(configuration.properties)];
  expect(ids.filter((id) => !read('docs/usage.md').includes(`\`${id}\``))).toEqual([]);
});
