import type { MessagePort } from 'node:worker_threads';
import { LocalBlocks } from '../blocks/local-blocks';
import { instantiateHighs } from '../lp/highs';
import { solveUnclaimed } from './claims';
import type { HelperRequest, HelperTask } from './messages';

export async function runHelper(task: HelperTask, coordinator: MessagePort): Promise<void> {
  const blocks = new LocalBlocks(await instantiateHighs(task.runtime.compiledHighs), task.blocks);
  coordinator.on('message', (request: HelperRequest) => {
    const reply = solveUnclaimed(blocks, request);
    if (reply.length > 0) coordinator.postMessage(reply);
  });
}
