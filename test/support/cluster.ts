import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { PASSWORD_VARIABLE, readAddress } from '../../core/engine/cluster/address';
import { findProgram } from '../../scripts/find-program';

export const HAS_REDIS = findProgram('redis-server') !== undefined;
const PATIENCE_MILLISECONDS = 60_000;

/** A process of the test's own, with all that it has written. */
export class Child {
  output = '';
  readonly exited: Promise<number | null>;
  private readonly process: ChildProcess;

  constructor(program: string, words: string[], env: NodeJS.ProcessEnv = {}, cwd?: string) {
    this.process = spawn(program, words, { env: { ...process.env, ...env }, cwd });
    for (const stream of [this.process.stdout, this.process.stderr])
      stream?.on('data', (chunk) => (this.output += chunk));
    this.exited = once(this.process, 'close').then(([code]) => code);
  }

  async says(pattern: RegExp) {
    await until(
      () => pattern.test(this.output),
      () => `${pattern} in:\n${this.output}`,
    );
    return this;
  }

  signal(name: NodeJS.Signals) {
    this.process.kill(name);
  }

  end(name: NodeJS.Signals = 'SIGKILL') {
    this.signal(name);
    return this.exited;
  }
}

export async function until(holds: () => unknown, describe = (): unknown => holds) {
  for (const started = Date.now(); !(await holds()); await setTimeout(25))
    if (Date.now() - started > PATIENCE_MILLISECONDS)
      throw new Error(`Waited in vain for ${await describe()}`);
}

/** A Redis on a free port of the loopback address, which saves nothing, and the commands that use it. */
export class TestCluster {
  port = 0;
  private redis: Child | undefined;
  private readonly children: Child[] = [];
  private readonly folder = mkdtempSync(join(tmpdir(), 'benders-redis-'));

  /** `tls` has the files of a certificate and its key. `flags` are for redis-server. */
  constructor(
    private readonly settings: {
      password?: string;
      tls?: { cert: string; key: string };
      flags?: string[];
    } = {},
  ) {}

  get url() {
    return `${this.settings.tls ? 'rediss' : 'redis'}://127.0.0.1:${this.port}`;
  }

  get address() {
    return { ...readAddress(this.url), password: this.settings.password };
  }

  async startRedis() {
    const { password, tls, flags = [] } = this.settings;
    const port = String((this.port ||= await findFreePort()));
    const listening = tls
      ? ['--port', '0', '--tls-port', port, '--tls-auth-clients', 'no']
          .concat('--tls-cert-file', tls.cert)
          .concat('--tls-key-file', tls.key)
      : ['--port', port];
    this.redis = new Child('redis-server', [
      ...['--bind', '127.0.0.1', '--save', '', '--dir', this.folder, ...listening],
      ...(password ? ['--requirepass', password] : []),
      ...flags,
      // A node of a Redis Cluster listens on a second port, by default one that may be taken or too high.
      ...(flags.includes('--cluster-enabled')
        ? ['--cluster-port', String(await findFreePort())]
        : []),
    ]);
    await this.redis.says(/Ready to accept/);
    return this;
  }

  signalRedis(name: NodeJS.Signals) {
    this.redis?.signal(name);
  }

  async killRedis() {
    await this.redis?.end();
  }

  /** The built command, with `--cluster` and the password unless they are given. */
  benders(words: string[], env: NodeJS.ProcessEnv = {}) {
    const { password = '', tls } = this.settings;
    const cluster = words.includes('--cluster') ? [] : ['--cluster', this.url];
    const child = new Child(process.execPath, [resolve('dist/cli.js'), ...words, ...cluster], {
      [PASSWORD_VARIABLE]: password,
      NODE_EXTRA_CA_CERTS: tls?.cert,
      ...env,
    });
    this.children.push(child);
    return child;
  }

  startWorkers(count: number, flags = ['--threads', '1']) {
    return Promise.all(
      Array.from({ length: count }, () => this.benders(['worker', ...flags]).says(/is ready/)),
    );
  }

  /** Unless asked for, without those that a worker has for as long as it lives. */
  async keys(pattern = /^(?!benders::relay|benders:worker.*:(?:meta|stalled-check)$)/) {
    return ((await this.send('keys', '*')) as string[]).filter((key) => pattern.test(key));
  }

  /** One command, as the default user. */
  async send(...[name, ...given]: string[]) {
    const redis = new Redis(this.port, '127.0.0.1', { password: this.settings.password });
    try {
      return await redis.call(name, ...given);
    } finally {
      redis.disconnect();
    }
  }

  losesKeys(pattern?: RegExp) {
    const left = () => this.keys(pattern);
    return until(async () => (await left()).length === 0, left);
  }

  async stop() {
    await Promise.all(this.children.map((child) => child.end()));
    await this.killRedis();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

async function findFreePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
