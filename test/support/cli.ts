import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

/** Runs the built command in a folder of its own, which has these files and the examples. */
export function useCli(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), 'benders-cli-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  cpSync('examples', folder, { recursive: true });

  function benders(command: string) {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [resolve('dist/cli.js'), ...command.split(' ')],
      { cwd: folder, encoding: 'utf8' },
    );
    return { status, stdout, stderr };
  }
  return { folder, benders, written: (name: string) => readFileSync(join(folder, name), 'utf8') };
}
