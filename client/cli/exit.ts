import type { LocatedDiagnostic } from '../../core/formats/line-index';

export const ExitCode = {
  /** A result of any status but `failed`, or a check with no error. */
  result: 0,
  /** The model has errors, cannot be read, or is not supported. */
  badModel: 1,
  usage: 2,
  solverFailed: 3,
} as const;

export type ExitCode = (typeof ExitCode)[keyof typeof ExitCode];

/** Ends the command with a message instead of a stack trace. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly exitCode: ExitCode,
    /** What is to blame in `file`. */
    readonly diagnostics: readonly LocatedDiagnostic[] = [],
    readonly file = '',
  ) {
    super(message);
  }
}
