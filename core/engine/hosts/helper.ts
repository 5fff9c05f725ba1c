import type { MessagePort } from 'node:worker_threads';
import type { Blocks } from '../blocks/block-evaluator';
import { LocalBlocks } from '../blocks/local-blocks';
import { instantiateHighs } from '../lp/highs';
import { solveUnclaimed } from './claims';
import type { HelperRequest, HelperTask } from './messages';

export async function runHelper(task: HelperTask, coordinator: MessagePort): Promise<void> {
  const highs = await instantiateHighs(task.runtime.compiledHighs);
  let blocks: LocalBlocks | undefined;
  coordinator.on('message', (message: Blocks | HelperRequest) => {
    if (blocks === undefined) return void (blocks = new LocalBlocks(highs, message as Blocks));
    const reply = solveUnclaimed(blocks, message as HelperRequest);
    if (reply.length > 0) coordinator.postMessage(reply);
  });
}
