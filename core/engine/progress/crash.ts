export const LESS_MEMORY = 'Fewer threads, or a sample of the scenarios, need less.';

/** Why a solver's thread or HiGHS itself went down, and what to do about it. */
export function describeCrash(error: unknown): string {
  const { name, code, message = String(error) } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  // HiGHS aborts when it gets no more memory, and does not say that this was the cause.
  if (name === 'RuntimeError')
    return 'HiGHS aborted, most likely because its heap of 2 GiB was full. Each thread has its own, so smaller blocks or more threads may help.';
  if (code === 'ERR_WORKER_OUT_OF_MEMORY' || /allocation failed/i.test(message))
    return `The solver ran out of memory. ${LESS_MEMORY}`;
  return `The solver stopped with an error: ${message}`;
}
