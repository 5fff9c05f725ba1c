import { createHash } from 'node:crypto';
import type { Project } from './project';

const CHUNK = 2 ** 22;

/** SHA-256 of the text that makes the model, with no carriage returns, so that every system agrees. Partition files do not count. */
export function hashOfModel({ files }: Project): string {
  const hash = createHash('sha256');
  for (const { kind, text } of files) {
    if (kind !== 'model' && kind !== 'time' && kind !== 'stoch') continue;
    for (let start = 0; start < text.length; start += CHUNK)
      hash.update(text.slice(start, start + CHUNK).replaceAll('\r', ''));
  }
  return hash.digest('hex');
}
