import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'vitest/config';

/**
 * Gives Vitest each test file as one module, with all of our code that it imports.
 * Vitest would turn each use of an import into the call of a getter, which makes a reader's loops over twice as slow.
 */
export function bundleTests(): Plugin {
  return {
    name: 'bundle-tests',
    async load(file) {
      // A module can be replaced only while it is one of its own.
      if (!file.endsWith('.test.ts') || /\bvi\.(?:doM|m)ock\(/.test(readFileSync(file, 'utf8')))
        return undefined;
      const { outputFiles, metafile } = await build({
        entryPoints: [file],
        outfile: file.replace(/ts$/, 'js'),
        write: false,
        bundle: true,
        packages: 'external',
        platform: 'node',
        format: 'esm',
        target: 'es2022',
        sourcemap: 'external',
        metafile: true,
      });
      for (const input of Object.keys(metafile.inputs)) this.addWatchFile(resolve(input));
      const [map, code] = outputFiles.map(({ text }) => text);
      return { code, map };
    },
  };
}
