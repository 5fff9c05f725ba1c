import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

const FOLDERS = ['core/prepare', 'core/engine'];

it('the engine has no loose file, which would escape the rules of its rooms', () => {
  expect(readdirSync('core/engine').filter((name) => name.endsWith('.ts'))).toEqual([]);
});

it('no files of the engine import each other in a circle, not even for types', () => {
  const imports = new Map<string, string[]>();
  for (const folder of FOLDERS) {
    for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
      const file = join(folder, name);
      if (!file.endsWith('.ts')) continue;
      const paths = [...readFileSync(file, 'utf8').matchAll(/from '(\.[^']+)'/g)];
      imports.set(
        file,
        paths.map(([, path]) => join(dirname(file), `${path}.ts`)),
      );
    }
  }
  expect(imports.size).toBeGreaterThan(50);
  // Taking away the files that import none of the rest leaves only those that lead into a circle.
  for (let before = Infinity; imports.size < before;) {
    before = imports.size;
    for (const [file, others] of imports)
      if (!others.some((other) => imports.has(other))) imports.delete(file);
  }
  expect([...imports.keys()]).toEqual([]);
});
