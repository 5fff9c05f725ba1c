import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import type { OpenBlocks } from '../../core/engine/blocks/block-evaluator';
import { ClusterWorker } from '../../core/engine/cluster/cluster-worker';
import { HeldBlocks } from '../../core/engine/cluster/held-blocks';
import type { Job, Reply } from '../../core/engine/cluster/job';
import { ClusterBlocks } from '../../core/engine/hosts/cluster-blocks';
import { ClusterLink } from '../../core/engine/hosts/cluster-link';
import type { ClusterState } from '../../core/run/events';
import { HAS_REDIS, TestCluster, until } from './cluster';
import { describeNeeding } from './needs';
import { highs, openLocalBlocks } from './solve-here';

export function describeWithRedis(title: string, tests: () => void) {
  describeNeeding('redis-server', HAS_REDIS, title, tests);
}

export function useCluster(settings: ConstructorParameters<typeof TestCluster>[0] = {}) {
  const cluster = new TestCluster(settings);
  onTestFinished(() => cluster.stop());
  return cluster.startRedis();
}

/** A run's real link, for `solveHere`. `inRound` is called as each round has been sent off, and `beforeRound` before that. */
export function useLink(
  { address }: Pick<TestCluster, 'address'>,
  hooks: Partial<Record<'beforeRound' | 'inRound', (round: number) => unknown>> = {},
) {
  const seen = {
    notices: [] as string[],
    state: undefined as ClusterState | undefined,
    localRounds: [] as number[],
  };
  const link = new ClusterLink(resolve('dist'), address, (message) => {
    if (message.type === 'notice') seen.notices.push(message.message);
    else seen.state = message;
  });
  onTestFinished(() => link.close());
  let round = 0;
  const blocks = new ClusterBlocks(
    link.port,
    around(openLocalBlocks, (evaluate) => (seen.localRounds.push(round), evaluate())),
  );
  const openBlocks = around(blocks.open, async (evaluate) => {
    round++;
    await hooks.beforeRound?.(round);
    return (await Promise.all([evaluate(), hooks.inRound?.(round)]))[0];
  });
  const hasWorkers = (count: number) => until(() => seen.state?.present.length === count);
  return { openBlocks, seen, hasWorkers, close: () => link.close() };
}

/** A worker in the test's own process, whose replies pass through `change`. */
export async function useWorker(
  { address }: Pick<TestCluster, 'address'>,
  name: string,
  change: (reply: Reply, job: Job) => Reply | Promise<Reply> = (reply) => reply,
) {
  const held = new HeldBlocks(highs);
  const [jobs, lines]: [Job[], string[]] = [[], []];
  const solver = {
    solve: async (job: Job) => (jobs.push(job), change(held.solve(job), job)),
    forget: (run: string) => held.forget(run),
  };
  const say = (line: string) => lines.push(line);
  const worker = new ClusterWorker({ address, name, solvers: [solver], say, onRefusal: say });
  onTestFinished(() => worker.close());
  await until(() => /is ready/.test(lines.join()));
  return { jobs, lines, held };
}

type Evaluate = () => ReturnType<ReturnType<OpenBlocks>['evaluate']>;

function around(open: OpenBlocks, wrap: (evaluate: Evaluate) => ReturnType<Evaluate>): OpenBlocks {
  return (...given) => {
    const evaluator = open(...given);
    return {
      evaluate: (request) => wrap(() => evaluator.evaluate(request)),
      dispose: () => evaluator.dispose(),
    };
  };
}
