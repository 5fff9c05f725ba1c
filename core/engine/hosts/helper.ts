import type { MessagePort } from 'node:worker_threads';
import { LocalBlocks } from '../blocks/local-blocks';
import { instantiateHighs } from '../lp/highs';
import { solveUnclaimed } from './claims';
import type { HelperRequest, HelperTask } from './messages';

/** It answers requests until it is ended. A new task replaces its blocks. */
export async function runHelper(task: HelperTask, coordinator: MessagePort): Promise<void> {
  const highs = await instantiateHighs(task.runtime.compiledHighs);
  let blocks = new LocalBlocks(highs, task.blocks);
  coordinator.on('message', (message: HelperRequest | HelperTask) => {
    if ('role' in message) {
      void blocks.dispose();
      blocks = new LocalBlocks(highs, message.blocks);
      return;
    }
    const reply = solveUnclaimed(blocks, message);
    if (reply.length > 0) coordinator.postMessage(reply);
  });
}
