// Builds the package when npm packs it or installs it from git, where there is no dist yet.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import process from 'node:process';

// Under `npm install -g`, the install that npm runs in its temporary clone is global too. It then
// fetches no development dependencies, and links the global folder to the clone, which it later deletes.
if (!existsSync('node_modules/webpack')) await import('./install.mjs');
execSync('npm run build', { stdio: ['ignore', process.stderr, 'inherit'] });

const {
  npm_config_global: isGlobal,
  npm_config_global_prefix: prefix,
  npm_package_name: name,
} = process.env;
if (isGlobal === 'true' && basename(process.cwd()).startsWith('git-clone')) {
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (
    lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink() &&
    realpathSync(installed) === realpathSync('.')
  ) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}
