import { Command, CommanderError, Option } from 'commander';
import manifest from '../../package.json';
import {
  InvalidOptionError,
  OPTION_NAMES,
  OPTIONS,
  type SolveOptions,
} from '../../core/run/options';
import { check } from './check';
import { convertFile } from './convert';
import { CommandError, ExitCode } from './exit';
import { solve, type SolveFlags } from './solve';

const FILE = 'an .lp, .mps or .qps file, which may be gzipped';

async function main(): Promise<ExitCode> {
  let exitCode: ExitCode = ExitCode.result;
  const program = new Command('benders')
    .description('Check LP and MPS models, and solve them by Benders decomposition.')
    .version(manifest.version)
    .showHelpAfterError('Add --help to see how to use it.')
    .exitOverride();

  const solveCommand = program
    .command('solve')
    .description('Solve a model.')
    .argument('<FILE>', FILE);
  for (const name of OPTION_NAMES) solveCommand.addOption(flagFor(name));
  solveCommand
    .option('--solution <FILE.sol>', 'Write the best solution to this file.')
    .option('--events <FILE.jsonl>', 'Write each event of the run to this file, as it happens.')
    .option('--json', 'Print the result as JSON, and the progress to standard error.')
    .action(async (file: string, flags: SolveFlags) => {
      exitCode = await solve(file, flags);
    });

  program
    .command('check')
    .description("List a model's errors and warnings.")
    .argument('<FILE>', FILE)
    .option('--json', 'Print the size of the model and the diagnostics as JSON.')
    .action((file: string, flags: { json?: boolean }) => {
      exitCode = check(file, flags.json === true);
    });

  program
    .command('convert')
    .description('Write a model as LP or MPS, in a form that HiGHS, CBC and GLPK read alike.')
    .argument('<FILE>', FILE)
    .argument('<TARGET>', 'the .lp or .mps file to write, which may end in .gz')
    .action((file: string, target: string) => {
      exitCode = convertFile(file, target);
    });

  try {
    await program.parseAsync();
    return exitCode;
  } catch (error) {
    return reportFailure(error);
  }
}

function flagFor(name: keyof SolveOptions): Option {
  const option = OPTIONS[name];
  const placeholder = option.type === 'choice' ? 'NAME' : option.placeholder;
  const flag = new Option(`${flagName(name)} <${placeholder}>`, option.description);
  if (option.default !== null) flag.default(option.default);
  if (option.type === 'choice') return flag.choices(Object.keys(option.choices));
  return flag.argParser((text) => (text.trim() === '' ? NaN : Number(text)));
}

function flagName(name: keyof SolveOptions): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function reportFailure(error: unknown): ExitCode {
  if (error instanceof CommanderError)
    return error.exitCode === 0 ? ExitCode.result : ExitCode.usage;
  if (error instanceof InvalidOptionError) {
    console.error(`error: ${flagName(error.option)} must be ${error.requirement}.`);
    return ExitCode.usage;
  }
  if (!(error instanceof CommandError)) throw error;
  console.error(`error: ${error.message}`);
  return error.exitCode;
}

// A reader that has seen enough, such as `head`, is no fault.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  });
}

void main().then((exitCode) => (process.exitCode = exitCode));
