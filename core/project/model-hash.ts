import { createHash } from 'node:crypto';
import type { Project } from './project';

const CHUNK = 2 ** 22;

/** SHA-256 of the text that makes the model, with no carriage returns, so that every system agrees. Partition files do not count. */
export function hashOfModel(project: Project): string {
  return hashWithout(/\r/g, project);
}

/** The same with no letter beyond ASCII, which an editor that guesses the encoding wrongly loses. Nothing if there is none. */
export function asciiHashOf(project: Project): string | undefined {
  const hasOthers = project.files.some(({ text }) => /[\u0080-\uffff]/.test(text));
  return hasOthers ? hashWithout(/[\r\u0080-\uffff]/g, project) : undefined;
}

function hashWithout(characters: RegExp, { files }: Project): string {
  const hash = createHash('sha256');
  for (const { kind, text } of files) {
    if (kind === 'dec' || kind === 'ann' || kind === 'list') continue;
    for (let start = 0; start < text.length; start += CHUNK)
      hash.update(text.slice(start, start + CHUNK).replace(characters, ''));
  }
  return hash.digest('hex');
}
