import { Command, CommanderError, Option } from 'commander';
import { InvalidPartitionError } from '../../core/files/open-project';
import manifest from '../../package.json';
import { UnwritableFileError } from '../../core/files/write-whole';
import { formatDiagnostic } from '../../core/formats/line-index';
import {
  InvalidOptionError,
  numberOfOption,
  OPTION_NAMES,
  OPTIONS,
  type SolveOptions,
} from '../../core/run/options';
import { GAP_OF_ASSESSING } from '../../core/run/study';
import { isAmplCall, serveAmpl } from './ampl';
import { check, type CheckFlags } from './check';
import { serveCluster, type WorkerFlags } from './cluster';
import { convertFile } from './convert';
import { decomposeFile, type DecomposeFlags } from './decompose';
import { CommandError, ExitCode } from './exit';
import { serveLanguage } from './lsp';
import { stderr, stdout } from './output';
import { solve, type SolveFlags } from './solve';
import { assessFile, showScenarios, type StudyFlags } from './study';

const FILE =
  'an LP, MPS or .nl file, any file of an SMPS model, or the folder of an Xpansion study; it may be packed';
const REDIS = 'this Redis, as redis://HOST:PORT or rediss://HOST:PORT';
const STUDY_OPTIONS = [
  'sample',
  'seed',
  'gap',
  'absoluteGap',
  'timeLimit',
  'threads',
  'memoryLimit',
] as const;

async function main(): Promise<ExitCode> {
  let exitCode: ExitCode = ExitCode.result;
  const program = new Command('benders')
    .description('Check LP, MPS and SMPS models, and solve them by Benders decomposition.')
    .version(manifest.version)
    .addHelpText(
      'after',
      '\nAs an AMPL solver: benders STUB -AMPL [key=value...]. "benders -=" lists the keys.',
    )
    .showHelpAfterError('Add --help to see how to use it.')
    .configureOutput({ writeOut: stdout.write, writeErr: stderr.write })
    .exitOverride();

  const solveCommand = program
    .command('solve')
    .description('Solve a model.')
    .argument('<FILE>', FILE);
  for (const name of OPTION_NAMES) solveCommand.addOption(flagFor(name));
  withPartitionFlags(solveCommand)
    .option(
      '--solution <FILE.sol>',
      'Write the best solution to this file, as CSV if it ends in .csv.',
    )
    .option(
      '--variables <FILE.csv>',
      'Write the solution by family, with one column for each index.',
    )
    .option(
      '--rows <FILE.csv>',
      "Write the rows' duals and slacks in the same way. It implies --duals.",
    )
    .option('--cluster <URL>', `Solve the blocks on the workers at ${REDIS}.`)
    .option('--start <FILE>', 'Start from the best solution in this saved run or .sol file.')
    .option('--events <FILE.jsonl>', 'Write each event of the run to this file, as it happens.')
    .option('--json', 'Print the result as JSON, and the progress to standard error.')
    .action(async (file: string, flags: SolveFlags) => {
      exitCode = await solve(file, flags);
    });

  studyCommand(
    program,
    'assess',
    "Find what an SMPS model's uncertainty is worth: EVPI and VSS, and for a sample, confidence intervals.",
    GAP_OF_ASSESSING,
  ).action(async (file: string, flags: StudyFlags) => {
    exitCode = await assessFile(file, flags);
  });

  studyCommand(
    program,
    'scenarios',
    "Show how a plan's objective varies over an SMPS model's scenarios, or the values in one of them.",
  )
    .argument('<PLAN>', 'a saved run or a .sol file with the first stage')
    .option('--scenario <NAME>', 'Show this scenario, by its name or its number.')
    .action(async (file: string, plan: string, flags: StudyFlags) => {
      exitCode = await showScenarios(file, plan, flags);
    });

  withPartitionFlags(program.command('check'))
    .description("List a model's errors and warnings.")
    .argument('<FILE>', FILE)
    .option('--json', 'Print the size of the model and the diagnostics as JSON.')
    .action(async (file: string, flags: CheckFlags) => {
      exitCode = await check(file, flags);
    });

  withPartitionFlags(program.command('decompose'))
    .description('Show how a model is split, suggest other ways, and export the partition.')
    .argument('<FILE>', FILE)
    .addOption(
      new Option('--suggestion <N>', 'Take the partition from this suggestion.').conflicts([
        'master',
        'partition',
      ]),
    )
    .option('--export <FILE.dec|FILE.ann>', 'Write the partition to this file.')
    .option('--json', 'Print the partition and the suggestions as JSON.')
    .action(async (file: string, flags: DecomposeFlags) => {
      exitCode = await decomposeFile(file, flags);
    });

  program
    .command('convert')
    .description('Write a model as LP or MPS, in a form that HiGHS, CBC and GLPK read alike.')
    .argument('<FILE>', FILE)
    .argument('<TARGET>', 'the .lp or .mps file to write, which may end in .gz')
    .action(async (file: string, target: string) => {
      exitCode = await convertFile(file, target);
    });

  program
    .command('worker')
    .description('Solve blocks for the runs on a cluster, until it is ended.')
    .requiredOption('--cluster <URL>', `Take jobs from ${REDIS}.`)
    .addOption(flagFor('threads'))
    .action(async (flags: WorkerFlags) => {
      exitCode = await serveCluster(flags);
    });

  program
    .command('lsp')
    .description('Serve the language server over standard input and output, for other editors.')
    .option('--stdio', 'The only transport. It is accepted because editors often add it.')
    .option('--clientProcessId <PID>', 'End when this process does.')
    .action(serveLanguage);

  try {
    const words = process.argv.slice(2);
    if (isAmplCall(words)) return await serveAmpl(words);
    await program.parseAsync();
    return exitCode;
  } catch (error) {
    return reportFailure(error);
  }
}

function studyCommand(program: Command, name: string, description: string, gap?: number): Command {
  const command = program
    .command(name)
    .description(description)
    .argument('<FILE>', 'any file of an SMPS model');
  for (const option of STUDY_OPTIONS) {
    const flag = flagFor(option);
    command.addOption(option === 'gap' && gap ? flag.default(gap) : flag);
  }
  return command.option('--json', 'Print the result as JSON.');
}

function withPartitionFlags(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--master <PATTERNS>',
        "Put the variables that match in the master, as in 'build_*,line_*'.",
      ).conflicts('partition'),
    )
    .option('--partition <FILE.dec|FILE.ann>', 'Take the partition from this file.');
}

function flagFor(name: keyof SolveOptions): Option {
  const option = OPTIONS[name];
  if (option.type === 'switch') return new Option(flagName(name), option.description);
  const placeholder = option.type === 'choice' ? 'NAME' : option.placeholder;
  const flag = new Option(`${flagName(name)} <${placeholder}>`, option.description);
  if (option.default !== null) flag.default(option.default);
  if (option.type === 'choice') return flag.choices(Object.keys(option.choices));
  return flag.argParser((text) => numberOfOption(name, text));
}

function flagName(name: keyof SolveOptions): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function reportFailure(error: unknown): ExitCode {
  if (error instanceof CommanderError)
    return error.exitCode === 0 ? ExitCode.result : ExitCode.usage;
  if (error instanceof InvalidOptionError) {
    const name = process.argv.includes('-AMPL')
      ? error.option.toLowerCase()
      : flagName(error.option);
    stderr.print(`error: ${name} must be ${error.requirement}.`);
    return ExitCode.usage;
  }
  if (error instanceof InvalidPartitionError)
    error = new CommandError(`--${error.message}`, ExitCode.usage);
  if (error instanceof UnwritableFileError) error = new CommandError(error.message, ExitCode.usage);
  if (!(error instanceof CommandError)) throw error;
  const { message, diagnostics, file, exitCode } = error;
  if (exitCode === ExitCode.badModel && process.argv.includes('--json'))
    stdout.print(JSON.stringify({ error: message, diagnostics }));
  for (const diagnostic of diagnostics) stderr.print(formatDiagnostic(file, diagnostic));
  stderr.print(`error: ${message}`);
  return exitCode;
}

void main().then((exitCode) => (process.exitCode = exitCode));

// Only now has all been written that could fail.
process.on('exit', (exitCode) => {
  if (exitCode === 0 && (stdout.hasFailed || stderr.hasFailed)) process.exitCode = ExitCode.usage;
});
