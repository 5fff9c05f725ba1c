import { spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isWonByDirect } from '../../core/run/wording';
import { findProgram } from '../../scripts/find-program';
import { HIGHS_SOLVER } from './plain-highs';

export const SCRATCH = 'out/bench';
export const GAP = 1e-4;
/** A solver that overruns its own time limit by this much is ended. */
const OVERRUN_SECONDS = 15;

export interface Measurement {
  readonly status: string;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly gap: number | null;
  readonly iterations: number;
  /** The direct solve beside Benders has finished the run. */
  readonly isWonByDirect?: boolean;
  readonly hasRaced?: boolean;
  /** Of the whole process, from its start to its exit. */
  readonly seconds: number;
  /** When an iteration first showed a solution. */
  readonly firstSolutionSeconds?: number;
  /** Known on Linux only. */
  readonly peakMegabytes: number | undefined;
  readonly isMaximizing: boolean;
}

/** `highs-ipm` is told to use the interior point method. */
export const isPlainHighs = (method: string) => method === 'highs' || method === 'highs-ipm';
export const hasCbc = () => findProgram('cbc') !== undefined;

export async function measure(
  file: string,
  method: string,
  limit: number,
  flags: string[] = [],
  build = '.',
): Promise<Measurement> {
  if (method === 'cbc') return measureCbc(file, limit);
  if (isPlainHighs(method))
    return measurePlainHighs(file, limit, method === 'highs-ipm' ? ['ipm'] : []);
  const command = [
    join(build, 'dist/cli.js'),
    'solve',
    file,
    '--method',
    method,
    '--gap',
    String(GAP),
    '--time-limit',
    String(limit),
    '--json',
    ...flags,
  ];
  const { output, log, ...usage } = await runProcess(process.execPath, command, limit);
  const {
    status = 'crashed',
    objective = null,
    bound = null,
    gap = null,
    iterations = 0,
    ...result
  } = JSON.parse(output || '{}');
  const isMaximizing = /^Model +maximize/m.test(log);
  const firstWithSolution = [...log.matchAll(/^ +\d+ +[a-z]+ +(\S+) +(\S+) .* ([\d.]+)s$/gm)].find(
    (line) => line[isMaximizing ? 1 : 2] !== '-',
  );
  return {
    status,
    objective,
    bound,
    gap,
    iterations,
    firstSolutionSeconds: firstWithSolution && Number(firstWithSolution[3]),
    isWonByDirect: isWonByDirect(result),
    hasRaced: log.includes('beside Benders'),
    ...usage,
    isMaximizing,
  };
}

async function measurePlainHighs(
  file: string,
  limit: number,
  algorithm: string[],
): Promise<Measurement> {
  const command = ['-e', HIGHS_SOLVER, file, String(GAP), String(limit), ...algorithm];
  const { output, seconds, peakMegabytes } = await runProcess(process.execPath, command, limit);
  return {
    status: seconds >= limit ? 'time-limit' : 'other',
    objective: null,
    bound: null,
    gap: null,
    isMaximizing: false,
    ...JSON.parse(output || '{}'),
    iterations: 0,
    seconds,
    peakMegabytes,
  };
}

async function measureCbc(file: string, limit: number): Promise<Measurement> {
  const command = [
    file,
    'ratioGap',
    String(GAP),
    'timeMode',
    'elapsed',
    'seconds',
    String(limit),
    'solve',
  ];
  const { output, seconds, peakMegabytes } = await runProcess('cbc', command, limit);
  const isOptimal = /^Result - Optimal solution found/m.test(output);
  const objective = Number(/^Objective value: +(\S+)/m.exec(output)?.[1] ?? NaN);
  const status = isOptimal ? 'optimal' : seconds >= limit ? 'time-limit' : 'other';
  return {
    status,
    objective: Number.isNaN(objective) ? null : objective,
    bound: null,
    gap: null,
    iterations: 0,
    seconds,
    peakMegabytes,
    isMaximizing: false,
  };
}

let runCount = 0;

/** The output goes to files, so that this process stays idle while the other is timed. */
export async function runProcess(program: string, command: string[], limit: number) {
  const paths = ['output', 'log'].map((kind) =>
    join(SCRATCH, `${kind}-${process.pid}-${runCount++ % 16}.txt`),
  );
  const files = paths.map((path) => openSync(path, 'w'));
  const started = performance.now();
  const child = spawn(program, command, {
    stdio: ['ignore', ...files],
    timeout: 1000 * (limit + OVERRUN_SECONDS),
    killSignal: 'SIGKILL',
  });
  let peakMegabytes: number | undefined;
  const watch = setInterval(
    () => (peakMegabytes = peakMegabytesOf(child.pid) ?? peakMegabytes),
    50,
  );
  await new Promise((resolve) => child.on('exit', resolve));
  const seconds = (performance.now() - started) / 1000;
  clearInterval(watch);
  files.forEach((file) => closeSync(file));
  const [output, log] = paths.map((path) => readFileSync(path, 'utf8'));
  return { output, log, seconds, peakMegabytes };
}

function peakMegabytesOf(pid: number | undefined) {
  try {
    const kilobytes = /^VmHWM:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    return kilobytes === undefined ? undefined : Number(kilobytes) / 1024;
  } catch {
    return undefined;
  }
}
