import { getHeapStatistics } from 'node:v8';
import { formatCount } from './counts';
import { UnreadableFileError } from './unreadable';

/** With room for maps of names, and for a result on the caller's thread. */
const HEAP_BYTES_A_NAME = 400;
const MOST_NAMES = Math.floor(getHeapStatistics().heap_size_limit / HEAP_BYTES_A_NAME);

/** Call before the names are made. One large array that does not fit a thread's heap ends the whole process, and not just the thread. */
export function checkNameCount(count: number): void {
  if (count > MOST_NAMES)
    throw new UnreadableFileError(
      `it has at least ${formatCount(count)} variables and rows, and the memory of a thread holds ${formatCount(MOST_NAMES)}.`,
    );
}
