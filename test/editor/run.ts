// Runs the editor tests with whichever launcher this machine has.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { runTests } from '@vscode/test-electron';
import Mocha from 'mocha';
import { findProgram } from '../../scripts/find-program';
import { chooseLauncher } from './support/choose-launcher';
import { installCodeServer } from './support/install-code-server';
import { findChromium, Workbench } from './support/workbench';
import { fillWorkspace } from './support/workspace';

const PATHS = {
  extensionDevelopmentPath: resolve('.'),
  extensionTestsPath: resolve('out/host-suite.js'),
};
const PATIENCE_MILLISECONDS = 400_000;
const WORKBENCH_CHATTER =
  /^(?:Resolv|Creating a socket|\[reconnection|\[Service Worker|Ignoring fetching|Updating additional|\[AccountPolicyGate|\[AgentHost)/;

const NO_LAUNCHER = `
****************************************************************************
*  THE EDITOR TESTS DID NOT RUN: this machine has no way to start VS Code.
*  Install Chromium and a compiler, then run "npm test" again:
*      apt-get install chromium g++ make python3
*  Or run the tests in a desktop session.
****************************************************************************`;

async function main() {
  const launcher = chooseLauncher({
    platform: process.platform,
    hasChromium: findChromium() !== undefined,
    hasCompiler: ['g++', 'make', 'python3'].every((program) => findProgram(program)),
    hasDisplay: Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY),
  });
  const only = process.argv[2];
  if (only === 'install') {
    if (launcher === 'code-server') installCodeServer();
    return true;
  }
  if (launcher === undefined) {
    console.error(NO_LAUNCHER);
    return process.env.CI !== 'true';
  }
  if (launcher === 'desktop') {
    console.log(
      'The browser tests need Linux and Chromium, so only the extension host suite runs here.',
    );
    return runOnDesktop();
  }
  installCodeServer();
  const results = [
    only === 'browser' || (await runInCodeServer()),
    only === 'host' || (await runBrowserTests()),
  ];
  return results.every(Boolean);
}

async function runOnDesktop() {
  const folder = mkdtempSync(join(tmpdir(), 'benders-editor-'));
  try {
    fillWorkspace(folder);
    return (await runTests({ ...PATHS, launchArgs: [folder, '--disable-extensions'] })) === 0;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function runInCodeServer() {
  // Without this flag, a release build of VS Code silently ignores the paths of the tests.
  const workbench = await new Workbench().start({
    serverFlags: ['--vscode-option', 'enable-smoke-test-driver'],
  });
  try {
    let finish: (code: number) => void = () => {};
    const exitCode = new Promise<number>((resolveCode, reject) => {
      finish = resolveCode;
      setTimeout(() => reject(new Error('The suite did not end.')), PATIENCE_MILLISECONDS).unref();
    });
    await workbench.page.exposeFunction('codeAutomationExit', finish);
    await workbench.page.exposeFunction('codeAutomationLog', (_: string, words: unknown[]) => {
      if (!WORKBENCH_CHATTER.test(String(words[0]))) console.log(...words);
    });
    await workbench.open(PATHS);
    return (await exitCode) === 0;
  } finally {
    await workbench.stop();
  }
}

function runBrowserTests() {
  const mocha = new Mocha({
    timeout: PATIENCE_MILLISECONDS,
    slow: PATIENCE_MILLISECONDS,
    failZero: true,
    grep: process.argv[3],
  });
  for (const file of readdirSync('test/editor/browser').filter((name) => name.endsWith('.test.ts')))
    mocha.addFile(resolve('test/editor/browser', file));
  return new Promise<boolean>((resolvePassed) =>
    mocha.run((failures) => resolvePassed(failures === 0)),
  );
}

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
main().then(
  (hasPassed) => process.exit(hasPassed ? 0 : 1),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
