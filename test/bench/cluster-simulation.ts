import { fork } from 'node:child_process';
import { join, resolve } from 'node:path';
import { ClusterBlocks } from '../../core/engine/hosts/cluster-blocks';
import { ClusterLink } from '../../core/engine/hosts/cluster-link';
import { percent } from '../../core/run/diagnosis';
import { TestCluster, until } from '../support/cluster';
import { type Recording, recordBlocks } from './record-blocks';
import { formatRatio, printHeading, printRow, type Subject } from './report';
import type { WaitingOrder } from './waiting-workers';

const BLOCKS = 520;
/** Longer waits stand for harder blocks with the same data. */
const SETTINGS = [
  { workers: 16, slowing: 1 },
  { workers: 64, slowing: 1 },
  { workers: 64, slowing: 20 },
];

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const asSeconds = (seconds: number) => `${seconds.toFixed(1)} s`;

/** The block phase of a larger study, whose blocks are copies of a real run's, with their data, answers and times. */
export async function simulateCluster(subjects: Subject[]) {
  printHeading(`Simulated workers, ${BLOCKS} blocks`, [
    ...['Recorded on', 'A block', 'Workers', 'Blocks in turn', 'First round', 'Later rounds'],
    ...['Speed-up', 'Of the ideal', 'In later rounds', 'Master = blocks at'],
  ]);
  for (const { name, file } of subjects) {
    const recording = await recordBlocks(file);
    const ofRecorded = sum(recording.rounds.flatMap(({ milliseconds }) => milliseconds)) / 1000;
    for (const { workers, slowing } of SETTINGS) {
      const rounds = recording.rounds.map((round) => ({
        ...round,
        milliseconds: round.milliseconds.map((time) => slowing * time),
      }));
      const inTurn = rounds.map(({ milliseconds }) => sum(copied(milliseconds)) / 1000);
      const taken = await replay({ ...recording, rounds }, workers);
      const speedUp = (from: number) => sum(inTurn.slice(from)) / sum(taken.slice(from));
      printRow([
        slowing > 1 ? `${name}, waits × ${slowing}` : name,
        `${Math.round((1000 * sum(inTurn)) / rounds.length / BLOCKS)} ms`,
        workers,
        ...[sum(inTurn), taken[0], sum(taken.slice(1))].map(asSeconds),
        formatRatio(speedUp(0)),
        ...[0, 1].map((from) => percent(speedUp(from) / workers)),
        `${Math.round((slowing * ofRecorded) / recording.masterSeconds)} workers`,
      ]);
    }
  }
}

function copied<Item>(items: readonly Item[]) {
  return Array.from({ length: BLOCKS }, (_, block) => items[block % items.length]);
}

/** Gives the seconds of each round. */
async function replay({ blocks, rounds }: Recording, workers: number) {
  const cluster = await new TestCluster().startRedis();
  const { address } = cluster;
  const child = fork(join(__dirname, 'waiting-workers.ts'), { serialization: 'advanced' });
  child.send({ address, workers, rounds } satisfies WaitingOrder);
  let present = 0;
  const link = new ClusterLink(resolve('dist'), address, (message) => {
    if (message.type === 'cluster') present = message.present.length;
    else if (present === workers) console.error(message.message);
  });
  try {
    await until(() => present === workers);
    const all = copied(blocks);
    const evaluator = new ClusterBlocks(link.port, () => {
      throw new Error('The simulated workers have gone.');
    }).open(all, () => {});
    const seconds: number[] = [];
    for (const { request, answers } of rounds) {
      const { solutionsBelow: limit } = request;
      const isBest = sum(answers.map(({ value }) => value)) < (limit ?? Infinity);
      // The solutions are fetched in the rounds in which they were needed.
      const solutionsBelow = Number.isFinite(limit) ? (isBest ? 1e300 : -1e300) : limit;
      const started = performance.now();
      await evaluator.evaluate({ ...request, blocks: [...all.keys()], solutionsBelow });
      seconds.push((performance.now() - started) / 1000);
    }
    return seconds;
  } finally {
    await link.close();
    child.kill();
    await cluster.stop();
  }
}
