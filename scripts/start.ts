import { execFileSync, execSync } from 'node:child_process';
import { resolve } from 'node:path';
import { findProgram } from './find-program';

const EXAMPLE = 'examples/generation-expansion.lp';

execFileSync(process.execPath, ['dist/cli.js', 'solve', EXAMPLE], { stdio: 'inherit' });

console.log('\nThe extension is packed in benders-studio.vsix.');
const code = findProgram('code');
if (code === undefined) {
  console.log('To install it, run "Extensions: Install from VSIX..." in VS Code.');
} else {
  console.log('To keep it, run: code --install-extension benders-studio.vsix');
  console.log('Opening the examples in VS Code, with the extension loaded.');
  const words = [
    code,
    '--new-window',
    `--extensionDevelopmentPath=${resolve('.')}`,
    resolve('examples'),
    resolve(EXAMPLE),
  ];
  // On Windows `code` is a batch file, which only a shell can start.
  if (process.platform === 'win32')
    execSync(words.map((word) => `"${word}"`).join(' '), { stdio: 'inherit' });
  else execFileSync(code, words.slice(1), { stdio: 'inherit' });
}
