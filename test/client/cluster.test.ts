import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { PASSWORD_VARIABLE } from '../../core/engine/cluster/address';
import { readSavedRun } from '../../core/run/saved-run';
import { useCli } from '../support/cli';
import { type Child, until } from '../support/cluster';
import { describeWithRedis, useCluster, useWorker } from '../support/use-cluster';

const { folder, benders, written } = useCli({});
const PASSWORD = 'correct-horse-7';
const WAREHOUSES = ['solve', resolve('examples/warehouse-location.lp'), '--json'];
const SCENARIOS = ['solve', resolve('examples/winter-gas.cor'), '--sample', '3000', '--json'];

async function resultOf(child: Child) {
  await child.exited;
  return JSON.parse(/^\{.*/m.exec(child.output)![0]);
}

it('loads nothing of the cluster unless one is set', () => {
  for (const bundle of ['cli', 'extension', 'solver'])
    expect(readFileSync(`dist/${bundle}.js`, 'utf8')).not.toMatch(/ioredis|bzpopmin/i);
  expect(JSON.parse(benders('solve warehouse-location.lp --json').stdout).cluster).toBeNull();
});

it.each(['worker', 'solve warehouse-location.lp'])(
  '%s refuses a password in the address',
  (command) => {
    const { status, stdout, stderr } = benders(
      `${command} --cluster redis://:${PASSWORD}@127.0.0.1:1`,
    );
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(PASSWORD_VARIABLE);
    expect(stderr).not.toContain(PASSWORD);
  },
);

describeWithRedis('the command line on a cluster', () => {
  it('solves over TLS with a password, which it writes nowhere', async () => {
    const tls = { cert: join(folder, 'cert.pem'), key: join(folder, 'key.pem') };
    const request =
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', tls.key, '-out', tls.cert], {
      stdio: 'pipe',
    });
    const cluster = await useCluster({ password: PASSWORD, tls });
    const workers = await cluster.startWorkers(2);
    const run = cluster.benders([...WAREHOUSES, '--events', join(folder, 'run.jsonl')]);
    const result = await resultOf(run);
    expect(result).toMatchObject({ status: 'optimal', cluster: { workers: 2 } });
    expect(result.objective).toBeCloseTo(1930.4, 6);
    expect(run.output).toContain(`2 workers did ${result.cluster.blockSolves} block solves`);
    const saved = await readSavedRun(written('run.jsonl'));
    expect(saved.at(-2)).toMatchObject({ type: 'cluster', present: { length: 2 } });
    expect(saved.at(-1)).toMatchObject({ cluster: result.cluster });

    const failures: [NodeJS.ProcessEnv, RegExp][] = [
      [{ [PASSWORD_VARIABLE]: `${PASSWORD}8` }, /it has refused the password/],
      [{ [PASSWORD_VARIABLE]: '' }, /it asks for a password/],
      [{ NODE_EXTRA_CA_CERTS: undefined }, /self.signed certificate/],
    ];
    const children = [run, ...workers];
    for (const [env, cause] of failures) {
      const [alone, worker] = [WAREHOUSES, ['worker']].map((words) => cluster.benders(words, env));
      expect(await resultOf(alone)).toMatchObject({ status: 'optimal', cluster: { workers: 0 } });
      expect(await worker.exited, worker.output).toBe(2);
      for (const child of [alone, worker]) expect(child.output).toMatch(cause);
      children.push(alone, worker);
    }
    expect(children.map(({ output }) => output).join() + written('run.jsonl')).not.toContain(
      PASSWORD,
    );
  });

  it('says so when there is no worker, and leaves no key at all', async () => {
    const cluster = await useCluster();
    const run = cluster.benders(WAREHOUSES);
    expect(await resultOf(run)).toMatchObject({ status: 'optimal', cluster: { blockSolves: 0 } });
    expect(run.output).toMatch(/Note: The cluster at \S+ has no worker for this run/);
    await cluster.losesKeys(/./);
  });

  it.each(['SIGINT', 'SIGKILL'] as const)(
    'ends on %s while a worker holds its job, and nothing of it is left',
    async (signal) => {
      const cluster = await useCluster();
      let release: (() => void) | undefined;
      let wholeRounds = 0;
      const { lines } = await useWorker(cluster, 'busy', async (reply, { blocks, request }) => {
        if (blocks.length === 100 && request.wantsSolution && ++wholeRounds === 2)
          await new Promise<void>((done) => (release = done));
        return reply;
      });
      const run = cluster.benders(SCENARIOS);
      await until(() => release);
      await run.end(signal);
      if (signal === 'SIGINT')
        expect(await resultOf(run)).toMatchObject({
          status: 'cancelled',
          reason: expect.stringMatching(/checked by the workers/),
        });
      await until(() => /Done with/.test(lines.join()));
      release?.();
      await cluster.losesKeys();
    },
  );

  it('checks the scenarios of the final solution on its own machine', async () => {
    const cluster = await useCluster();
    let discount = 0;
    await useWorker(cluster, 'hopeful', (reply) => {
      if (reply.kind !== 'solved') return reply;
      const blocks = reply.blocks.map(({ answer, milliseconds }) => ({
        milliseconds,
        answer: {
          ...answer,
          value: answer.value - discount,
          bound: answer.bound - discount,
          solution: answer.solution?.map((cost) => cost - discount),
          cuts: answer.cuts.map((cut) =>
            cut.kind === 'optimality' ? { ...cut, constant: cut.constant - discount } : cut,
          ),
        },
      }));
      return { ...reply, blocks };
    });
    const honest = await resultOf(cluster.benders(SCENARIOS));
    expect(honest).toMatchObject({
      status: 'optimal',
      reason: expect.stringMatching(/^This is the result of/),
    });
    // Each of the 100 groups is a little too cheap, and its cuts agree.
    discount = 1e-4 * Math.abs(honest.objective);
    const misled = cluster.benders([...SCENARIOS, '--gap', '0.05']);
    expect(await resultOf(misled)).toMatchObject({
      status: 'failed',
      objective: null,
      solution: null,
    });
    expect(misled.output).toMatch(/cannot have the cost that the workers have reported/);
  });
});
