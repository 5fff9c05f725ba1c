import { LIMITS } from './limits';

/** The message completes the sentence "Cannot read FILE: ...". */
export class UnreadableFileError extends Error {
  private file: string | undefined;

  /** Says which of a project's files is to blame. */
  about(file: string): this {
    this.file ??= file;
    return this;
  }

  sentence(file: string): string {
    return `Cannot read ${this.file ?? file}: ${this.message}`;
  }
}

export const LARGEST_TEXT = LIMITS.textMebibytes * 2 ** 20;
export const TOO_LARGE = `it holds more than ${LIMITS.textMebibytes} MiB of text, which is the limit.`;

/** Gives an error the name of the file that is to blame. */
export function blaming(file: string, error: unknown): unknown {
  return error instanceof UnreadableFileError ? error.about(file) : error;
}
