// A process of simulated workers. They are real but for the solving, for which they wait as long as it once took.
import { setTimeout } from 'node:timers/promises';
import type { ClusterAddress } from '../../core/engine/cluster/address';
import { ClusterWorker, type JobSolver } from '../../core/engine/cluster/cluster-worker';
import type { Recording } from './record-blocks';

export interface WaitingOrder {
  readonly address: ClusterAddress;
  readonly workers: number;
  readonly rounds: Recording['rounds'];
}

process.once('message', ({ address, workers, rounds }: WaitingOrder) => {
  for (let worker = 0; worker < workers; worker++) {
    const solvers = [replaying(rounds)];
    new ClusterWorker({ address, name: `simulated:${worker}`, solvers, say() {}, onRefusal() {} });
  }
});

function replaying(rounds: Recording['rounds']): JobSolver {
  const lastRounds = new Map<number, number>();
  return {
    forget() {},
    async solve({ blocks, round, withholdsSolutions }) {
      const { answers, milliseconds: warm } = rounds[round - 1];
      const solved = blocks.map(({ block, data }) => {
        const source = block % answers.length;
        const { solution, cuts, ...answer } = answers[source];
        // A block that has moved starts cold, as in the first round.
        const time = Math.max(warm[source], data ? rounds[0].milliseconds[source] : 0);
        const milliseconds = lastRounds.get(block) === round ? 0 : time;
        lastRounds.set(block, round);
        return {
          milliseconds,
          answer: {
            ...answer,
            cuts: cuts.map((cut) => ({ ...cut, block })),
            solution: withholdsSolutions ? undefined : solution,
          },
        };
      });
      await setTimeout(solved.reduce((sum, { milliseconds }) => sum + milliseconds, 0));
      return { kind: 'solved', blocks: solved };
    },
  };
}
