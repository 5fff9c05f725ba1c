import type { Failure, Reply } from '../../run/study';
import { describeCrash, LESS_MEMORY } from '../progress/crash';
import type { Inquiry } from '../studies/answer-question';
import { watchMemory } from './memory-limits';
import { LONGEST_TIMER_MILLISECONDS } from './messages';
import { loadRuntime } from './start-solve';
import { WaitingThreads } from './waiting-threads';

const failure = (message: string): Failure => ({ kind: 'failure', message });

/** Answers a question about a stochastic model on worker threads. It never rejects, and resolves when they are gone. */
export async function startStudy(
  inquiry: Inquiry,
  runtimeDirectory: string,
  onNotice: (message: string) => void,
  signal?: AbortSignal,
): Promise<Reply> {
  const runtime = await loadRuntime(runtimeDirectory).catch((error: unknown) =>
    failure(`The solver could not start: ${String(error)}`),
  );
  if ('kind' in runtime) return runtime;
  const worker = new WaitingThreads(runtime.workerScript, 'study').take({
    role: 'study',
    runtime,
    ...inquiry,
  });
  let reply: Reply | undefined;
  const end = (own: Reply): void => {
    reply ??= own;
    void worker.terminate();
  };
  const stop = (): void => end(failure('Stopped.'));
  const milliseconds = Math.min(
    LONGEST_TIMER_MILLISECONDS,
    1000 * (inquiry.options.timeLimit ?? Infinity),
  );
  const timer = setTimeout(() => end(failure('The time limit came first.')), milliseconds);
  const watch = watchMemory(inquiry.options.memoryLimit, (reason) =>
    end(failure(`${reason} ${LESS_MEMORY}`)),
  );
  signal?.addEventListener('abort', stop);
  if (signal?.aborted) stop();
  worker
    .on('message', (message: string | Reply) =>
      typeof message === 'string' ? onNotice(message) : end(message),
    )
    .on('error', (error) => end(failure(describeCrash(error))));
  await new Promise((resolve) => worker.once('exit', resolve));
  [timer, watch].forEach(clearTimeout);
  signal?.removeEventListener('abort', stop);
  return reply ?? failure("The solver's thread ended without a result.");
}
