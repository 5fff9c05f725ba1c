import { setTimeout } from 'node:timers/promises';
import { QueueEventsProducer } from 'bullmq';
import { expect, it, onTestFinished } from 'vitest';
import { Connection } from '../../../../core/engine/cluster/connection';
import type { Reply } from '../../../../core/engine/cluster/job';
import { Roster } from '../../../../core/engine/cluster/roster';
import { encode } from '../../../../core/engine/cluster/wire';
import { until } from '../../../support/cluster';
import { generate } from '../../../support/families';
import { faultsOfRun } from '../../../support/judge-run';
import { solveWithHighs } from '../../../support/reference';
import { solveHere } from '../../../support/solve-here';
import { describeWithRedis, useCluster, useLink, useWorker } from '../../../support/use-cluster';

const [MODEL, OTHER_MODEL] = [1, 2].map((seed) => generate(`facility 6 10 12 ${seed}`).toModel());
const references = new Map([MODEL, OTHER_MODEL].map((model) => [model, solveWithHighs(model)]));

/** Solves through the link, checks the answer, and closes the link. */
async function solveRightly(link: ReturnType<typeof useLink>, model = MODEL) {
  const run = await solveHere(model, {}, link);
  await link.close();
  expect(faultsOfRun(model, run, references.get(model)!, 1e-4)).toEqual([]);
  return { ...link.seen, notices: link.seen.notices.join('\n') };
}

const inRound = (wanted: number, act: () => unknown) => (round: number) =>
  round === wanted && act();

describeWithRedis('a cluster whose workers come and go', () => {
  it('sends a block once, to one worker, which holds no other', async () => {
    const cluster = await useCluster();
    const workers = await Promise.all(
      ['a', 'b'].map((name) => useWorker(cluster, name, withTimes(1))),
    );
    const { state, localRounds } = await solveRightly(useLink(cluster));
    const sent = workers.map(({ jobs }) =>
      jobs.flatMap(({ blocks }) => blocks.filter(({ data }) => data).map(({ block }) => block)),
    );
    expect(sent.map(({ length }) => length)).toEqual([6, 6]);
    expect(new Set(sent.flat()).size).toBe(12);
    expect(localRounds).toEqual([]);
    const jobs = workers.flatMap((worker) => worker.jobs);
    const asked = jobs.flatMap(({ blocks, round }) =>
      blocks.map(({ block }) => `${round} ${block}`),
    );
    expect(state).toMatchObject({ workers: 2, blockSolves: new Set(asked).size });
  });

  it.each([
    [5, 2],
    [100, 0],
  ])('leaves a worker that is %i times as slow with %i blocks', async (time, share) => {
    const cluster = await useCluster();
    await useWorker(cluster, 'quick', withTimes(1));
    const slow = await useWorker(cluster, 'slow', withTimes(time));
    await solveRightly(useLink(cluster));
    expect(slow.jobs.at(-1)!.share).toHaveLength(share);
  });

  it('gives a worker that joins its share, and does without one that leaves', async () => {
    const cluster = await useCluster();
    const [first] = await cluster.startWorkers(1);
    const link: ReturnType<typeof useLink> = useLink(cluster, {
      beforeRound: async (round) => {
        if (round === 3) await cluster.startWorkers(1).then(() => link.hasWorkers(2));
        if (round === 6) expect(await first.end('SIGTERM')).toBe(0);
      },
    });
    const { state, notices, localRounds } = await solveRightly(link);
    expect(notices).toMatch(/has joined[^]*has left/);
    expect([state?.workers, localRounds]).toEqual([2, []]);
  });

  it.each(['SIGKILL', 'SIGSTOP'] as const)(
    'gives the blocks of a worker to another after %s, and clears its queue',
    async (signal) => {
      const cluster = await useCluster();
      const [victim, other] = await cluster.startWorkers(2);
      const link = useLink(cluster, { beforeRound: inRound(3, () => victim.signal(signal)) });
      const { notices, localRounds } = await solveRightly(link);
      expect(notices).toMatch(/The worker \S+ has left, or is silent/);
      expect(localRounds).toEqual([]);
      await cluster.losesKeys();
      await other.end('SIGTERM');
      await cluster.losesKeys(/./);
    },
  );

  it('takes a frozen worker back when it thaws', async () => {
    const cluster = await useCluster();
    const [worker] = await cluster.startWorkers(1);
    const link: ReturnType<typeof useLink> = useLink(cluster, {
      beforeRound: async (round) => {
        if (round === 3) worker.signal('SIGSTOP');
        if (round !== 5) return;
        worker.signal('SIGCONT');
        await link.hasWorkers(1);
      },
    });
    const { notices, localRounds } = await solveRightly(link);
    expect(notices).toMatch(/has no worker for this run[^]*has joined/);
    expect(localRounds).toEqual([3, 4]);
  });

  it('sends the blocks again to a worker that has lost them', async () => {
    const cluster = await useCluster();
    const { held, jobs } = await useWorker(cluster, 'forgetful');
    const link = useLink(cluster, { beforeRound: inRound(3, () => held.forget(jobs[0].run)) });
    expect(await solveRightly(link)).toMatchObject({ notices: '', localRounds: [] });
    expect(jobs.filter(({ blocks }) => blocks[0].data)).toHaveLength(2);
  });

  it('is not misled by late and repeated answers', async () => {
    const cluster = await useCluster();
    const connection = new Connection(cluster.address);
    onTestFinished(() => connection.close());
    const earlier: string[] = [];
    await useWorker(cluster, 'echo', async (reply, { run }) => {
      const producer = new QueueEventsProducer(run, connection.options);
      for (const [at, text] of earlier.entries())
        await producer.publishEvent({ eventName: 'reply', job: `${run}-${at + 1}`, reply: text });
      if (earlier.length < 5) earlier.push(JSON.stringify(encode(reply)));
      return reply;
    });
    expect(await solveRightly(useLink(cluster))).toMatchObject({ notices: '', localRounds: [] });
  });

  it('keeps two runs on the same workers apart', async () => {
    const cluster = await useCluster();
    await cluster.startWorkers(1, ['--threads', '2']);
    const runs = await Promise.all(
      [MODEL, OTHER_MODEL].map((model) => solveRightly(useLink(cluster), model)),
    );
    expect(runs.flatMap(({ localRounds }) => localRounds)).toEqual([]);
  });

  it('refuses a worker of another version by name', async () => {
    const cluster = await useCluster();
    const connection = new Connection(cluster.address);
    const old = new Roster(
      connection,
      { name: 'old:7', version: '0.0.1', threads: 1 },
      100,
      () => {},
    );
    onTestFinished(() => old.close().then(() => connection.close()));
    await until(() => old.isHeard);
    const { notices, state } = await solveRightly(useLink(cluster));
    expect(notices).toMatch(
      /The worker old:7 is refused: it has version 0\.0\.1, and this run has/,
    );
    expect(state?.workers).toBe(0);
  });

  it('leaves out a worker whose answer is malformed', async () => {
    const cluster = await useCluster();
    await useWorker(cluster, 'sound');
    await useWorker(cluster, 'broken', (reply) =>
      reply.kind === 'solved' ? { ...reply, blocks: reply.blocks.toReversed() } : reply,
    );
    const { notices, state, localRounds } = await solveRightly(useLink(cluster));
    expect(notices).toMatch(/worker broken is left out.*not about the blocks that were asked/);
    expect([state?.workers, localRounds]).toEqual([1, []]);
  });

  it('gives up on a worker whose answers never come', async () => {
    const cluster = await useCluster();
    const { jobs } = await useWorker(cluster, 'mute', () => Promise.reject(new Error('Lost.')));
    const { notices } = await solveRightly(useLink(cluster));
    expect(notices).toMatch(/worker mute is left out.*do not arrive/);
    expect(jobs).toHaveLength(4);
  });

  it("never takes a worker's solution unchecked", async () => {
    const cluster = await useCluster();
    await useWorker(cluster, 'wrong', (reply) => {
      if (reply.kind === 'solved') for (const { answer } of reply.blocks) answer.solution?.fill(0);
      return reply;
    });
    const run = await solveHere(MODEL, { iterationLimit: 100 }, useLink(cluster));
    expect([run.solution, run.status === 'optimal']).toEqual([null, false]);
  });
});

describeWithRedis('a cluster whose Redis fails', () => {
  it('goes on with its workers after a restart that has lost the jobs', async () => {
    const cluster = await useCluster();
    const [worker] = await cluster.startWorkers(1);
    const link = useLink(cluster, {
      beforeRound: inRound(3, () => worker.signal('SIGSTOP')),
      inRound: inRound(3, async () => {
        await until(async () => (await cluster.keys(/:wait$/)).length > 0);
        await cluster.killRedis();
        await cluster.startRedis();
        worker.signal('SIGCONT');
      }),
    });
    const { localRounds } = await solveRightly(link);
    expect(localRounds).toEqual([]);
  });

  it.each([
    ['SIGKILL', /ECONNREFUSED/],
    ['SIGSTOP', /it does not answer/],
  ] as const)('goes on alone after %s, and says why', async (signal, cause) => {
    const cluster = await useCluster();
    await cluster.startWorkers(1);
    const link = useLink(cluster, { beforeRound: inRound(3, () => cluster.signalRedis(signal)) });
    const { notices, localRounds } = await solveRightly(link);
    expect(notices).toMatch(/cannot be used .* the blocks are solved on this machine/);
    expect(notices).toMatch(cause);
    expect(localRounds[0]).toBe(3);
  });

  it('comes back to a Redis that was gone for long, as its workers do', async () => {
    const cluster = await useCluster();
    await cluster.startWorkers(1);
    const link: ReturnType<typeof useLink> = useLink(cluster, {
      beforeRound: async (round) => {
        if (round === 3) await cluster.killRedis();
        if (round !== 5) return;
        await setTimeout(2000);
        await cluster.startRedis();
        await link.hasWorkers(1);
      },
    });
    expect((await solveRightly(link)).localRounds).toEqual([3, 4]);
  });
});

/** Times that are the same on any machine. */
function withTimes(milliseconds: number) {
  return (reply: Reply): Reply =>
    reply.kind === 'solved'
      ? { ...reply, blocks: reply.blocks.map((solved) => ({ ...solved, milliseconds })) }
      : reply;
}
