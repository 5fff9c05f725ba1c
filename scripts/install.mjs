// Installs the locked dependencies unless they are already there. It is plain JavaScript because
// it runs before anything that could compile TypeScript has been installed.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const STAMP = 'node_modules/.installed-lock';
const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== wanted) {
  execSync('npm ci --global=false --include=dev --ignore-scripts --no-audit --no-fund', {
    stdio: 'inherit',
  });
  writeFileSync(STAMP, wanted);
}
