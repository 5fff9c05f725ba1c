import { resolve } from 'node:path';
import { type SolveRequest, startSolve, warmUp } from '../../core/engine/hosts/start-solve';
import { openProject, type PartitionFlags } from '../../core/files/open-project';
import { checkWritable, writeWhole } from '../../core/files/write-whole';
import { UnreadableFileError } from '../../core/formats/unreadable';
import { filesOf, type ProjectSource } from '../../core/project/source';
import {
  startedEvent,
  type FinalEvent,
  type ModelEvent,
  type RunEvent,
} from '../../core/run/events';
import { solutionAs } from '../../core/run/exports';
import { RunLog } from '../../core/run/log-lines';
import { resolveOptions, type SolveOptions } from '../../core/run/options';
import { resultAsJson } from '../../core/run/result-json';
import { tidyCsv } from '../../core/run/tidy-csv';
import { addressOfFlag } from './cluster';
import { EventsFile } from './events-file';
import { CommandError, ExitCode } from './exit';
import { loadStart } from './load';

export interface SolveFlags extends Partial<SolveOptions>, PartitionFlags {
  readonly solution?: string;
  readonly events?: string;
  readonly start?: string;
  readonly cluster?: string;
  readonly variables?: string;
  readonly rows?: string;
  readonly json?: boolean;
}

/** The flags that take a suggestion of the engine. */
const HINTS = {
  'solve-directly': 'Add --method direct to try that.',
  'suggest-decomposition': 'Run "benders decompose" on it to look for a partition.',
  sample: 'Add --sample 1000 to solve a sample of them.',
} as const;

export async function solve(file: string, flags: SolveFlags): Promise<ExitCode> {
  const options = resolveOptions({ ...flags, duals: flags.duals ?? flags.rows !== undefined });
  const cluster = flags.cluster === undefined ? undefined : addressOfFlag(flags.cluster);
  const coordinators = warmUp(__dirname);
  const source = await openProject(file, flags).catch((error: unknown) => {
    if (error instanceof UnreadableFileError) return error;
    throw error;
  });
  const inputs = 'files' in source ? filesOf(source).map(({ name }) => name) : [file];
  await checkTargets(flags, inputs);

  // Before the files to write are opened, since the start may be one of them.
  const start = flags.start === undefined ? undefined : await loadStart(flags.start);
  const log = new RunLog();
  const eventsFile = flags.events === undefined ? undefined : new EventsFile(flags.events);
  const request = { options, coordinators, start, cluster, skipsDetails: eventsFile === undefined };
  let warnings: ModelEvent['warnings'] = [];
  const final = await run(file, source, request, (event) => {
    eventsFile?.append(event);
    if (event.type === 'model') ({ warnings } = event);
    const stream = flags.json || event.type === 'refused' ? process.stderr : process.stdout;
    const lines = log.linesFor(event);
    if ('suggestion' in event && event.suggestion) lines.push(HINTS[event.suggestion]);
    if (lines.length > 0) stream.write(`${lines.join('\n')}\n`);
  });

  if (final.type === 'refused') {
    if (flags.json)
      console.log(
        JSON.stringify({
          error: final.suggestion ? `${final.message} ${HINTS[final.suggestion]}` : final.message,
          diagnostics: final.diagnostics,
        }),
      );
    return ExitCode.badModel;
  }
  if (flags.json) console.log(resultAsJson(final, warnings));
  await save(flags.solution, 'solution', (path) =>
    solutionAs(/\.csv$/i.test(path) ? 'csv' : 'sol', final),
  );
  await save(flags.variables, 'solution', () => tidyCsv(final, 'variables'));
  await save(flags.rows, 'dual solution', () => tidyCsv(final, 'rows'));
  eventsFile?.close();
  return final.status === 'failed' ? ExitCode.solverFailed : ExitCode.result;
}

async function run(
  file: string,
  source: ProjectSource | UnreadableFileError,
  request: Omit<SolveRequest, 'source' | 'runtimeDirectory'>,
  onEvent: (event: RunEvent) => void,
): Promise<FinalEvent> {
  if (source instanceof UnreadableFileError) {
    const refusal: FinalEvent = {
      type: 'refused',
      message: source.sentence(file),
      diagnostics: [],
    };
    onEvent(startedEvent(file, request.options));
    onEvent(refusal);
    return refusal;
  }
  return runInTerminal({ ...request, source }, onEvent);
}

/** Ctrl-C stops the solve, and not the process. */
export function runInTerminal(
  request: Omit<SolveRequest, 'runtimeDirectory'>,
  onEvent: (event: RunEvent) => void,
): Promise<FinalEvent> {
  const running = startSolve({ ...request, runtimeDirectory: __dirname }, onEvent);
  const stop = (): void => running.stop();
  process.once('SIGINT', stop).once('SIGTERM', stop);
  return running.finished.finally(() => process.off('SIGINT', stop).off('SIGTERM', stop));
}

async function checkTargets(flags: SolveFlags, inputs: readonly string[]): Promise<void> {
  const taken = new Map<string, string>();
  for (const flag of ['solution', 'events', 'variables', 'rows'] as const) {
    const path = flags[flag];
    if (path === undefined) continue;
    await checkWritable(path, inputs);
    const other = taken.get(resolve(path));
    if (other)
      throw new CommandError(`--${other} and --${flag} need two different files.`, ExitCode.usage);
    taken.set(resolve(path), flag);
  }
}

async function save(
  path: string | undefined,
  what: string,
  write: (path: string) => string | undefined,
): Promise<void> {
  if (path === undefined) return;
  const text = write(path);
  if (text === undefined) console.error(`There is no ${what}, so ${path} was not written.`);
  else await writeWhole(path, text);
}
