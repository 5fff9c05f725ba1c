import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  type ClusterAddress,
  InvalidAddressError,
  PASSWORD_VARIABLE,
  passwordOfEnvironment,
  readAddress,
} from '../../core/engine/cluster/address';
import type * as ClusterBundle from '../../core/engine/hosts/cluster-entry';
import { CLUSTER_SCRIPT } from '../../core/engine/hosts/cluster-link';
import { loadRuntime } from '../../core/engine/hosts/start-solve';
import { resolveOptions } from '../../core/run/options';
import { CommandError, ExitCode } from './exit';
import { stdout } from './output';
import { stopOnSignals } from './signals';

export interface WorkerFlags {
  readonly cluster: string;
  readonly threads?: number;
}

const PASSWORD_HINT = `A password goes in the environment variable ${PASSWORD_VARIABLE}.`;

export function addressOfFlag(text: string): ClusterAddress {
  try {
    return { ...readAddress(text), password: passwordOfEnvironment() };
  } catch (error) {
    if (!(error instanceof InvalidAddressError)) throw error;
    throw new CommandError(`--cluster ${error.message}. ${PASSWORD_HINT}`, ExitCode.usage);
  }
}

/** Serves until it is told to end. */
export async function serveCluster(flags: WorkerFlags): Promise<ExitCode> {
  const address = addressOfFlag(flags.cluster);
  const threads = resolveOptions({ threads: flags.threads }).threads ?? availableParallelism();
  const { default: bundle } = (await import(
    pathToFileURL(join(__dirname, CLUSTER_SCRIPT)).href
  )) as {
    default: typeof ClusterBundle;
  };
  if (threads > bundle.MOST_THREADS)
    throw new CommandError(`--threads must be at most ${bundle.MOST_THREADS}.`, ExitCode.usage);
  const runtime = await loadRuntime(__dirname);
  let stop = async (): Promise<void> => {};
  const refusal = await new Promise<string | undefined>((onRefusal) => {
    stop = bundle.startWorker({ address, say: stdout.print, onRefusal }, runtime, threads);
    const leave = (): void => onRefusal(undefined);
    stopOnSignals(leave);
    // A full disk under its log is no reason to let the runs down.
    void stdout.lost.then(() => stdout.hasFailed || leave());
  });
  await stop();
  // Commands that wait for a Redis that has gone would keep the process alive.
  setImmediate(() => process.exit());
  if (refusal === undefined) return ExitCode.result;
  const hint = refusal.includes('password') ? ` ${PASSWORD_HINT}` : '';
  throw new CommandError(refusal + hint, ExitCode.usage);
}
