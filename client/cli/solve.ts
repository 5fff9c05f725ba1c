import { type SolveRequest, startSolve, warmUp } from '../../core/engine/hosts/start-solve';
import { openProject, type PartitionFlags } from '../../core/files/open-project';
import { checkWritable, isSameFile, UnwritableFileError } from '../../core/files/write-whole';
import { UnreadableFileError } from '../../core/formats/unreadable';
import { filesOf, type ProjectSource } from '../../core/project/source';
import {
  startedEvent,
  type FinalEvent,
  type FinishedEvent,
  type ModelEvent,
  type RunEvent,
} from '../../core/run/events';
import { solutionAs } from '../../core/run/exports';
import { RunLog } from '../../core/run/log-lines';
import { resolveOptions, type SolveOptions } from '../../core/run/options';
import { resultAsJson } from '../../core/run/result-json';
import { tidyCsv } from '../../core/run/tidy-csv';
import { addressOfFlag } from './cluster';
import { openEvents } from './events-file';
import { CommandError, ExitCode } from './exit';
import { loadStart } from './load';
import { stderr, stdout } from './output';
import { saveResult } from './save-result';
import { stopOnSignals } from './signals';

export interface SolveFlags extends Partial<SolveOptions>, PartitionFlags {
  readonly solution?: string;
  readonly events?: string;
  readonly start?: string;
  readonly cluster?: string;
  readonly variables?: string;
  readonly rows?: string;
  readonly json?: boolean;
}

const TARGETS = ['solution', 'events', 'variables', 'rows'] as const;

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
  const eventsFile =
    flags.events === undefined ? undefined : await openEvents(flags.events, flags.start);
  const request = {
    options,
    coordinators,
    start,
    cluster,
    skipsDetails: eventsFile === undefined,
    writesFiles: TARGETS.some((flag) => flags[flag] !== undefined),
  };
  let warnings: ModelEvent['warnings'] = [];
  const final = await run(file, source, request, (event) => {
    eventsFile?.append(event);
    if (event.type === 'model') ({ warnings } = event);
    const output = flags.json || event.type === 'refused' ? stderr : stdout;
    const lines = log.linesFor(event);
    if ('suggestion' in event && event.suggestion) lines.push(HINTS[event.suggestion]);
    if (lines.length > 0) output.print(lines.join('\n'));
  });

  if (final.type === 'refused') {
    if (flags.json)
      stdout.print(
        JSON.stringify({
          error: final.suggestion ? `${final.message} ${HINTS[final.suggestion]}` : final.message,
          diagnostics: final.diagnostics,
        }),
      );
    await eventsFile?.close();
    return ExitCode.badModel;
  }
  if (flags.json) stdout.print(resultAsJson(final, warnings));
  // One file that cannot be written does not cost the others.
  const written = [await eventsFile?.close(), ...(await saveFiles(flags, final))];
  if (written.includes(false)) return ExitCode.usage;
  return final.status === 'failed' ? ExitCode.solverFailed : ExitCode.result;
}

async function run(
  file: string,
  source: ProjectSource | UnreadableFileError,
  request: Omit<TerminalRequest, 'source'>,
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

interface TerminalRequest extends Omit<SolveRequest, 'runtimeDirectory'> {
  /** The solve is worth finishing even when nobody reads its output. */
  readonly writesFiles: boolean;
}

/** A signal stops the solve, and not the process. */
export function runInTerminal(
  request: TerminalRequest,
  onEvent: (event: RunEvent) => void,
): Promise<FinalEvent> {
  const running = startSolve({ ...request, runtimeDirectory: __dirname }, onEvent);
  const stop = (): void => running.stop();
  stopOnSignals(stop);
  if (!request.writesFiles) void stdout.lost.then(stop);
  return running.finished;
}

async function checkTargets(flags: SolveFlags, inputs: readonly string[]): Promise<void> {
  const taken = new Map<string, string>();
  for (const flag of TARGETS) {
    const path = flags[flag];
    if (path === undefined) continue;
    await checkWritable(path, inputs);
    for (const [other, otherPath] of taken)
      if (await isSameFile(path, otherPath))
        throw new CommandError(
          `--${other} and --${flag} need two different files.`,
          ExitCode.usage,
        );
    taken.set(flag, path);
    const isTable = flag === 'variables' || flag === 'rows' || (flag === 'solution' && isCsv(path));
    if (isTable && flags.start !== undefined && (await isSameFile(path, flags.start)))
      throw new UnwritableFileError(path, 'it is the start, and no run can start from a table.');
  }
}

/** Tells for each file that had something to hold whether it was written. */
async function saveFiles(flags: SolveFlags, final: FinishedEvent): Promise<boolean[]> {
  const files = [
    [flags.solution, 'solution', (path: string) => solutionAs(isCsv(path) ? 'csv' : 'sol', final)],
    [flags.variables, 'solution', () => tidyCsv(final, 'variables')],
    [flags.rows, 'dual solution', () => tidyCsv(final, 'rows')],
  ] as const;
  const written: boolean[] = [];
  for (const [path, what, write] of files) {
    if (path === undefined) continue;
    const text = write(path);
    if (text === undefined) stderr.print(`There is no ${what}, so ${path} was not written.`);
    else written.push(await saveResult(path, text));
  }
  return written;
}

function isCsv(path: string): boolean {
  return /\.csv$/i.test(path);
}
