import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { PASSWORD_VARIABLE } from '../../../../core/engine/cluster/address';
import { Connection } from '../../../../core/engine/cluster/connection';
import { NEEDED_COMMANDS, probe, troubleInInfo } from '../../../../core/engine/cluster/probe';
import { type TestCluster, until } from '../../../support/cluster';
import { generate } from '../../../support/families';
import { faultsOfRun } from '../../../support/judge-run';
import { solveWithHighs } from '../../../support/reference';
import { solveHere } from '../../../support/solve-here';
import { describeWithRedis, useCluster, useLink, useWorker } from '../../../support/use-cluster';

const MODEL = generate('facility 6 10 12 1').toModel();
const REFERENCE = solveWithHighs(MODEL);
const PASSWORD = 'correct-horse-7';

async function solveRightly(link: ReturnType<typeof useLink>) {
  const run = await solveHere(MODEL, {}, link);
  await link.close();
  expect(faultsOfRun(MODEL, run, REFERENCE, 1e-4)).toEqual([]);
  return { ...link.seen, notices: link.seen.notices.join('\n') };
}

/** The cluster as a user with these rules sees it. */
async function asUser(cluster: TestCluster, rules: string) {
  await cluster.send(
    'acl',
    'setuser',
    'planner',
    'reset',
    'on',
    `>${PASSWORD}`,
    ...rules.split(' '),
  );
  return { address: { ...cluster.address, username: 'planner', password: PASSWORD } };
}

it.each([
  ['redis_version:6.0.16', /version 6\.0\.16, and 6\.2 or later/],
  ['redis_version:7.0.15\r\nredis_mode:sentinel', /Sentinel/],
  ['redis_version:6.2.0', /^$/],
  ['redis_version:10.0.1', /^$/],
])('judges a Redis by %j', (info, cause) => {
  expect(troubleInInfo(info)?.cause ?? '').toMatch(cause);
});

describeWithRedis('a Redis that is set up wrongly', () => {
  it.each([
    ['~* +@all -info', 'it does not let this user run INFO'],
    [
      '~* +@all -@blocking -client',
      'it does not let this user run CLIENT SETNAME, XREAD, BZPOPMIN',
    ],
    ['~* +@all -@scripting -xadd', 'it does not let this user run EVAL, EVALSHA, XADD'],
    ['~other:* +@all', 'it does not let this user have the keys benders:*'],
  ])('is found out by a probe that writes nothing: %s', async (rules, cause) => {
    const cluster = await useCluster();
    const { address } = await asUser(cluster, rules);
    expect(await probe(address, new AbortController().signal)).toEqual({ cause, isLasting: true });
    expect(await cluster.keys(/./)).toEqual([]);
  });

  it.each([
    ['--user planner on >correct-horse-7 ~* +@all -info', 'planner@', '', 'user run INFO'],
    ['--cluster-enabled yes', '', '', 'it is a node of a Redis Cluster'],
    ['--databases 2', '', '/2', 'it has no database 2'],
  ])('ends a worker, and leaves a run to itself: %s', async (flags, user, database, cause) => {
    const cluster = await useCluster({ flags: flags.split(' ') });
    const url = cluster.url.replace('//', `//${user}`) + database;
    const [worker, run] = [['worker'], ['solve', 'examples/warehouse-location.lp']].map((words) =>
      cluster.benders([...words, '--cluster', url], { [PASSWORD_VARIABLE]: user && PASSWORD }),
    );
    expect(await Promise.all([worker.exited, run.exited])).toEqual([2, 0]);
    expect(worker.output).toMatch(new RegExp(`^error: The cluster at .*${cause}.*\n$`));
    expect(run.output).toMatch(new RegExp(`Note: The cluster at .*${cause}[^]*Optimal`));
    expect(await cluster.keys(/./)).toEqual([]);
  });

  it('never gets a command for database 0 in place of one that it has not', async () => {
    const cluster = await useCluster({ flags: ['--databases', '2'] });
    const causes: string[] = [];
    const connection = new Connection({ ...cluster.address, database: 2 }, ({ cause }) =>
      causes.push(cause),
    );
    onTestFinished(() => connection.close());
    await expect(connection.redis.set('benders:astray', 1)).rejects.toThrow(/closed/);
    expect([causes[0], await cluster.keys(/./)]).toEqual(['it has no database 2', []]);
  });
});

describeWithRedis('a Redis that allows just enough', () => {
  const documented = /ACL SETUSER planner on '>\w+' (.*)/.exec(
    readFileSync('docs/cluster.md', 'utf8'),
  )![1];
  const probed = NEEDED_COMMANDS.map(([name]) => `+${name === 'client' ? 'client|setname' : name}`);

  it.each([
    ["the manual's ACL", documented.replaceAll("'", '')],
    ['only what the probe asks for', `~benders:* +info +select +multi ${probed.join(' ')}`],
  ])('refuses nothing of a run: %s', async (_, rules) => {
    const cluster = await useCluster();
    const user = { address: { ...(await asUser(cluster, rules)).address, database: 3 } };
    const { lines } = await useWorker(user, 'allowed');
    expect(await solveRightly(useLink(user))).toMatchObject({ notices: '', localRounds: [] });
    await until(() => /Done with/.test(lines.join()));
    // The client offers its own name and version, and does not mind a refusal.
    const refused = ((await cluster.send('acl', 'log')) as string[][])
      .map((entry) => entry[entry.indexOf('object') + 1])
      .filter((command) => !/^client(?:\|setinfo|\|maint_notifications)?$/.test(command));
    expect(refused).toEqual([]);
    expect(await cluster.send('info', 'keyspace')).toMatch(/^# Keyspace\s+db3:\S+\s+$/);
  });
});

describeWithRedis('a Redis that refuses for a time', () => {
  it.each(['SIGTERM', 'SIGHUP'] as const)(
    'has a worker wait and say why, which %s ends',
    async (signal) => {
      const cluster = await useCluster({ flags: ['--maxmemory', '1'] });
      const worker = await cluster.benders(['worker', '--threads', '1']).says(/maxmemory/);
      expect(await worker.end(signal)).toBe(0);
      expect(worker.output).toMatch(/^Waiting for the cluster at .* reached maxmemory\.\n$/);
    },
  );

  it.each([
    ['config set maxmemory 1', 'config set maxmemory 0', /its memory is full/],
    ['acl setuser default -evalsha', 'acl setuser default +evalsha', /its ACL is too strict/],
  ])('is left after "%s", and joined again', async (harm, mend, cause) => {
    const cluster = await useCluster();
    const { lines } = await useWorker(cluster, 'patient');
    let [refusals, seconds] = [0, 0];
    const link: ReturnType<typeof useLink> = useLink(cluster, {
      beforeRound: async (round) => {
        if (round === 3) {
          seconds = -performance.now() / 1000;
          await cluster.send(...harm.split(' '));
        }
        if (round !== 5) return;
        await until(() => cause.test(lines.join()));
        const stats = String(await cluster.send('info', 'stats'));
        refusals = Number(/total_error_replies:(\d+)/.exec(stats)![1]);
        seconds += performance.now() / 1000;
        await cluster.send(...mend.split(' '));
        await until(() => /Waiting for the cluster.*is ready/.test(lines.join()));
        await link.hasWorkers(1);
      },
    });
    const { notices, localRounds } = await solveRightly(link);
    expect(notices).toMatch(cause);
    expect(localRounds).toEqual([3, 4]);
    // Both ends probe once a second at most.
    expect(refusals).toBeLessThan(2 * (NEEDED_COMMANDS.length + 5) * (seconds + 1));
    await cluster.losesKeys();
  });

  it('is not left full by the job that has filled it', async () => {
    const cluster = await useCluster();
    const connection = new Connection(cluster.address);
    onTestFinished(() => connection.close());
    await connection.queue('worker-large-0').add('job', 'x'.repeat(2e7));
    await cluster.send('config', 'set', 'maxmemory', '10mb');
    await connection.removeQueue('worker-large-0');
    expect(await cluster.keys(/./)).toEqual([]);
  });
});
