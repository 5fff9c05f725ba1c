import { closeSync, openSync, writeFileSync } from 'node:fs';
import { startSolve } from '../../core/engine/threads/start-solve';
import { UnreadableFileError } from '../../core/formats/decode-text';
import { writeSol } from '../../core/formats/solution/write-sol';
import {
  EVENT_FORMAT_VERSION,
  type FinalEvent,
  type FinishedEvent,
  type RunEvent,
} from '../../core/run/events';
import { RunLog } from '../../core/run/log-lines';
import { resolveOptions, type SolveOptions } from '../../core/run/options';
import { ExitCode } from './exit';
import { checkWritable, loadSource, writeWhole } from './files';

export interface SolveFlags extends Partial<SolveOptions> {
  readonly solution?: string;
  readonly events?: string;
  readonly json?: boolean;
}

export async function solve(file: string, flags: SolveFlags): Promise<ExitCode> {
  const options = resolveOptions(flags);
  for (const path of [flags.solution, flags.events])
    if (path !== undefined) checkWritable(path, file);

  const log = new RunLog();
  const eventsFile = flags.events === undefined ? undefined : openSync(flags.events, 'w');
  const final = await run(file, options, (event) => {
    if (eventsFile !== undefined) writeFileSync(eventsFile, `${JSON.stringify(event)}\n`);
    const stream = flags.json || event.type === 'refused' ? process.stderr : process.stdout;
    const lines = log.linesFor(event);
    if (lines.length > 0) stream.write(`${lines.join('\n')}\n`);
  });
  if (eventsFile !== undefined) closeSync(eventsFile);

  if (final.type === 'refused') {
    if (flags.json)
      console.log(JSON.stringify({ error: final.message, diagnostics: final.diagnostics }));
    return ExitCode.badModel;
  }
  if (flags.json) console.log(resultAsJson(final));
  if (flags.solution !== undefined) saveSolution(flags.solution, final);
  return final.status === 'failed' ? ExitCode.solverFailed : ExitCode.result;
}

async function run(
  file: string,
  options: SolveOptions,
  onEvent: (event: RunEvent) => void,
): Promise<FinalEvent> {
  let source;
  try {
    source = loadSource(file);
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    const refusal: FinalEvent = {
      type: 'refused',
      message: `Cannot read ${file}: ${error.message}`,
      diagnostics: [],
    };
    onEvent({ type: 'started', formatVersion: EVENT_FORMAT_VERSION, file, options });
    onEvent(refusal);
    return refusal;
  }
  const running = startSolve({ source, options, runtimeDirectory: __dirname }, onEvent);
  const stop = (): void => running.stop();
  process.once('SIGINT', stop);
  return running.finished.finally(() => process.off('SIGINT', stop));
}

/** The solution is written piece by piece: an object with a million keys is slow to build. */
function resultAsJson({ type: _, solution, ...figures }: FinishedEvent): string {
  const pairs = solution?.names.map(
    (name, column) => `${JSON.stringify(name)}:${solution.values[column]}`,
  );
  return `${JSON.stringify(figures).slice(0, -1)},"solution":${pairs ? `{${pairs.join(',')}}` : 'null'}}`;
}

function saveSolution(path: string, { objective, solution }: FinishedEvent): void {
  if (objective === null || solution === null)
    console.error(`There is no solution, so ${path} was not written.`);
  else writeWhole(path, writeSol(objective, solution.names, solution.values));
}
