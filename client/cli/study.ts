import { startStudy } from '../../core/engine/hosts/start-study';
import { openProject } from '../../core/files/open-project';
import { UnreadableFileError } from '../../core/formats/unreadable';
import { printable } from '../../core/formats/diagnostics';
import { resolveOptions, type SolveOptions } from '../../core/run/options';
import type { Question } from '../../core/run/study';
import { linesOfReply } from '../../core/run/study-lines';
import { CommandError, ExitCode } from './exit';
import { loadStart } from './load';
import { stderr, stdout } from './output';

export interface StudyFlags extends Partial<SolveOptions> {
  readonly scenario?: string;
  readonly json?: boolean;
}

export function assessFile(file: string, flags: StudyFlags): Promise<ExitCode> {
  return ask(file, { kind: 'assessment' }, flags);
}

export async function showScenarios(
  file: string,
  planFile: string,
  flags: StudyFlags,
): Promise<ExitCode> {
  const { names, values } = await loadStart(planFile);
  const plan = { names: names.split('\n'), values: [...values] };
  const { scenario } = flags;
  return ask(
    file,
    scenario === undefined ? { kind: 'costs', plan } : { kind: 'scenario', plan, scenario },
    flags,
  );
}

async function ask(file: string, question: Question, flags: StudyFlags): Promise<ExitCode> {
  const options = resolveOptions(flags);
  const source = await openProject(file).catch((error: unknown) => {
    throw error instanceof UnreadableFileError
      ? new CommandError(error.sentence(file), ExitCode.badModel)
      : error;
  });
  const reply = await startStudy({ source, options, question }, __dirname, stderr.print);
  if (reply.kind === 'failure')
    throw new CommandError(
      printable(reply.message),
      reply.isRefused ? ExitCode.badModel : ExitCode.solverFailed,
    );
  const { kind: _, ...fields } = reply;
  const solution = 'solution' in reply && reply.solution;
  const byName = solution && {
    solution: Object.fromEntries(solution.names.map((name, at) => [name, solution.values[at]])),
  };
  stdout.print(
    flags.json ? JSON.stringify({ ...fields, ...byName }) : linesOfReply(reply).join('\n'),
  );
  return ExitCode.result;
}
