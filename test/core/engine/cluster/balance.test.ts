import { expect, it } from 'vitest';
import { Balance } from '../../../../core/engine/cluster/balance';
import { Random } from '../../../support/random';

/** Plays rounds of blocks that look alike, and gives the length of each round and how many blocks have moved before it. */
function play(
  blocks: number,
  threads: string[],
  timeOf: (block: number, thread: string) => number,
  coldTime = 2,
) {
  const balance = new Balance(new Array(blocks).fill(100));
  const owners = new Map<number, string>();
  balance.setThreads(threads);
  return Array.from({ length: 50 }, () => {
    balance.rebalance();
    const round = { length: 0, moves: 0 };
    const times = new Map<number, number>();
    for (const [thread, own] of balance.place([...Array(blocks).keys()])) {
      round.length = Math.max(
        round.length,
        own.reduce((sum, block) => sum + timeOf(block, thread), 0),
      );
      for (const block of own) {
        if (owners.get(block) === thread) times.set(block, timeOf(block, thread));
        else balance.recordColdStart(block, coldTime);
        if ((owners.get(block) ?? thread) !== thread) round.moves++;
        owners.set(block, thread);
      }
    }
    balance.record(times);
    return round;
  });
}

it.each<[string, Parameters<typeof play>, number]>([
  ['even blocks', [12, ['a', 'b', 'c'], () => 1], 4],
  // 6 × 3 + 6 × 1 = 24.
  ['uneven blocks', [12, ['a', 'b'], (block) => (block % 2 ? 3 : 1)], 12],
  ['one block as long as all others', [9, ['a', 'b'], (block) => (block ? 1 : 8)], 8],
  [
    'a thread at a third of the speed',
    [12, ['a', 'b'], (_, thread) => (thread === 'a' ? 3 : 1)],
    9,
  ],
  [
    'a thread that is not worth one block',
    [12, ['a', 'b'], (_, thread) => (thread === 'a' ? 50 : 1)],
    12,
  ],
])('with %s, rounds come to their least length, and the blocks to rest', (_, setting, least) => {
  const late = play(...setting).slice(30);
  expect(late).toEqual(new Array(20).fill({ length: least, moves: 0 }));
});

it('moves nothing for loads that differ by chance, where a cold start is dear', () => {
  const random = new Random(1);
  const rounds = play(64, [...'abcdefgh'], () => random.between(0.5, 1.5), 20);
  expect(rounds.filter(({ moves }) => moves > 0)).toEqual([]);
});
