import type { BlockAnswer } from '../blocks/block-evaluator';
import type { LocalBlocks } from '../blocks/local-blocks';
import { countDone } from './heartbeat';
import type { HelperReply, HelperRequest } from './messages';

/**
 * Solves each block that no other thread has taken. A block is open in round r while its claim
 * holds r. A thread that is late, or still starting, finds its round's blocks taken and holds
 * nobody up.
 */
export function solveUnclaimed(
  blocks: LocalBlocks,
  { request, order, claims, round, board }: HelperRequest,
): HelperReply {
  const reply: [number, BlockAnswer][] = [];
  for (const block of order) {
    if (Atomics.compareExchange(claims, block, round, 0) !== round) continue;
    reply.push([block, blocks.evaluateBlock(block, request)]);
    if (board) countDone(board);
  }
  return reply;
}

/**
 * For each thread, the order in which it tries the blocks. They are dealt out largest first. A
 * thread starts on its own hand, whose last bases it holds, and then takes from the small ends of
 * the other hands, so that all threads finish together.
 */
export function dealBlocks(sizes: readonly number[], threads: number): Int32Array[] {
  const hands = Array.from({ length: threads }, () => ({ blocks: [] as number[], size: 0 }));
  for (const block of [...sizes.keys()].sort((left, right) => sizes[right] - sizes[left])) {
    const lightest = hands.reduce((left, right) => (right.size < left.size ? right : left));
    lightest.blocks.push(block);
    lightest.size += sizes[block];
  }
  return hands.map(({ blocks }, thread) => {
    const others = [...hands.slice(thread + 1), ...hands.slice(0, thread)];
    return Int32Array.from([...blocks, ...others.flatMap((hand) => hand.blocks.toReversed())]);
  });
}
