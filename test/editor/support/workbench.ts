import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { findProgram } from '../../../scripts/find-program';
import { installCodeServer } from './install-code-server';
import { fillWorkspace } from './workspace';

const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'json.schemaDownload.enable': false,
  'security.workspace.trust.startupPrompt': 'never',
  'git.enabled': false,
  'files.autoSave': 'off',
  'workbench.editorLargeFileConfirmation': 1024,
};

/** Chromium may talk to the loopback address and nothing else. */
const OFFLINE_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--disable-gpu',
  '--no-first-run',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export function findChromium() {
  return process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
}

/** A real VS Code: code-server on the loopback address with a new profile, seen through Chromium. */
export class Workbench {
  private readonly home = mkdtempSync(join(tmpdir(), 'benders-editor-'));
  readonly folder = join(this.home, 'workspace');
  page!: Page;
  private origin = '';
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  async start({ vsix = '', serverFlags = [] as string[], settings = {}, isTrusted = true } = {}) {
    process.once('exit', this.cleanUp);
    fillWorkspace(this.folder);
    mkdirSync(join(this.home, 'data/User'), { recursive: true });
    this.setUserSettings(settings);
    writeFileSync(join(this.home, 'config.yaml'), 'auth: none\n');

    const { node, entry } = installCodeServer();
    const env: NodeJS.ProcessEnv = { ...process.env, EXTENSIONS_GALLERY: '{}' };
    for (const kind of ['DATA_HOME', 'CONFIG_HOME', 'CACHE_HOME', 'RUNTIME_DIR'])
      env[`XDG_${kind}`] = this.home;
    for (const name of ['PORT', 'CODE_SERVER_HOST', 'VSCODE_IPC_HOOK_CLI']) delete env[name];
    const command = [
      entry,
      ...[
        '--config',
        join(this.home, 'config.yaml'),
        '--disable-telemetry',
        '--disable-update-check',
      ],
      ...[
        '--user-data-dir',
        join(this.home, 'data'),
        '--extensions-dir',
        join(this.home, 'extensions'),
      ],
    ];
    if (vsix !== '')
      execFileSync(node, [...command, '--install-extension', resolve(vsix)], { env });
    const serving = [
      '--bind-addr',
      '127.0.0.1:0',
      ...(isTrusted ? ['--disable-workspace-trust'] : []),
      '--disable-proxy',
      ...serverFlags,
    ];
    this.server = spawn(node, [...command, ...serving], {
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.origin = await addressOf(this.server);

    this.browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE_FLAGS });
    this.page = await this.browser.newPage({
      viewport: { width: 1400, height: 950 },
      locale: 'en-US',
    });
    this.page.setDefaultTimeout(40_000);
    return this;
  }

  setUserSettings(settings: object) {
    writeFileSync(
      join(this.home, 'data/User/settings.json'),
      JSON.stringify({ ...QUIET_SETTINGS, ...settings }),
    );
  }

  /** `paths` are development options of VS Code, such as `extensionTestsPath`. */
  async open(paths: Record<string, string> = {}) {
    const remote = `vscode-remote://${new URL(this.origin).host}`;
    const payload = JSON.stringify(
      Object.entries(paths).map(([name, path]) => [name, remote + encodeURI(resolve(path))]),
    );
    await this.page.goto(
      `${this.origin}/?${new URLSearchParams({ folder: this.folder, payload })}`,
    );
  }

  /** The editors and panels come back as they were. */
  async reload() {
    const loaded = this.page.waitForEvent('load');
    await this.runCommand('Developer: Reload Window');
    await loaded;
  }

  /** Ends this workbench's extension host with no warning, as a crash would, and waits for the one that replaces it. */
  async crashExtensionHost() {
    const countStarts = () =>
      this.readLogs('remoteexthost.log').split('Eager extensions activated').length;
    const before = countStarts();
    const launches = [
      ...this.readLogs('remoteagent.log').matchAll(/<(\d+)> Launched Extension Host/g),
    ];
    process.kill(Number(launches.at(-1)![1]), 'SIGKILL');
    // One that is still starting would outlive a reload, and keep the workspace's storage to itself.
    await until(() => countStarts() > before);
  }

  /** The names of the files in which runs are stored. */
  storedRunFiles() {
    const storage = join(this.home, 'data/User/workspaceStorage');
    return readdirSync(storage, { recursive: true, encoding: 'utf8' }).filter((file) =>
      file.includes('/runs/'),
    );
  }

  notification(text: string | RegExp) {
    return this.page.locator('.notification-list-item', { hasText: text });
  }

  async openFile(name: string) {
    await this.explorerItem(name).dblclick();
    await this.page
      .locator('.editor-group-container.active .tab.active', { hasText: name })
      .waitFor();
  }

  /** The explorer closes its menu whenever it refreshes, so that may need opening again. */
  async chooseInMenu(file: string, name: string, triesLeft = 5): Promise<void> {
    await this.explorerItem(file).click({ button: 'right' });
    try {
      await this.page.getByRole('menuitem', { name }).click({ delay: 200, timeout: 4000 });
    } catch (error) {
      if (triesLeft === 0) throw error;
      await this.page.keyboard.press('Escape');
      await this.chooseInMenu(file, name, triesLeft - 1);
    }
  }

  async goToLine(line: number) {
    await this.runCommand('View: Focus First Editor Group');
    await this.page.keyboard.press('Control+g');
    await this.page.locator('.quick-input-box input').fill(`:${line}`);
    await this.page.keyboard.press('Enter');
  }

  codeLens(text: string | RegExp) {
    return this.page.locator('.codelens-decoration a', { hasText: text });
  }

  statusBar(text: RegExp) {
    return this.page.locator('.statusbar-item', { hasText: text });
  }

  explorerItem(name: string) {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  /** A webview that is taking the focus closes the palette, so it may need opening again. */
  async runCommand(title: string, triesLeft = 5): Promise<void> {
    const briefly = { timeout: 4000 };
    try {
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(`>${title}`, briefly);
      await this.page
        .locator('.quick-input-list .monaco-list-row', { hasText: title })
        .first()
        .click(briefly);
    } catch (error) {
      if (triesLeft === 0) throw error;
      await this.runCommand(title, triesLeft - 1);
    }
  }

  get webview() {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  /** All the text of an output channel. The page holds only the lines that are in view. */
  readOutput(channel: string) {
    return this.readLogs(`-${channel}.log`);
  }

  async stop() {
    await this.browser?.close();
    process.off('exit', this.cleanUp);
    this.cleanUp();
  }

  private readLogs(ending: string) {
    const logs = join(this.home, 'data/logs');
    const files = readdirSync(logs, { recursive: true, encoding: 'utf8' }).filter((file) =>
      file.endsWith(ending),
    );
    return files.map((file) => readFileSync(join(logs, file), 'utf8')).join('');
  }

  /** The server leads a process group of its own, which holds the extension host too. */
  private readonly cleanUp = () => {
    if (this.server?.pid !== undefined && this.server.exitCode === null)
      process.kill(-this.server.pid, 'SIGKILL');
    this.server = undefined;
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  };
}

/** For what no locator can wait for. */
export async function until(isTrue: () => boolean | Promise<boolean>) {
  for (let tries = 0; !(await isTrue()); tries++) {
    if (tries === 1200) throw new Error(`This never came true: ${isTrue}`);
    await new Promise((resume) => setTimeout(resume, 50));
  }
}

function addressOf(server: ChildProcess) {
  return new Promise<string>((resolveAddress, reject) => {
    let output = '';
    const fail = () => reject(new Error(`code-server did not start:\n${output}`));
    setTimeout(fail, 90_000).unref();
    server.on('exit', fail);
    for (const stream of [server.stdout, server.stderr]) {
      stream?.on('data', (chunk) => {
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec((output += chunk));
        if (address) resolveAddress(address[1]);
      });
    }
  });
}
