import { totalmem } from 'node:os';
import type { ResourceLimits } from 'node:worker_threads';

const GIBIBYTE = 2 ** 30;
/** Of the machine's memory, or the container's. Beyond it the system may kill the process, and an editor's extensions with it. */
const USUAL_SHARE = 0.8;
const LOOK_MILLISECONDS = 100;
/** What an ended thread gets to give its memory back. */
const RELIEF_MILLISECONDS = 1000;

/** A thread that passes this ends alone. In desktop VS Code, the heaps of all threads must fit in 4 GiB together. */
export function limitsOfThread(): ResourceLimits {
  const most = Math.min((process.versions.electron ? 2 : 4) * GIBIBYTE, memoryOfMachine() / 2);
  return { maxOldGenerationSizeMb: Math.floor(most / 2 ** 20) };
}

/**
 * Typed arrays and HiGHS lie outside a thread's heap, so the whole process is watched too. `onExcess` gets a
 * sentence, and is called again while the excess lasts. The caller clears the timer.
 */
export function watchMemory(
  gibibytes: number | null,
  onExcess: (reason: string) => void,
): NodeJS.Timeout {
  const limit = gibibytes ?? (USUAL_SHARE * memoryOfMachine()) / GIBIBYTE;
  const reason = `The memory limit of ${Number(limit.toPrecision(3))} GiB was reached.`;
  let nextLookAt = 0;
  return setInterval(() => {
    if (performance.now() < nextLookAt || process.memoryUsage.rss() <= limit * GIBIBYTE) return;
    nextLookAt = performance.now() + RELIEF_MILLISECONDS;
    onExcess(reason);
  }, LOOK_MILLISECONDS);
}

/** `constrainedMemory` is 0 or undefined where there is no container. */
function memoryOfMachine(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}
