import { createHash } from 'node:crypto';
import type { Project } from './project';

const hashes = new WeakMap<Project, string>();
const CHUNK = 2 ** 22;

/** SHA-256 of the text that makes the model, with no carriage returns, so that every system agrees. Partition files do not count. */
export function hashOfModel(project: Project): string {
  const hash = hashes.get(project) ?? hashWithout(/\r/g, project);
  hashes.set(project, hash);
  return hash;
}

/** The same with no letter beyond ASCII, which an editor that guesses the encoding wrongly loses. Nothing if there is none. */
export function asciiHashOf(project: Project): string | undefined {
  const hasOthers = project.files.some(({ text }) => /[\u0080-\uffff]/.test(text));
  return hasOthers ? hashWithout(/[\r\u0080-\uffff]/g, project) : undefined;
}

export interface TextHashes {
  readonly modelHash: string;
  readonly asciiHash?: string;
}

/** Whether this is the text that a run has solved. Where the editor has lost letters to a wrong encoding, the solve read the file's own. */
export function isTextOf(project: Project, { modelHash, asciiHash }: TextHashes): boolean {
  const hasLostLetters = (): boolean => project.files.some(({ text }) => text.includes('\uFFFD'));
  return (
    hashOfModel(project) === modelHash ||
    (asciiHash !== undefined && hasLostLetters() && asciiHashOf(project) === asciiHash)
  );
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
