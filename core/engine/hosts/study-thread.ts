import { availableParallelism } from 'node:os';
import type { MessagePort } from 'node:worker_threads';
import type { Reply } from '../../run/study';
import { instantiateHighs } from '../lp/highs';
import type { Engine } from '../methods/engine';
import { answerQuestion } from '../studies/answer-question';
import type { StudyTask } from './messages';
import { ThreadedBlocks } from './threaded-blocks';
import { WaitingThreads } from './waiting-threads';

/** It posts notices as text, and then its reply. */
export async function runStudy(task: StudyTask, caller: MessagePort): Promise<void> {
  const { runtime, options } = task;
  const highs = await instantiateHighs(runtime.compiledHighs);
  const helpers = {
    runtime,
    threads: options.threads ?? availableParallelism(),
    waiting: new WaitingThreads(runtime.workerScript, 'helper'),
  };
  const engine: Engine = {
    highs,
    openBlocks: (blocks, throwIfInterrupted) =>
      new ThreadedBlocks(highs, blocks, throwIfInterrupted, helpers, () => 0),
  };
  const post = (message: string | Reply): void => caller.postMessage(message);
  post(await answerQuestion(task, engine, post));
}
