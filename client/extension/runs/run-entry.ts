import type { SolveResult } from '../../../core/run/events';
import type { Method } from '../../../core/run/options';
import type { Run } from './run';

/** What the runs view shows of a run. It is kept in a small file beside the events, which may be large. */
export interface RunEntry {
  readonly id: string;
  readonly file: string;
  readonly uri: string | undefined;
  readonly startedAt: string;
  readonly method: Method;
  readonly modelHash: string;
  /** Absent while it runs, and if it was cut short. */
  readonly result?: Pick<SolveResult, 'status' | 'sample' | 'objective' | 'gap' | 'seconds'> &
    Partial<Pick<SolveResult, 'unconfirmed' | 'method' | 'finishedBy'>>;
}

/** Gives nothing until its model has been read. */
export function entryOf({ id, uri, summary, result }: Run): RunEntry | undefined {
  const { started, model, method } = summary;
  if (started === undefined || model === undefined) return undefined;
  const { file, startedAt } = started;
  const entry = { id, file, uri: uri?.toString(), startedAt, method, modelHash: model.modelHash };
  if (result === undefined) return entry;
  const { status, unconfirmed, finishedBy, sample, objective, gap, seconds } = result;
  return {
    ...entry,
    result: { status, unconfirmed, method, finishedBy, sample, objective, gap, seconds },
  };
}

/** A command of the runs view is given an entry. From elsewhere it may be given anything. */
export function runIdOf(target: unknown): string | undefined {
  return (target as Partial<RunEntry> | undefined)?.id;
}
