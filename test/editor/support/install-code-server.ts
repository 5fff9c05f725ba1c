import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Pinned, because the hooks that run tests in it are not public API. It needs a newer Node than we do. */
const PACKAGES = `code-server@4.139.1 node-linux-${process.arch}@24.21.0`;
const NPM_FLAGS = '--ignore-scripts --no-audit --no-fund --loglevel=error';

/** Installs VS Code's server from npm, apart from the project's dependencies. Does nothing the second time. */
export function installCodeServer() {
  const home = resolve(process.env.CODE_SERVER_DIR ?? '.code-server');
  const stamp = join(home, '.installed');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8').trim() !== PACKAGES) {
    console.log(`Installing code-server into ${home}. This takes a few minutes, once.`);
    const npm = (command: string, cwd: string) =>
      execSync(`npm ${command}`, { cwd, stdio: 'inherit' });
    const vscode = join(home, 'node_modules/code-server/lib/vscode');
    mkdirSync(home, { recursive: true });
    writeFileSync(join(home, 'package.json'), '{ "private": true }\n');
    npm(`install --save-exact ${NPM_FLAGS} ${PACKAGES}`, home);
    npm(`install --omit=dev ${NPM_FLAGS}`, vscode);
    // Without spdlog, every output channel is silently empty.
    npm('rebuild --loglevel=error @vscode/spdlog @vscode/native-watchdog', vscode);
    if (!existsSync(join(vscode, 'node_modules/@vscode/spdlog/build/Release/spdlog.node'))) {
      throw new Error(
        'spdlog was not built. Install g++, make and python3, and let npm run scripts.',
      );
    }
    writeFileSync(stamp, PACKAGES);
  }
  return {
    node: join(home, `node_modules/node-linux-${process.arch}/bin/node`),
    entry: join(home, 'node_modules/code-server/out/node/entry.js'),
  };
}
