import type { PartitionFlags } from '../../core/files/open-project';
import { numberOfOption, OPTION_NAMES, OPTIONS, type SolveOptions } from '../../core/run/options';
import { CommandError, ExitCode } from './exit';

export interface AmplFlags extends PartitionFlags, Partial<Record<keyof SolveOptions, unknown>> {
  readonly cluster?: string;
  readonly outlev?: number;
}

const OTHER_OPTIONS = {
  master:
    "Patterns for the master's variables. They need names, and come before the suffix benders.",
  partition: 'A .dec or .ann file.',
  cluster: 'The address of a cluster.',
  outlev: '0 for no log.',
  wantsol: 'Accepted, and not needed: the .sol file is always written.',
};
const NAMES = [
  ...OPTION_NAMES.filter((name) => name !== 'sample' && name !== 'seed'),
  ...Object.keys(OTHER_OPTIONS),
];
/** What other AMPL solvers call them. */
const ALIASES = new Map([
  ['mipgap', 'gap'],
  ['mipgapabs', 'absoluteGap'],
  ['timelim', 'timeLimit'],
  ['iterlim', 'iterationLimit'],
]);
const PAIR = /([^\s=]+)(?:\s*=\s*|\s*)(?:"([^"]*)"|'([^']*)'|(\S*))/g;

/** options = {key ["="] value}. The words of the command come after the variable, and so count before it. */
export function readAmplOptions(variable: string, words: readonly string[]): AmplFlags {
  // The shell has taken the quotation marks from a word.
  const quoted = words.map((word) => word.replace(/^([^\s=]+)=([^"]*\s[^"]*)$/, '$1="$2"'));
  const flags: Record<string, unknown> = {};
  for (const [, key, ...values] of [variable, quoted.join(' ')].flatMap((text) => [
    ...text.matchAll(PAIR),
  ])) {
    const plain = key.replace(/[-_]/g, '').toLowerCase();
    const name = NAMES.find((known) => known.toLowerCase() === plain) ?? ALIASES.get(plain);
    if (name === undefined)
      throw new CommandError(
        `There is no option "${key}". "benders -=" lists them.`,
        ExitCode.usage,
      );
    flags[name] = valueOf(name, values.find((value) => value !== undefined) ?? '');
  }
  return flags;
}

export function listAmplOptions(): string {
  const descriptions: Record<string, string> = { ...OTHER_OPTIONS, duals: '0 to skip the duals.' };
  return NAMES.map(
    (name) =>
      `${name.toLowerCase().padEnd(16)}${descriptions[name] ?? OPTIONS[name as keyof SolveOptions].description}`,
  ).join('\n');
}

/** What cannot be converted stays text, and is refused with the other options. */
function valueOf(name: string, text: string): unknown {
  const type =
    name === 'outlev'
      ? 'integer'
      : name in OPTIONS
        ? OPTIONS[name as keyof SolveOptions].type
        : 'choice';
  if (type === 'switch')
    return /^(?:1|true)$/i.test(text) || (/^(?:0|false)$/i.test(text) ? false : text);
  return type === 'choice' ? text : numberOfOption(name, text);
}
