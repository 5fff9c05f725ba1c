import { openProject } from '../../core/files/open-project';
import manifest from '../../package.json';
import { checkWritable } from '../../core/files/write-whole';
import { formatDiagnostic } from '../../core/formats/line-index';
import { NlFault, readHeader } from '../../core/formats/nl/header';
import { type AmplSolution, writeAmplSolution } from '../../core/formats/nl/write-ampl-solution';
import { type ModelSource, textOf } from '../../core/formats/read-model';
import { UnreadableFileError } from '../../core/formats/unreadable';
import { filesOf } from '../../core/project/source';
import type { FinalEvent, FinishedEvent, Status } from '../../core/run/events';
import { formatGap, formatNumber } from '../../core/run/format-values';
import { RunLog } from '../../core/run/log-lines';
import { resolveOptions } from '../../core/run/options';
import { listAmplOptions, readAmplOptions } from './ampl-options';
import { addressOfFlag } from './cluster';
import { CommandError, ExitCode } from './exit';
import { stderr, stdout } from './output';
import { saveResult } from './save-result';
import { runInTerminal } from './solve';

const TITLE = `Benders Studio ${manifest.version}`;

/** AMPL's `solve_result_num`. Its hundreds are solved, doubtful, infeasible, unbounded, limit and failure. */
const ENDINGS: Readonly<Record<Status, readonly [code: number, words: string]>> = {
  optimal: [0, 'optimal solution'],
  infeasible: [200, 'infeasible problem'],
  unbounded: [300, 'unbounded problem'],
  'time-limit': [400, 'time limit'],
  'iteration-limit': [401, 'iteration limit'],
  cancelled: [402, 'interrupted'],
  failed: [500, 'failure'],
};
const UNCONFIRMED = 100;
const LIMIT_WITHOUT_SOLUTION = 70;
const REFUSED = 510;

/** The words of a call by the convention of AMPL's solvers: `STUB -AMPL [key=value...]`, `-v` or `-=`. */
export function isAmplCall(words: readonly string[]): boolean {
  return words.includes('-AMPL') || (words.length === 1 && /^-[v=]$/.test(words[0]));
}

/** Solves `STUB.nl`, and writes `STUB.sol`. The caller learns the status from there, so any result has the exit code 0. */
export async function serveAmpl(words: readonly string[]): Promise<ExitCode> {
  if (!words.includes('-AMPL')) {
    stdout.print(words[0] === '-v' ? TITLE : listAmplOptions());
    return ExitCode.result;
  }
  const [named, ...given] = words.filter((word) => word !== '-AMPL' && word !== '-s');
  if (named === undefined)
    throw new CommandError('Name the .nl file before -AMPL.', ExitCode.usage);
  const stub = named.replace(/\.nl$/, '');
  const flags = readAmplOptions(process.env.benders_options ?? '', given);
  const options = resolveOptions({ duals: true, ...flags });
  const cluster = flags.cluster === undefined ? undefined : addressOfFlag(flags.cluster);
  const file = `${stub}.nl`;
  try {
    const source = await openProject(file, flags);
    const header = readHeader(textOf(source.files.model as ModelSource));
    await checkWritable(
      `${stub}.sol`,
      filesOf(source).map(({ name }) => name),
    );
    const log = new RunLog();
    const request = { source, options, cluster, skipsDetails: true, writesFiles: true };
    const final = await runInTerminal(request, (event) => {
      const lines = flags.outlev === 0 || event.type === 'refused' ? [] : log.linesFor(event);
      if (lines.length > 0) stdout.print(lines.join('\n'));
    });
    const solution = solutionOf(file, final);
    if (!(await saveResult(`${stub}.sol`, writeAmplSolution(header, solution))))
      return ExitCode.usage;
    if (final.type === 'finished') return ExitCode.result;
    stderr.print(solution.message);
    return ExitCode.badModel;
  } catch (error) {
    const cause = error instanceof NlFault ? new UnreadableFileError(error.message) : error;
    throw cause instanceof UnreadableFileError
      ? new CommandError(cause.sentence(file), ExitCode.badModel)
      : error;
  }
}

function solutionOf(file: string, final: FinalEvent): AmplSolution {
  if (final.type === 'refused') {
    const causes = final.diagnostics.map((found) => formatDiagnostic(file, found));
    return { code: REFUSED, message: [`${TITLE}: ${final.message}`, ...causes].join('\n') };
  }
  return {
    code: codeOf(final),
    message: messageOf(final),
    values: final.solution?.values,
    duals: final.prices?.duals.values,
  };
}

function codeOf({ status, unconfirmed, solution }: FinishedEvent): number {
  const [code] = ENDINGS[status];
  if (status === 'optimal' && unconfirmed) return UNCONFIRMED;
  return code >= 400 && code < 500 && solution === null ? code + LIMIT_WITHOUT_SOLUTION : code;
}

function messageOf(result: FinishedEvent): string {
  const { status, unconfirmed, approximate, objective, gap, reason, prices } = result;
  return [
    [
      `${TITLE}: ${ENDINGS[status][1]}${unconfirmed ? ' (unconfirmed)' : ''}`,
      ...(objective === null ? [] : [`objective ${formatNumber(objective)}`]),
      ...(gap === null ? [] : [`gap ${formatGap(gap)}`]),
      ...(approximate ? ['single values are approximate'] : []),
    ].join('; '),
    reason ?? '',
    prices?.areIntegersFixed ? 'The duals are those of the LP with the integers fixed.' : '',
  ].join('\n');
}
